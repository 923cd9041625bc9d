import { isRecord } from "@tokenport/core-crypto";
import { isGoValue } from "@tokenport/securecookie";

const YEAR_1 = Date.parse("0001-01-01T00:00:00Z");

/** One spelling for a payload of ours and for the oracle's account of Go's. `types` collects the Go types in it. */
export function spell(value: unknown, types = new Set<string>()): string {
  const inner = (item: unknown): string => spell(item, types);
  if (isGoValue(value)) {
    types.add(value.type);
    return inner({ $go: [value.type, value.value] });
  }
  // Whether a zero time shows as one depends on the order in which Go met its types.
  if (value instanceof Date) return value.getTime() === YEAR_1 ? "null" : `date ${value.getTime()}`;
  // A time beyond a Date stays bytes. The oracle marshals it again, which respells an odd zone.
  const [type, bytes] = (isRecord(value) && Array.isArray(value.$go) && value.$go) || [];
  if (type === "time.Time" && bytes instanceof Uint8Array) return `time ${bytes.subarray(1, 13)}`;
  if (value instanceof Uint8Array) return `bytes ${value}`;
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  if (value instanceof Map) return `map {${[...value].map(inner).sort()}}`;
  if (isRecord(value)) return `{${Object.entries(value).map(inner).sort()}}`;
  if (typeof value === "string") return JSON.stringify(value);
  return Object.is(value, -0) ? "-0" : `${value}${typeof value === "bigint" ? "n" : ""}`;
}
