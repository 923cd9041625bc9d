// time.Time marshals itself, big-endian, as:
// version(1) seconds since the year 1 (8) nanoseconds(4) zone minutes(2) [zone seconds(1), in version 2]
import { type ByteString, byte, int64BigEndian } from "@tokenport/core-crypto";
import type { Shape } from "./shape.js";

/** Go's zero time, in Unix milliseconds. */
export const YEAR_1 = -62_135_596_800_000;
const YEAR_10000 = 253_402_300_800_000;
const UTC = "\xff\xff" as ByteString;

/** A `Date` has neither nanoseconds nor a zone, so one that we read keeps Go's bytes. */
const SOURCE = Symbol.for("tokenport.time");
type Sourced = Date & { [SOURCE]?: ByteString };

/** Go leaves the name out where it first met the type behind a pointer. */
export function mayBeTime({ kind, name }: Shape): boolean {
  return kind === "GobEncoder" && (name === "Time" || name === "");
}

/** Unix milliseconds, or NaN if the bytes are no time. */
function instantOf(bytes: ByteString): number {
  const version = bytes.charCodeAt(0);
  if ((version !== 1 && version !== 2) || bytes.length !== 14 + version) return Number.NaN;
  let seconds = (bytes.charCodeAt(1) << 24) >> 24;
  for (let i = 2; i < 9; i++) seconds = seconds * 256 + bytes.charCodeAt(i);
  let nanoseconds = 0;
  for (let i = 9; i < 13; i++) nanoseconds = nanoseconds * 256 + bytes.charCodeAt(i);
  return nanoseconds < 1e9 ? YEAR_1 + seconds * 1000 + Math.floor(nanoseconds / 1e6) : Number.NaN;
}

/** Whether Go would take these bytes for a time. */
export function isTime(bytes: ByteString): boolean {
  return !Number.isNaN(instantOf(bytes));
}

/** Gives `undefined` for what is no time, or beyond a `Date`. */
export function readTime(bytes: ByteString, { name }: Shape): Date | undefined {
  const ms = instantOf(bytes);
  // With no name to go by, only an ordinary year tells a time from, say, a *big.Int.
  const isDate = name ? Math.abs(ms) <= 8.64e15 : ms >= YEAR_1 && ms < YEAR_10000;
  return isDate ? Object.defineProperty(new Date(ms), SOURCE, { value: bytes }) : undefined;
}

/** Whether this is the zero that stands in for a field which gob left out. */
export function isZeroTime(date: Sourced): boolean {
  return date.getTime() === YEAR_1 && !date[SOURCE];
}

/** Gives `date` the time zone of `old`, unless `date` came from Go and so has a zone of its own. */
export function inZoneOf(old: Sourced, date: Sourced): Date {
  return date[SOURCE]
    ? date
    : Object.defineProperty(new Date(date.getTime()), SOURCE, { value: old[SOURCE] });
}

/** A date that was read keeps its zone, and its nanoseconds unless it was set. A new one is in UTC. */
export function writeTime(date: Sourced): ByteString {
  const source = date[SOURCE];
  const ms = date.getTime();
  if (source && instantOf(source) === ms) return source;
  const seconds = Math.floor(ms / 1000);
  const zone = source?.slice(13) ?? UTC;
  return byte(zone.length - 1).concat(
    int64BigEndian(seconds - YEAR_1 / 1000),
    int64BigEndian((ms - seconds * 1000) * 1e6).slice(4),
    zone,
  );
}
