// stream    = (length -id definition)* length id value
// interface = name (-id definition length)* id length value
// A value that stands alone and is no struct has a zero byte before it.
import { type ByteString, toBytes } from "@tokenport/core-crypto";
import { type GoValue, isGoValue, shapeOf, typed } from "./go-value.js";
import { BAD_DATA, check, Input } from "./input.js";
import { int, text } from "./output.js";
import { TypeReader } from "./read-types.js";
import {
  ANY,
  BOOL,
  BYTES,
  canBeKey,
  FLOAT,
  fitsInteger,
  INT,
  INT64,
  LIST,
  MAX_DEPTH,
  matches,
  nameOf,
  predefinedId,
  SESSION,
  type Shape,
  STRING,
  TIME,
} from "./shape.js";
import { isTime, mayBeTime, readTime, YEAR_1 } from "./time.js";
import { knownShape } from "./type-syntax.js";

/** Most of a session has these types, so their name and id are not parsed. The index is the name's length. */
const COMMON: Shape[] = Object.assign([], { 3: INT, 4: BOOL, 5: INT64, 6: STRING, 7: FLOAT });
const HEADS = COMMON.map((shape) => toBytes((text(shape.name) + int(predefinedId(shape))) as ByteString));

type Fields = Record<string, unknown>;

/** Makes an own property, even of `__proto__`. It must be a new one. */
function put(target: Fields, key: string, value: unknown): void {
  if (!(key in target)) target[key] = value;
  else {
    check(!Object.hasOwn(target, key));
    Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
  }
}

/** The same text for keys that are the same to Go, if they are of a basic type. No NaN is the same as another. */
function identityOf(key: GoValue): string | undefined {
  const shape = shapeOf(key);
  if (key.type !== shape.name || !predefinedId(shape)) return undefined;
  const parts = typeof key.value === "object" ? Object.values(key.value as object) : [key.value];
  return parts.some(Number.isNaN) ? undefined : `${key.type} ${parts}`;
}

/** The value of a field that gob left out. It sends every struct and array, so such a one is a nil pointer. */
function zeroOf({ kind, name }: Shape): unknown {
  switch (kind) {
    case "bool":
      return false;
    case "int":
    case "uint":
    case "float":
      return 0;
    case "complex":
      return { real: 0, imag: 0 };
    case "string":
      return "";
    case "bytes":
      return new Uint8Array();
    case "slice":
      return [];
    default:
      return kind === TIME.kind && name === TIME.name ? new Date(YEAR_1) : null;
  }
}

/** Leaves a value plain where signing it gives the same Go type. */
function present(type: string, value: unknown, shape: Shape): unknown {
  const isPlain =
    (shape === STRING && typeof value === "string") ||
    (shape === INT && typeof value === "number") ||
    (shape === FLOAT && Number.isFinite(value) && !Number.isInteger(value)) ||
    (shape === SESSION && !(value instanceof Map)) ||
    shape === BOOL ||
    shape === BYTES ||
    shape === LIST;
  // A named type may have one of these shapes too.
  if (type !== shape.name) return typed(type, value, shape);
  if (shape === INT64) return BigInt(value as number);
  return isPlain ? value : typed(type, value, shape);
}

class Reader {
  readonly input: Input;
  readonly #types: TypeReader;
  /** How many more zero fields may be filled in. One byte can stand for a struct with any number of them. */
  #zerosLeft: number;

  constructor(data: ByteString) {
    this.input = new Input(data);
    this.#types = new TypeReader(this.input);
    this.#zerosLeft = 65_536 + data.length;
  }

  stream(): unknown {
    const { input } = this;
    input.openMessage();
    const sent = this.#types.next();
    // Here Go matches types by their shape, and sends no registered name.
    const shape = matches(SESSION, sent) ? SESSION : matches(LIST, sent) ? LIST : sent;
    const value = this.#whole(shape, 0);
    check(input.at === input.data.length);
    const isDate = shape !== ANY && value instanceof Date;
    return present(isDate ? "time.Time" : nameOf(shape), value, shape);
  }

