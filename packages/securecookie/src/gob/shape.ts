// A Go type as gob sees it: no pointers, and no methods but those that marshal.

/** The kinds that every stream knows. */
const PREDEFINED = ["bool", "int", "uint", "float", "bytes", "string", "complex", "interface"] as const;

/** The kinds that a stream defines, in the order of the fields of gob's `wireType`. */
export const DEFINED = [
  "array",
  "slice",
  "struct",
  "map",
  "GobEncoder",
  "BinaryMarshaler",
  "TextMarshaler",
] as const;

export type Kind = (typeof PREDEFINED)[number] | (typeof DEFINED)[number];

/** The kinds whose values are bytes. */
export const HOLD_BYTES: readonly Kind[] = ["bytes", "GobEncoder", "BinaryMarshaler", "TextMarshaler"];

export interface Shape {
  kind: Kind;
  /** Without its package, and often empty. */
  name: string;
  /** An array's length, or a number's bits. A stream does not tell the bits, so its numbers have 64. */
  size: number;
  /** A list's element, a map's key and element, or a struct's fields. They may lead back here. */
  parts: Shape[];
  /** A struct's field names. */
  fields: string[];
}

export const FIRST_ID = 64;

/** How many lists, maps and structs may lie within each other. */
export const MAX_DEPTH = 512;

export function shape(kind: Kind, name = "", size = 0, parts: Shape[] = []): Shape {
  return { kind, name, size, parts, fields: [] };
}

export const ANY: Shape = shape("interface", "interface {}");
export const BOOL: Shape = shape("bool", "bool");
export const BYTES: Shape = shape("bytes", "[]uint8");
export const COMPLEX: Shape = shape("complex", "complex128", 64);
export const FLOAT: Shape = shape("float", "float64", 64);
export const INT: Shape = shape("int", "int", 64);
export const INT64: Shape = shape("int", "int64", 64);
export const STRING: Shape = shape("string", "string");
export const UINT: Shape = shape("uint", "uint", 64);
export const LIST: Shape = shape("slice", "[]interface {}", 0, [ANY]);
export const SESSION: Shape = shape("map", "map[interface {}]interface {}", 0, [ANY, ANY]);
export const TIME: Shape = shape("GobEncoder", "Time");

/** By kind, since a GoValue from the other of the ESM and CommonJS builds has that build's shapes. */
export function isInterface({ kind }: Shape): boolean {
  return kind === "interface";
}

/** A stream shows a pointer only in the name that an interface gives for its value. */
export function isPointer(type: string): boolean {
  return type.startsWith("*");
}

/** Zero for a type that a stream has to define. */
export function predefinedId({ kind }: Shape): number {
  return (PREDEFINED as readonly Kind[]).indexOf(kind) + 1;
}

/** Whether a value sent as `sent` is one of `known`, which is not recursive. */
export function matches(known: Shape, sent: Shape): boolean {
  if (known === sent) return true;
  return (
    known.kind === sent.kind &&
    (known.kind !== "array" || known.size === sent.size) &&
    known.parts.every((part, i) => matches(part, sent.parts[i] as Shape))
  );
}

/** A `bigint` only where a number is not exact. */
export function narrowed(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** Whether an integer of at most 64 bits fits a narrower type. */
export function fitsInteger(value: number | bigint, { kind, size }: Shape): boolean {
  if (size === 64) return true;
  const limit = 2 ** (kind === "int" ? size - 1 : size);
  return value < limit && value >= -limit;
}

/** Go cannot hash a slice or a map, unless it is behind a pointer. */
export function canBeKey(name: string, { kind }: Shape): boolean {
  return isPointer(name) || (kind !== "slice" && kind !== "map" && kind !== "bytes");
}

/** Go's name for a type, as far as a stream tells it. Only the first levels, as a type may be endless. */
export function nameOf({ kind, name, size, parts }: Shape, levels = 4): string {
  if (name || levels === 0) return name || "…";
  const [first, second] = parts.slice(0, 2).map((part) => nameOf(part, levels - 1));
  if (kind === "map") return `map[${first}]${second}`;
  return kind === "slice" || kind === "array" ? `[${kind === "array" ? size : ""}]${first}` : kind;
}
