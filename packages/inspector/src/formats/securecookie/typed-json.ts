// A gob value as JSON that keeps Go's types: {"$go": [type, value, third?]}, beside $hex, $date, $map and $number.
// The third item tells what a type's name does not. It is `goValue`'s declarations, or the gob of the value
// as it was read, which holds a struct's layout and a time's nanoseconds and zone.
import {
  encodeBase64,
  fromBase64url,
  fromBytes,
  fromHex,
  isRecord,
  isTokenError,
} from "@tokenport/core-crypto";
import type { GoTypes, GoValue } from "@tokenport/securecookie";
import { time } from "../../model/index.js";
import { toJson } from "../../text/show.js";
import type { Library } from "./types.js";

/** In base64url. Within a list, gob sends the name under which a type was registered. */
function gobOf({ encodeGob }: Library, value: unknown): string {
  return encodeBase64(fromBytes(encodeGob([value])), "base64url");
}

function readGob({ decodeGob, isGoValue }: Library, type: string, gob: string): GoValue {
  try {
    const payload = decodeGob(fromBase64url(gob));
    if (Array.isArray(payload) && isGoValue(payload[0]) && payload[0].type === type) return payload[0];
  } catch (error) {
    if (!(error instanceof TypeError || isTokenError(error))) throw error;
  }
  throw new TypeError(
    `the third item of $go is not the gob of a ${toJson(type)}; keep it as verify printed it`,
  );
}

/** The name and content of an object that has one key, which starts with "$". */
export function tagOf(json: unknown): [name?: string, content?: unknown] {
  const [first, second] = isRecord(json) ? Object.entries(json) : [];
  return first?.[0].startsWith("$") && !second ? first : [];
}

/** With `isExact`, the result signs back as the same value. Without, it is only for reading. */
export function toTypedJson(library: Library, payload: unknown, { isExact = false } = {}): unknown {
  function writeGoValue(value: GoValue): unknown {
    const short = [value.type, write(value.value)];
    if (!isExact) return { $go: short };
    const gob = gobOf(library, value);
    try {
      if (gobOf(library, fromTypedJson(library, { $go: short })) === gob) return { $go: short };
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
    return { $go: [...short, gob] };
  }

  function write(value: unknown): unknown {
    if (library.isGoValue(value)) return writeGoValue(value);
    // A larger one is read as an int64 in any case.
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return { $go: ["int64", value] };
    if (typeof value === "number" && Object.is(value, -0)) return { $number: "-0" };
    if (typeof value === "number" && !(Math.abs(value) < 2 ** 53)) return { $number: `${value}` };
    if (value instanceof Date) return { $date: value.toISOString() };
    if (Array.isArray(value)) return value.map(write);
    if (value instanceof Map) return { $map: [...value].map(write) };
    if (!isRecord(value)) return value;
    // A session's own key must not pass for a tag.
    if (tagOf(value)[0]) return { $map: Object.entries(value).map(write) };
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, write(item)]));
  }
  return write(payload);
}

function readDate(text: string, original: unknown): Date {
  // The original has Go's nanoseconds and zone.
  if (original instanceof Date && original.toISOString() === text) return original;
  try {
    return new Date(time(text));
  } catch (error) {
    throw new TypeError(`$date ${(error as Error).message}`);
  }
}

function readScalar(tag: string, text: unknown, original: unknown): unknown {
  // A misspelt tag would reach Go as a map.
  if (!["$hex", "$date", "$bigint", "$number"].includes(tag))
    throw new TypeError(
      `there is no tag ${toJson(tag)}; write a map with that key as {"$map": [[key, value]]}`,
    );
  if (typeof text !== "string") throw new TypeError(`${tag} needs a string`);
  if (tag === "$date") return readDate(text, original);
  if (tag === "$bigint" && /^-?\d+$/.test(text)) return BigInt(text);
  if (tag === "$number" && /^(?:NaN|-?Infinity|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)$/.test(text))
    return Number(text);
  if (tag === "$hex" && /^(?:[\da-f]{2})*$/i.test(text)) return fromHex(text);
  throw new TypeError(`the payload has a ${tag} that cannot be read`);
}

/** Throws a `TypeError` for a type that the JSON does not tell in full. */
export function fromTypedJson(library: Library, payload: unknown): unknown {
  function readGoValue(content: unknown): GoValue {
    if (!Array.isArray(content) || typeof content[0] !== "string" || ![2, 3].includes(content.length))
      throw new TypeError('$go needs a type and a value, as in {"$go": ["uint", 7]}');
    const [type, json, third] = content as [string, unknown, (string | GoTypes)?];
    if (typeof third !== "string") return library.goValue(type, read(json), third);
    const original = readGob(library, type, third);
    return { ...original, value: read(json, original.value) };
  }

  function readMap(entries: unknown, original: unknown): Map<unknown, unknown> {
    if (!Array.isArray(entries) || entries.some((entry) => !Array.isArray(entry) || entry.length !== 2))
      throw new TypeError("$map needs a list of [key, value] pairs");
    const before = original instanceof Map ? [...original] : Object.entries(original ?? {});
    return new Map(read(entries, before) as [unknown, unknown][]);
  }

  /** `original` is what stood in this place when the value was read. */
  function read(json: unknown, original?: unknown): unknown {
    const at = (key: string | number): unknown => (original as Record<string, unknown> | undefined)?.[key];
    if (Array.isArray(json)) return json.map((item, index) => read(item, at(index)));
    if (!isRecord(json)) return json;
    const [tag, content] = tagOf(json);
    if (tag === "$go") return readGoValue(content);
    if (tag === "$map") return readMap(content, original);
    if (tag) return readScalar(tag, content, original);
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, read(item, at(key))]));
  }
  return read(payload);
}
