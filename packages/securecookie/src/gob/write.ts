// The inverse of read.ts, which has the layout. A value that Go would refuse or misread is a TypeError.
import { type ByteString, fromBytes, isBytes, isRecord, typeName } from "@tokenport/core-crypto";
import { isDate, isMap, unwrap, valueIn } from "./dynamic.js";
import { identityOf } from "./map-keys.js";
import { counted, float, int, refuse, text, uint } from "./output.js";
import {
  canBeKey,
  fitsInteger,
  isInterface,
  isPointer,
  MAX_DEPTH,
  nameOf,
  narrowed,
  type Shape,
  TIME,
} from "./shape.js";
import { isTime, isZeroTime, mayBeTime, writeTime } from "./time.js";
import { HEADS, STRING_HEAD } from "./usual.js";
import { TypeWriter } from "./write-types.js";

/** The kinds of field that gob leaves out when all their bytes are zero. */
const OMITS_ZERO = /^(bool|u?int|float|complex|string|bytes|slice|interface)$/;

function writeInteger(value: unknown, shape: Shape): string | undefined {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) return undefined;
  const integer = typeof value === "bigint" ? narrowed(value) : (value as number);
  if (!fitsInteger(integer, shape)) return undefined;
  if (shape.kind === "uint") return integer >= 0 && integer < 2 ** 64 ? uint(integer) : undefined;
  return integer >= -(2 ** 63) && integer < 2 ** 63 ? int(integer) : undefined;
}

function writeFloat(value: unknown, { size }: Shape): string | undefined {
  if (typeof value !== "number") return undefined;
  const rounded = size === 32 ? Math.fround(value) : value;
  return Number.isFinite(rounded) === Number.isFinite(value) ? float(rounded) : undefined;
}

function writeBytes(value: unknown, shape: Shape): string | undefined {
  if (isDate(value) && mayBeTime(shape))
    return Number.isNaN(value.getTime()) ? refuse("an invalid Date") : counted(writeTime(value));
  if (!isBytes(value)) return undefined;
  const bytes = fromBytes(value);
  return shape !== TIME || isTime(bytes) ? counted(bytes) : undefined;
}

/** Writes a value that has no parts. Gives `undefined` if it does not fit. */
export function writeLeaf(value: unknown, shape: Shape): string | undefined {
  switch (shape.kind) {
    case "string":
      return typeof value === "string" ? text(value) : writeBytes(value, shape);
    case "bool":
      return typeof value === "boolean" ? uint(Number(value)) : undefined;
    case "int":
    case "uint":
      return writeInteger(value, shape);
    case "float":
      return writeFloat(value, shape);
    case "complex": {
      const [real, imag] = ["real", "imag"].map((part) => isRecord(value) && writeFloat(value[part], shape));
      return real && imag ? real + imag : undefined;
    }
    default:
      return writeBytes(value, shape);
  }
}

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) refuse(`a cycle, or nesting deeper than ${MAX_DEPTH}`);
}

/** An object's keys are distinct strings. Those of a `Map` may be anything. */
function checkKeys(keys: unknown[], map: Shape): void {
  const identities = keys.map((key) => identityOf(key, map)).filter((identity) => identity !== undefined);
  if (new Set(identities).size < identities.length)
    refuse("a Map with two keys that are one to Go; change a key's value with withChanges");
  if (!isInterface(map.parts[0] as Shape)) return;
  for (const { type, shape } of keys.filter((key) => key !== null).map(unwrap))
    if (!canBeKey(type, shape)) refuse("a Map key that is a list, a map or bytes, which Go cannot hash");
}

class Writer {
  readonly types = new TypeWriter();

  whole(value: unknown, shape: Shape, depth: number): string {
    return (shape.kind === "struct" ? "" : "\0") + this.#value(value, shape, depth);
  }

