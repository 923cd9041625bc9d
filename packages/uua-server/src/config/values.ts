// Readers for single values. Flags and variables are always text, and files may be too: `gen: "3"`.
import { readFileSync } from "node:fs";
import { parseDuration } from "@tokenport/core-crypto";
import { type ProxyTrust, parseRange } from "../addresses.js";
import { type Entry, errorCode, refuse } from "./error.js";

export function text(entry: Entry): string {
  return typeof entry.value === "string" ? entry.value : refuse(entry, "must be text; put it in quotes");
}

/** Bytes come from YAML's `!!binary`. */
export function textOrBytes(entry: Entry): string | Uint8Array {
  return entry.value instanceof Uint8Array ? entry.value : text(entry);
}

export function wholeNumber(entry: Entry, min: bigint, max: bigint): bigint {
  const digits = typeof entry.value === "object" ? "" : `${entry.value}`.trim();
  if (/^\d+$/.test(digits) && BigInt(digits) >= min && BigInt(digits) <= max) return BigInt(digits);
  return refuse(entry, `must be a whole number from ${min} to ${max}`);
}

export function boolean(entry: Entry): boolean {
  if (/^(1|t|true)$/i.test(`${entry.value}`)) return true;
  return /^(0|f|false)$/i.test(`${entry.value}`) ? false : refuse(entry, "must be true or false");
}

export function milliseconds(entry: Entry): number {
  const ms = Number((parseDuration(`${entry.value}`) ?? 0n) / 1_000_000n);
  // Timers overflow at 24 days.
  return ms >= 1000 && ms <= 1_728_000_000
    ? ms
    : refuse(entry, "must be a duration with a unit, from 1s to 480h");
}

export function address(entry: Entry): { host: string | undefined; port: number } {
  const [, ipv6, name, port] = /^(?:\[(.+)\]:|([^:]*):)?(\d{1,5})$/.exec(`${entry.value}`) ?? [];
  if (port === undefined || Number(port) > 65_535)
    refuse(entry, 'must be like ":6089", "localhost:6089" or "[::1]:6089"');
  return { host: ipv6 || name || undefined, port: Number(port) };
}

/** A count of hops, or ranges: a list, or text with commas or spaces between them. */
export function proxyTrust(entry: Entry): ProxyTrust {
  if (!Array.isArray(entry.value) && /^\s*\d+\s*$/.test(`${entry.value}`))
    return Number(wholeNumber(entry, 0n, 100n));
  const ranges = `${entry.value}`.match(/[^\s,]+/g) ?? [];
  return ranges.map(
    (range) =>
      parseRange(range) ??
      refuse(entry, `must be a count of hops, or ranges such as 10.0.0.0/8,::1; "${range}" is no range`),
  );
}

/** `mayBeSecret` keeps the path out of the message, where the secret itself may stand in its place. */
export function fileContents(entry: Entry, { mayBeSecret = false } = {}): Buffer {
  const path = text(entry);
  if (path.includes("-----")) refuse(entry, "must be the path of a file, not its contents");
  try {
    return readFileSync(path);
  } catch (error) {
    // A long run of base64 may be a key without its first and last lines.
    const name = mayBeSecret || /[\w+/]{60}/.test(path) ? "the file" : path;
    return refuse(entry, `cannot read ${name} (${errorCode(error)})`);
  }
}
