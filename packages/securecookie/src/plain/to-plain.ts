import { isBytes, isRecord, toBase64 } from "@tokenport/core-crypto";
import { entriesOf, isDate, isMap, unwrap } from "../gob/dynamic.js";
import { type Fields, setField } from "../gob/fields.js";
import { isGoValue } from "../gob/go-value.js";
import { ANY, isInterface, MAX_DEPTH, nameOf, narrowed, type Shape } from "../gob/shape.js";
import type { Session } from "../types.js";
import { formatUuid } from "./uuid.js";

/** A string key is its own name. Any other reads as a conversion in Go: `main.ctxKey(0)`, `main.name("user")`. */
export function nameOfKey(key: unknown, keys: Shape, depth = 0): string {
  if (typeof key === "string") return key;
  if (key === null) return "nil";
  const { type, value, shape } = isInterface(keys)
    ? unwrap(key)
    : { type: nameOf(keys), value: key, shape: keys };
  if (typeof value === "number" || typeof value === "bigint") return `${type}(${value})`;
  return `${type}(${JSON.stringify(plainOf(value, shape, type, depth))})`;
}

/** A map's entries by the names of their keys. A string keeps its name, and another key that wants it gets `#2`. */
export function namedEntries(
  map: unknown,
  keys: Shape,
  depth = 0,
): Map<string, [key: unknown, item: unknown]> {
  const entries = (entriesOf(map) ?? []).filter(([, item]) => item !== undefined);
  const strings = new Set(entries.map(([key]) => key));
  const named = new Map<string, [unknown, unknown]>();
  const repeats = new Map<string, number>();
  for (const entry of entries) {
    const wanted = nameOfKey(entry[0], keys, depth);
    let name = wanted;
    while (name !== entry[0] && (strings.has(name) || named.has(name))) {
      repeats.set(wanted, (repeats.get(wanted) ?? 1) + 1);
      name = `${wanted}#${repeats.get(wanted)}`;
    }
    named.set(name, entry);
  }
  return named;
}

/** `shape` and `type` are what the value's place tells of it, which matters for a UUID and for a map's keys. */
export function plainOf(value: unknown, shape: Shape, type?: string, depth = 0): unknown {
  if (typeof value === "bigint") return typeof narrowed(value) === "number" ? Number(value) : `${value}`;
  if (typeof value !== "object" || value === null) return value;
  // Each level may be a GoValue and its value.
  if (depth > 2 * (MAX_DEPTH + 1))
    throw new TypeError(`the payload holds a cycle, or nesting deeper than ${MAX_DEPTH}`);
  if (isGoValue(value)) {
    const held = unwrap(value);
    return plainOf(held.value, held.shape, held.type, depth + 1);
  }
  if (Array.isArray(value) || isBytes(value)) {
    const uuid = formatUuid(value, type ?? nameOf(shape), shape);
    if (uuid) return uuid;
    if (!Array.isArray(value)) return toBase64(value);
    return value.map((item) => plainOf(item, shape.parts[0] ?? ANY, undefined, depth + 1));
  }
  const plain: Fields = {};
  if (isRecord(value)) {
    const isStruct = shape.kind === "struct";
    const names = isStruct ? shape.fields : Object.keys(value);
    for (let i = 0; i < names.length; i++) {
      const name = names[i] as string;
      const item = plainOf(value[name], shape.parts[isStruct ? i : 1] ?? ANY, undefined, depth + 1);
      if (item !== undefined) setField(plain, name, item);
    }
    return plain;
  }
  if (isDate(value)) return new Date(value.getTime());
  if (!isMap(value)) return value;
  for (const [name, [, item]] of namedEntries(value, shape.parts[0] ?? ANY, depth + 1))
    setField(plain, name, plainOf(item, shape.parts[1] ?? ANY, undefined, depth + 1));
  return plain;
}

/**
 * Gives a copy with no Go in it, which `JSON.stringify`, `structuredClone` and React take. An integer is a number
 * where that is exact and otherwise decimal text, a UUID is its text, other bytes are base64, and a time is a `Date`.
 * @example toPlain(payload); // { id: 7, org: "6ba7b810-…", "main.ctxKey(0)": "alice" }
 */
export function toPlain(payload: Session): Session;
export function toPlain(payload: unknown): unknown;
export function toPlain(payload: unknown): unknown {
  return plainOf(payload, ANY);
}
