// stream    = (length -id definition)* length id value
// interface = name (-id definition length)* id length value
// A value that stands alone and is no struct has a zero byte before it.
import { type ByteString, toBytes } from "@tokenport/core-crypto";
import { wrap } from "./dynamic.js";
import { type Fields, setField } from "./fields.js";
import { isGoValue, shapeOf, typed } from "./go-value.js";
import { BAD_DATA, check, Input } from "./input.js";
import { identityOf } from "./map-keys.js";
import { TypeReader } from "./read-types.js";
import {
  ANY,
  canBeKey,
  fitsInteger,
  isPointer,
  LIST,
  MAX_DEPTH,
  matches,
  nameOf,
  SESSION,
  type Shape,
  TIME,
} from "./shape.js";
import { isTime, mayBeTime, readTime } from "./time.js";
import { knownShape } from "./type-syntax.js";
import { HEADS } from "./usual.js";
import { zeroOf } from "./zero.js";

/** Go repeats no key or field. Nearly every key is unknown to `Object.prototype` too, which one look-up shows. */
function put(target: Fields, key: string, value: unknown): void {
  if (!(key in target)) target[key] = value;
  else {
    check(!Object.hasOwn(target, key));
    setField(target, key, value);
  }
}

/** The shape of an interface's value whose type is not built into Go. It is given the registered name if that changes how it is read. */
function named(sent: Shape, type: string): Shape {
  // A type of another name is not a time, though it may embed one.
  if (mayBeTime(sent) && type !== "*time.Time")
    return { ...sent, name: type.slice(type.lastIndexOf("/") + 1) };
  // A map's name tells whether its keys are pointers.
  return sent.kind === "map" && type.startsWith("map[") ? { ...sent, name: type } : sent;
}

class Reader {
  readonly input: Input;
  readonly #types: TypeReader;
  /** How many more omitted fields may be filled in. Without a limit, each byte of data could make us build a huge struct of zeros. */
  #zerosLeft: number;

  constructor(data: ByteString) {
    this.input = new Input(data);
    this.#types = new TypeReader(this.input);
    this.#zerosLeft = 65_536 + data.length;
  }

  stream(): unknown {
    const { input } = this;
    const sent = this.#types.first();
    // Here Go matches types by their shape, and sends no registered name.
    const shape = matches(SESSION, sent) ? SESSION : matches(LIST, sent) ? LIST : sent;
    const value = this.#whole(shape, 0);
    check(input.at === input.data.length);
    const isDate = shape !== ANY && value instanceof Date;
    return wrap(isDate ? "time.Time" : nameOf(shape), value, shape);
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
    for (const { shape, bytes } of HEADS)
      if (input.skipAll(bytes)) return this.#boxed(shape.name, shape, depth);
    const type = input.name();
    if (type === "") return null;
    const sent = this.#types.next();
    const known = knownShape(type);
    // Only a pointer can put an interface within an interface.
    check(sent !== ANY || (isPointer(type) && depth < MAX_DEPTH));
    check(!known || matches(known, sent));
    return this.#boxed(type, known ?? named(sent, type), sent === ANY ? depth + 1 : depth);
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
    return wrap(type, value, shape);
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

  /** An object while every key is text, and otherwise a `Map`. */
  #map(shape: Shape, depth: number): Fields | Map<unknown, unknown> {
    const [keys, values] = shape.parts as [Shape, Shape];
    check(depth <= MAX_DEPTH);
    const fields: Fields = {};
    let map = keys.kind === "string" || keys === ANY ? undefined : new Map<unknown, unknown>();
    let firstKeys: Map<string | undefined, unknown> | undefined;
    for (let left = this.input.count(); left > 0; left--) {
      const key = this.#value(keys, depth);
      const value = this.#value(values, depth);
      if (!map && typeof key === "string") {
        put(fields, key, value);
        continue;
      }
      if (keys === ANY)
        check(isGoValue(key) ? canBeKey(key.type, shapeOf(key)) : key === null || typeof key !== "object");
      map ??= new Map(Object.entries(fields));
      firstKeys ??= new Map();
      const identity = identityOf(key, shape);
      const first = firstKeys.get(identity);
      // Go repeats no key of a basic type. Others may differ in what gob does not send, and then the last value wins.
      check(!map.has(key) && !(isGoValue(first) && knownShape(first.type)));
      if (identity && first === undefined) firstKeys.set(identity, key);
      // To Go every NaN is another key, and to a Map they are all one.
      map.set(first ?? (Number.isNaN(key) ? typed(keys.name, key, keys) : key), value);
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
