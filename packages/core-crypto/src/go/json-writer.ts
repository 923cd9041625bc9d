// JSON as Go's encoding/json writes it.

import { isBytes, typeName } from "../arguments/types.js";
import { unicodeEscape } from "../bytes/escape.js";
import { toBase64 } from "../bytes/hex-and-base64.js";
import { sortUtf8 } from "./string-order.js";
import { formatRfc3339 } from "./time.js";

export const MAX_JSON_DEPTH = 512;

function refuse(what: string): never {
  throw new TypeError(`the payload cannot be signed: it holds ${what}`);
}

function writeString(text: string): string {
  // Most strings are printable ASCII with nothing to escape, and `JSON.stringify` is slow to find that out.
  if (/^[ !#-%'-;=?-[\]-~]*$/.test(text)) return `"${text}"`;
  if (!text.isWellFormed()) refuse("a lone surrogate, which has no UTF-8 form");
  return JSON.stringify(text).replace(/[<>&\u2028\u2029]/g, unicodeEscape);
}

function writeFields(names: string[], read: (name: string) => unknown, depth: number): string {
  let text = "";
  for (const name of names) {
    const value = read(name);
    if (value !== undefined) text += `${text && ","}${writeString(name)}:${write(value, depth)}`;
  }
  return `{${text}}`;
}

function writeMap(map: Map<unknown, unknown>, depth: number): string {
  const fields = new Map<string, unknown>();
  for (const [key, value] of map) {
    const isName = typeof key === "string" || typeof key === "bigint" || Number.isSafeInteger(key);
    if (!isName) refuse("a Map key that is neither a string nor an integer");
    if (fields.has(`${key}`)) refuse("two Map keys that are written alike");
    fields.set(`${key}`, value);
  }
  return writeFields(sortUtf8([...fields.keys()]), (name) => fields.get(name), depth);
}

function writeObject(value: object, depth: number): string {
  if (isBytes(value)) return `"${toBase64(value)}"`;
  const type = typeName(value);
  if (type === "Date") return `"${formatRfc3339((value as Date).getTime())}"`;
  if (depth > MAX_JSON_DEPTH) refuse(`a cycle, or nesting deeper than ${MAX_JSON_DEPTH}`);
  if ("toJSON" in value && typeof value.toJSON === "function") return write(value.toJSON(), depth);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => write(item, depth)).join()}]`;
  if (type === "Map") return writeMap(value as Map<unknown, unknown>, depth);
  // A Set or a Promise would otherwise be signed as {}.
  if (type !== "Object") refuse(`a value of type ${type}`);
  return writeFields(Object.keys(value), (name) => (value as Record<string, unknown>)[name], depth);
}

function write(value: unknown, depth: number): string {
  switch (typeof value) {
    case "string":
      return writeString(value);
    case "number":
      if (!Number.isFinite(value)) refuse("NaN or an infinity");
      return Object.is(value, -0) ? "-0" : `${value}`;
    case "boolean":
    case "bigint":
      return `${value}`;
    case "object":
      return value === null ? "null" : writeObject(value, depth + 1);
    default:
      return refuse(`a value of type ${typeof value}`);
  }
}

/**
 * Writes a value as Go would. An object keeps its order like a struct and leaves out fields that are
 * `undefined`, a `Map` sorts like a map, a `bigint` is an integer, a `Uint8Array` is base64, and a
 * `Date` is a `time.Time` in UTC. Anything that would be lost is a `TypeError`.
 */
export function writeJson(value: unknown): string {
  return write(value, 0);
}

/** Writes a Go map from its distinct keys, which it sorts. This spares building a `Map`, which costs as much as a hash. */
export function writeJsonMap(keys: string[], read: (key: string) => unknown): string {
  return writeFields(sortUtf8(keys), read, 1);
}
