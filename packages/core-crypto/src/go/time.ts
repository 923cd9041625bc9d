// Go's layouts for dates and times.

/** An instant, finer than a `Date`: Unix milliseconds and the nanoseconds beyond them. */
export interface Instant {
  ms: number;
  ns: number;
}

const YEAR_0 = -62_167_219_200_000;
const YEAR_10000 = 253_402_300_800_000;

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

/** Days since 1970 in the Gregorian calendar, counting years from March so that the leap day comes last. */
function dayNumber(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 719_469;
}

/** Two digits as a number, or NaN. */
function pairAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : Number.NaN;
}

/**
 * The inverse of `formatClockDigits`, for the 14 characters from `at`. A reading that no clock shows,
 * such as 30 February, is refused. It is arithmetic because a pattern and `Date.UTC` cost half a hash.
 */
export function parseClockDigits(text: string, at = 0): number | undefined {
  const year = pairAt(text, at) * 100 + pairAt(text, at + 2);
  const month = pairAt(text, at + 4);
  const day = pairAt(text, at + 6);
  const hour = pairAt(text, at + 8);
  const minute = pairAt(text, at + 10);
  const second = pairAt(text, at + 12);
  const days = dayNumber(year, month, day);
  const nextMonth = month === 12 ? dayNumber(year + 1, 1, 1) : dayNumber(year, month + 1, 1);
  // NaN fails every comparison.
  const isReal =
    month >= 1 && month <= 12 && day >= 1 && days < nextMonth && hour < 24 && minute < 60 && second < 60;
  return isReal ? days * 86_400 + hour * 3600 + minute * 60 + second : undefined;
}