  /** A value that fills the rest of a message. */
  #whole(shape: Shape, depth: number): unknown {
    check(shape.kind === "struct" || this.input.skip(0));
    const value = this.#value(shape, depth);
    this.input.closeMessage();
    return value;
  }

  #dynamic(depth: number): unknown {
    const { input } = this;
    const length = input.data.charCodeAt(input.at);
    const common = COMMON[length];
    if (common && input.skipAll(HEADS[length] as Uint8Array)) return this.#boxed(common.name, common, depth);
    const type = input.name();
    if (type === "") return null;
    const sent = this.#types.next();
    const known = knownShape(type);
    check(sent !== ANY && (!known || matches(known, sent)));
    // A type of another name is not a time, though it may embed one.
    const isOther = !known && mayBeTime(sent) && type !== "*time.Time";
    const shape = known ?? (isOther ? { ...sent, name: type.slice(type.lastIndexOf("/") + 1) } : sent);
    return this.#boxed(type, shape, depth);
  }

  /** An interface's value, which is a message within the current one. */
  #boxed(type: string, shape: Shape, depth: number): unknown {
    const { input } = this;
    const { end, limit } = input;
    input.limit = end;
    input.openMessage();
    const value = this.#whole(shape, depth);
    input.end = end;
    input.limit = limit;
    return present(type, value, shape);
  }

  #value(shape: Shape, depth: number): unknown {
    const { input } = this;
    switch (shape.kind) {
      case "interface":
        return this.#dynamic(depth);
      case "string":
        return input.text();
      case "int":
      case "uint": {
        const value = shape.kind === "int" ? input.int() : input.uint();
        check(fitsInteger(value, shape));
        return value;
      }
      case "bool": {
        const value = input.byte();
        check(value <= 1);
        return value === 1;
      }
      case "float":
        return input.float(shape.size);
      case "complex":
        return { real: input.float(shape.size), imag: input.float(shape.size) };
      case "array":
      case "slice":
        return this.#list(shape, depth + 1);
      case "map":
        return this.#map(shape, depth + 1);
      case "struct":
        return this.#struct(shape, depth + 1);
      default: {
        const bytes = input.bytes();
        check(shape !== TIME || isTime(bytes));
        return (mayBeTime(shape) && readTime(bytes, shape)) || toBytes(bytes);
      }
    }
  }

  #list({ kind, size, parts }: Shape, depth: number): unknown[] {
    const count = this.input.count();
    check(depth <= MAX_DEPTH && (kind === "slice" || count === size));
    const items: unknown[] = [];
    while (items.length < count) items.push(this.#value(parts[0] as Shape, depth));
    return items;
  }

  /** An object while every key is text, and otherwise a `Map`. Go repeats no key, and one could hide a value that Go refuses. */
  #map({ parts }: Shape, depth: number): Fields | Map<unknown, unknown> {
    const keys = parts[0] as Shape;
    check(depth <= MAX_DEPTH);
    const fields: Fields = {};
    let map = keys.kind === "string" || keys === ANY ? undefined : new Map<unknown, unknown>();
    let seen: Set<unknown> | undefined;
    for (let left = this.input.count(); left > 0; left--) {
      const key = this.#value(keys, depth);
      const value = this.#value(parts[1] as Shape, depth);
      if (!map && typeof key === "string") {
        put(fields, key, value);
        continue;
      }
      if (keys === ANY)
        check(isGoValue(key) ? canBeKey(key.type, shapeOf(key)) : key === null || typeof key !== "object");
      map ??= new Map(Object.entries(fields));
      const identity = isGoValue(key) && identityOf(key);
      check(!map.has(key) && !seen?.has(identity));
      if (identity) seen = (seen ?? new Set()).add(identity);
      // To Go every NaN is another key, and to a Map they are all one.
      map.set(Number.isNaN(key) ? typed(keys.name, key, keys) : key, value);
    }
    return map ?? fields;
  }

  /** Each field that is sent follows its distance from the one before. A distance of zero ends the struct. */
  #struct({ fields, parts }: Shape, depth: number): Fields {
    check(depth <= MAX_DEPTH);
    const struct: Fields = {};
    let distance = Number(this.input.uint());
    for (let i = 0; i < fields.length; i++) {
      const isSent = distance > 0 && --distance === 0;
      check(isSent || this.#zerosLeft-- > 0);
      const part = parts[i] as Shape;
      put(struct, fields[i] as string, isSent ? this.#value(part, depth) : zeroOf(part));
      if (isSent) distance = Number(this.input.uint());
    }
    check(distance === 0);
    return struct;
  }
}

/** Reads a stream that holds one value. Gives `undefined` if it is not what Go writes, or is too deep. */
export function readGob(data: ByteString): unknown {
  try {
    return new Reader(data).stream();
  } catch (error) {
    if (error === BAD_DATA) return undefined;
    throw error;
  }
}
