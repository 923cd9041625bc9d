// The inverse of read.ts, which has the layout. A value that Go would refuse or misread is a TypeError.
import { type ByteString, fromBytes, isBytes, isRecord, typeName } from "@tokenport/core-crypto";
import { type GoValue, isGoValue, shapeOf } from "./go-value.js";
import { counted, float, int, refuse, text, uint } from "./output.js";
import {
  BOOL,
  BYTES,
  canBeKey,
  FLOAT,
  fitsInteger,
  INT,
  INT64,
  LIST,
  MAX_DEPTH,
  nameOf,
  SESSION,
  type Shape,
  STRING,
  TIME,
} from "./shape.js";
import { isTime, isZeroTime, mayBeTime, writeTime } from "./time.js";
import { knownShape } from "./type-syntax.js";
import { TypeWriter } from "./write-types.js";

/** The kinds of field that gob leaves out when all their bytes are zero. */
const OMITS_ZERO = /^(bool|u?int|float|complex|string|bytes|slice|interface)$/;

/** By kind, since a GoValue from the other of the ESM and CommonJS builds has that build's shapes. */
const isInterface = (shape: Shape | undefined): boolean => shape?.kind === "interface";
const isDate = (value: unknown): value is Date => typeName(value) === "Date";
const isMap = (value: unknown): value is Map<unknown, unknown> => typeName(value) === "Map";

function plainShape(value: unknown): Shape {
  switch (typeof value) {
    case "string":
      return STRING;
    case "boolean":
      return BOOL;
    case "bigint":
      return INT64;
    case "number":
      if (Number.isSafeInteger(value) && !Object.is(value, -0)) return INT;
      if (value === 0 || (Number.isFinite(value) && !Number.isInteger(value))) return FLOAT;
      // Most often an int that went wrong, as in `undefined + 1`. As a float it would make Go panic.
      return refuse('NaN, an infinity or an inexact whole number; use a bigint or goValue("float64", …)');
  }
  if (isBytes(value)) return BYTES;
  if (Array.isArray(value)) return LIST;
  if (isDate(value)) return TIME;
  return isRecord(value) || isMap(value) ? SESSION : refuse(`a value of type ${typeName(value)}`);
}

/** A field beside `value`, as from `{ ...user, Name }`, was meant to go inside it, and would be lost. */
function valueIn(given: GoValue): unknown {
  const isWhole = typeof given.type === "string" && given.type !== "" && Object.keys(given).length === 2;
  return isWhole ? given.value : refuse("a GoValue with other fields than type and value; change its value");
}

/** The Go type of a value that stands alone or in an interface. */
function typeOf(value: unknown): GoValue & { shape: Shape } {
  if (!isGoValue(value)) {
    const shape = plainShape(value);
    return { type: shape === TIME ? "time.Time" : shape.name, value, shape };
  }
  return { type: value.type, value: valueIn(value), shape: knownShape(value.type) ?? shapeOf(value) };
}

function writeInteger(value: unknown, shape: Shape): string | undefined {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) return undefined;
  const integer = value as number | bigint;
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

class Writer {
  readonly types = new TypeWriter();

  whole(value: unknown, shape: Shape, depth: number): string {
    return (shape.kind === "struct" ? "" : "\0") + this.#value(value, shape, depth);
  }

  #dynamic(given: unknown, depth: number): string {
    if (given === null) return "\0";
    const { type, value, shape } = typeOf(given);
    if (isInterface(shape)) refuse("an interface directly within an interface");
    return text(type) + int(this.types.idOf(shape)) + counted(this.whole(value, shape, depth));
  }

  #value(given: unknown, shape: Shape, depth: number, field?: string): string {
    if (isInterface(shape)) return this.#dynamic(given, depth);
    // The type is settled here, so a GoValue only lends its value.
    const value = isGoValue(given) ? valueIn(given) : given;
    const written = this.#tryValue(value, shape, depth + 1);
    if (written !== undefined) return written;
    const place = field === undefined ? "" : ` in the field ${JSON.stringify(field)}`;
    return refuse(`a value of type ${typeName(value)} that does not fit Go's ${nameOf(shape)}${place}`);
  }

  #tryValue(value: unknown, shape: Shape, depth: number): string | undefined {
    const { kind } = shape;
    if (value === null) return kind === "slice" || kind === "map" || kind === "bytes" ? "\0" : undefined;
    switch (kind) {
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
        const [real, imag] = ["real", "imag"].map(
          (part) => isRecord(value) && writeFloat(value[part], shape),
        );
        return real && imag ? real + imag : undefined;
      }
      case "array":
      case "slice":
      case "map":
      case "struct":
        if (depth > MAX_DEPTH) refuse(`a cycle, or nesting deeper than ${MAX_DEPTH}`);
        if (kind === "struct") return isRecord(value) ? this.#struct(value, shape, depth) : undefined;
        return kind === "map" ? this.#map(value, shape, depth) : this.#list(value, shape, depth);
      default:
        return writeBytes(value, shape);
    }
  }

  #list(value: unknown, { kind, size, parts }: Shape, depth: number): string | undefined {
    if (!Array.isArray(value) && !(isBytes(value) && parts[0]?.kind === "uint")) return undefined;
    const items: unknown[] = [...value];
    if (kind === "array" && items.length !== size) return undefined;
    let written = uint(items.length);
    for (const item of items) written += this.#value(item, parts[0] as Shape, depth);
    return written;
  }

  #map(value: unknown, { parts }: Shape, depth: number): string | undefined {
    if (!isMap(value) && !isRecord(value)) return undefined;
    const entries = (isMap(value) ? [...value] : Object.entries(value)).filter(
      ([, item]) => item !== undefined,
    );
    let written = uint(entries.length);
    for (const [key, item] of entries) {
      if (isInterface(parts[0]) && typeof key === "object" && key !== null) {
        const { type, shape } = typeOf(key);
        if (!canBeKey(type, shape)) refuse("a Map key that is a list, a map or bytes, which Go cannot hash");
      }
      written += this.#value(key, parts[0] as Shape, depth) + this.#value(item, parts[1] as Shape, depth);
    }
    return written;
  }

  #struct(value: Record<string, unknown>, shape: Shape, depth: number): string {
    const unwritten = new Map(Object.entries(value).filter(([, item]) => item !== undefined));
    let written = "";
    let last = -1;
    for (const [i, field] of shape.fields.entries()) {
      const part = shape.parts[i] as Shape;
      const item = unwritten.get(field) ?? null;
      unwritten.delete(field);
      if (item === null || (mayBeTime(part) && isDate(item) && isZeroTime(item))) continue;
      const bytes = this.#value(item, part, depth, field);
      // Sent all the same, a zero would turn a nil pointer into a pointer to zero.
      if ((bytes === "\0" || bytes === "\0\0") && OMITS_ZERO.test(part.kind)) continue;
      written += uint(i - last) + bytes;
      last = i;
    }
    for (const field of unwritten.keys())
      refuse(`the field ${JSON.stringify(field)}, which Go's ${nameOf(shape)} does not have`);
    return `${written}\0`;
  }
}

/** Writes a stream that holds one value. */
export function writeGob(payload: unknown): ByteString {
  const writer = new Writer();
  const { value, shape } = typeOf(payload);
  const message = counted(int(writer.types.idOf(shape)) + writer.whole(value, shape, 0));
  return (writer.types.messages + message) as ByteString;
}
