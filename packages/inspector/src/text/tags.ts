// JSON has no bytes, large integers or dates, so vectors and config files tag them: {"$hex": "00ff"}.
import { fromHex, isRecord } from "@tokenport/core-crypto";

export type Tags = Record<string, (content: never) => unknown>;

const TAGS: Tags = {
  $hex: fromHex,
  $bigint(digits: string) {
    if (/^-?\d+$/.test(digits)) return BigInt(digits);
    throw new TypeError("$bigint needs a whole number in a string");
  },
  $number: Number,
  $date: (text: string) => new Date(text),
  $map: (entries: [unknown, unknown][]) => new Map(entries),
};

/** Replaces tagged values, at any depth. A format may bring tags of its own. */
export function untag(value: unknown, ownTags: Tags = {}): unknown {
  if (Array.isArray(value)) return value.map((item) => untag(item, ownTags));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, untag(item, ownTags)] as const);
  const [name = "", content] = entries[0] ?? [];
  const read = entries.length === 1 && name.startsWith("$") ? (ownTags[name] ?? TAGS[name]) : undefined;
  return read ? read(content as never) : Object.fromEntries(entries);
}
