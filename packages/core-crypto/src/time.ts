// Go's layouts for dates and times.

/** An instant, finer than a `Date`: Unix milliseconds and the nanoseconds beyond them. */
export interface Instant {
  ms: number;
  ns: number;
}

const YEAR_0 = -62_167_219_200_000;
const YEAR_10000 = 253_402_300_800_000;
const FOUR_CENTURIES = 12_622_780_800_000;

function checkYear(ms: number): void {
  if (!(ms >= YEAR_0 && ms < YEAR_10000)) throw new TypeError("a time must fall in the years 0 to 9999");
}

/** Go's `RFC3339Nano` in UTC, which drops trailing zeros. */
export function formatRfc3339(ms: number, ns = 0): string {
  checkYear(ms);
  const precise = new Date(ms).toISOString().slice(0, -1) + `${ns}`.padStart(6, "0");
  return `${precise.replace(/\.?0*$/, "")}Z`;
}

const RFC3339 =
  /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{0,8}[1-9]))?(?:Z|(?![+-]00:00)([+-])([01]\d|2[0-3]):([0-5]\d))$/;

/** Reads `RFC3339Nano` only as Go writes it: no trailing zero, and `Z` for a zero offset. */
export function parseRfc3339(text: string): Instant | undefined {
  const [, clock = "", fraction = "", sign, hours = 0, minutes = 0] = RFC3339.exec(text) ?? [];
  const wall = parseClockDigits(clock.replace(/\D/g, ""));
  if (wall === undefined) return undefined;
  const offset = (sign === "-" ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  const nanoseconds = Number(fraction.padEnd(9, "0"));
  return { ms: (wall - offset) * 1000 + Math.floor(nanoseconds / 1e6), ns: nanoseconds % 1e6 };
}

/** `YYYYMMDDhhmmss` for a clock reading, given in seconds since that clock showed 1970. */
export function formatClockDigits(wall: number): string {
  checkYear(wall * 1000);
  const date = new Date(wall * 1000);
  const day = date.getUTCFullYear() * 1e4 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
  const time = date.getUTCHours() * 1e4 + date.getUTCMinutes() * 100 + date.getUTCSeconds();
  return `${day}`.padStart(8, "0") + `${time}`.padStart(6, "0");
}

/** The inverse of `formatClockDigits`. A reading that no clock shows, such as 30 February, is refused. */
export function parseClockDigits(digits: string): number | undefined {
  if (!/^\d{14}$/.test(digits)) return undefined;
  const pair = (at: number): number => digits.charCodeAt(at) * 10 + digits.charCodeAt(at + 1) - 528;
  const [month, day, hour, minute, second] = [pair(4), pair(6), pair(8), pair(10), pair(12)];
  // `Date.UTC` takes the years 0 to 99 for 1900 to 1999. The calendar repeats after 400 years.
  const year = pair(0) * 100 + pair(2) + 400;
  if (month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  const ms = Date.UTC(year, month - 1, day, hour, minute, second);
  if (day > 28 && ms >= Date.UTC(year, month)) return undefined;
  return (ms - FOUR_CENTURIES) / 1000;
}
