// Values in the tagged JSON of the vectors.
import { isBytes, isRecord, toHex } from "@tokenport/core-crypto";

/** Tags what a format gave. `isGoValue` is securecookie's. */
export function tag(value: unknown, isGoValue?: (value: unknown) => boolean): unknown {
  const inner = (item: unknown): unknown => tag(item, isGoValue);
  if (typeof value === "bigint") return { $bigint: `${value}` };
  if (Object.is(value, -0)) return { $number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $number: `${value}` };
  if (isBytes(value)) return { $hex: toHex(value) };
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Date) return { $date: value.getTime() };
  if (value instanceof Map) return { $map: [...value].map(inner) };
  if (!isRecord(value)) return value;
  if (isGoValue?.(value)) return { $go: [value.type, inner(value.value)] };
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

/** A spelling that is the same for equal values, whatever the order of their fields or the form of their numbers. */
function spell(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "-0";
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return `${BigInt(value as number)}n`;
  if (typeof value === "number") return `${value}`;
  if (Array.isArray(value)) return `[${value.map(spell).join()}]`;
  if (!isRecord(value)) return JSON.stringify(value);

  const { $hex, $bigint, $number, $date, $map }: Record<string, unknown> =
    Object.keys(value).length === 1 ? value : {};
  if (typeof $hex === "string") return `bytes(${JSON.stringify($hex.toLowerCase())})`;
  if (typeof $bigint === "string" && /^-?\d+$/.test($bigint)) return `${$bigint}n`;
  if (typeof $number === "string" && /^(-0|NaN|-?Infinity)$/.test($number)) return $number;
  if (typeof $date === "string" || typeof $date === "number") return `date(${new Date($date).getTime()})`;
  if (Array.isArray($map)) return `map(${$map.map(spell).sort().join()})`;
  const fields = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${spell(item)}`);
  return `{${fields.sort().join()}}`;
}

export function isSameValue(a: unknown, b: unknown): boolean {
  return spell(a) === spell(b);
}
