// Shows where a port's token first differs from ours, inside the base64 if the difference lies there.
import { decodeLeniently } from "./cases/damage.js";
import type { Profile } from "./cases/profiles.js";

const SHOWN_BEFORE = 16;
const SHOWN_AFTER = 24;

/** Quotes bytes as the specification's examples do. */
function excerpt(bytes: string, at: number): string {
  const [start, end] = [Math.max(0, at - SHOWN_BEFORE), at + SHOWN_AFTER];
  const toEscape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const shown = bytes.slice(start, end).replace(/[^ -~]/g, toEscape);
  return `'${start > 0 ? "…" : ""}${shown}${end < bytes.length ? "…" : ""}'`;
}

/** Each character of `ours` and `theirs` is a byte. `layers` find the base64 in them, from the outside in. */
function compare(ours: string, theirs: string, layers: RegExp[], place: string): string {
  let at = 0;
  while (at < ours.length && ours[at] === theirs[at]) at++;
  const [parts, ...inner] = layers;
  const part =
    parts && [...ours.matchAll(parts)].find(({ 0: text, index }) => index <= at && at <= index + text.length);
  if (part) {
    const [theirPart = ""] = /^[\w+/=-]*/.exec(theirs.slice(part.index)) ?? [];
    const [ourBytes, theirBytes] = [decodeLeniently(part[0]), decodeLeniently(theirPart)];
    if (ourBytes !== theirBytes)
      return compare(ourBytes, theirBytes, inner, `the base64 that starts at byte ${part.index} of ${place}`);
  }
  return `At byte ${at} of ${place}, we have ${excerpt(ours, at)} and the port has ${excerpt(theirs, at)}.`;
}

export function describeDifference(ours: string, theirs: string, { base64 }: Profile): string {
  const bytesOf = (text: string): string => Buffer.from(text).toString("latin1");
  const layers = [base64?.parts, base64?.innerParts].filter((parts) => parts !== undefined);
  return compare(bytesOf(ours), bytesOf(theirs), layers, "the token");
}