  #dynamic(given: unknown, depth: number): string {
    if (given === null) return "\0";
    // Every key of a session and most of its values are text, which is spared the steps below.
    if (typeof given === "string") return STRING_HEAD + counted(`\0${text(given)}`);
    const { type, value, shape } = unwrap(given);
    if (isInterface(shape)) {
      if (!isPointer(type)) refuse("an interface directly within an interface");
      checkDepth(++depth);
    }
    const usual = HEADS.find((head) => head.shape === shape && shape.name === type);
    const head = usual?.bytes ?? text(type) + int(this.types.idOf(shape));
    return head + counted(this.whole(value, shape, depth));
  }

  #value(given: unknown, shape: Shape, depth: number, field?: string): string {
    if (isInterface(shape)) return this.#dynamic(given, depth);
    // This place has a fixed type, so a GoValue's own type is ignored.
    const value = valueIn(given);
    const written = this.#tryValue(value, shape, depth + 1);
    if (written !== undefined) return written;
    const place = field === undefined ? "" : ` in the field ${JSON.stringify(field)}`;
    return refuse(`a value of type ${typeName(value)} that does not fit Go's ${nameOf(shape)}${place}`);
  }

  #tryValue(value: unknown, shape: Shape, depth: number): string | undefined {
    const { kind } = shape;
    if (value === null) return kind === "slice" || kind === "map" || kind === "bytes" ? "\0" : undefined;
    if (kind !== "map" && kind !== "slice" && kind !== "array" && kind !== "struct")
      return writeLeaf(value, shape);
    checkDepth(depth);
    if (kind === "struct") return isRecord(value) ? this.#struct(value, shape, depth) : undefined;
    return kind === "map" ? this.#map(value, shape, depth) : this.#list(value, shape, depth);
  }

  #list(value: unknown, { kind, size, parts }: Shape, depth: number): string | undefined {
    if (!Array.isArray(value) && !(isBytes(value) && parts[0]?.kind === "uint")) return undefined;
    const items: unknown[] = [...value];
    if (kind === "array" && items.length !== size) return undefined;
    let written = uint(items.length);
    for (const item of items) written += this.#value(item, parts[0] as Shape, depth);
    return written;
  }

  #map(value: unknown, shape: Shape, depth: number): string | undefined {
    const isObject = isRecord(value);
    if (!isObject && !isMap(value)) return undefined;
    const [keys, values] = shape.parts as [Shape, Shape];
    const writtenKeys: unknown[] = [];
    let written = "";
    for (const key of isObject ? Object.keys(value) : [...value.keys()]) {
      const item = isObject ? value[key as string] : value.get(key);
      if (item === undefined) continue;
      written += this.#value(key, keys, depth) + this.#value(item, values, depth);
      writtenKeys.push(key);
    }
    if (!isObject) checkKeys(writtenKeys, shape);
    return uint(writtenKeys.length) + written;
  }

  #struct(value: Record<string, unknown>, shape: Shape, depth: number): string {
    const unwritten = new Set(Object.keys(value));
    let written = "";
    let last = -1;
    for (let i = 0; i < shape.fields.length; i++) {
      const field = shape.fields[i] as string;
      const part = shape.parts[i] as Shape;
      const item = unwritten.delete(field) ? (value[field] ?? null) : null;
      if (item === null || (mayBeTime(part) && isDate(item) && isZeroTime(item))) continue;
      const bytes = this.#value(item, part, depth, field);
      // A zero is left out, as Go does. If we sent it, a nil pointer would become a pointer to zero.
      if ((bytes === "\0" || bytes === "\0\0") && OMITS_ZERO.test(part.kind)) continue;
      written += uint(i - last) + bytes;
      last = i;
    }
    for (const field of unwritten)
      if (value[field] !== undefined)
        refuse(`the field ${JSON.stringify(field)}, which Go's ${nameOf(shape)} does not have`);
    return `${written}\0`;
  }
}

/** Writes a stream that holds one value. */
export function writeGob(payload: unknown): ByteString {
  const writer = new Writer();
  const { value, shape } = unwrap(payload);
  const message = counted(int(writer.types.idOf(shape)) + writer.whole(value, shape, 0));
  return (writer.types.messages + message) as ByteString;
}
