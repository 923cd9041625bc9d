// Go's time.Duration: a count of nanoseconds in an int64.

/** A duration that is not negative. `ms` and `seconds` are cut to whole units. */
export interface Duration {
  readonly ns: bigint;
  readonly ms: number;
  readonly seconds: number;
}

const UNITS: Readonly<Record<string, number>> = {
  ns: 1,
  us: 1e3,
  "\u00b5s": 1e3,
  "\u03bcs": 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 36e11,
};
const SECOND = 1_000_000_000n;
const INT64_LIMIT = 0x8000_0000_0000_0000n;

/** Go scales a fraction in floating point, from as many digits as fit an int64. So must we, to agree to the nanosecond. */
function scaleFraction(digits: string, unit: number): bigint {
  let value = 0n;
  let scale = 1;
  for (const digit of digits) {
    const next = value * 10n + BigInt(digit);
    if (next > INT64_LIMIT) break;
    value = next;
    scale *= 10;
  }
  return BigInt(Math.trunc(Number(value) * (unit / scale)));
}

/** Go's `time.ParseDuration`, in nanoseconds. */
export function parseDuration(text: string): bigint | undefined {
  const negative = text.startsWith("-");
  const terms = text.replace(/^[+-]/, "");
  if (terms === "0") return 0n;
  // More than 19 digits overflow, and BigInt would take more than linear time to say so.
  const term = /(?=\.?\d)0*(\d{0,19})(?:\.(\d*))?([num\u00b5\u03bc]?s|m|h)/y;
  let total = 0n;
  do {
    const [, whole = "", fraction = "", name = ""] = term.exec(terms) ?? [];
    const unit = UNITS[name];
    if (unit === undefined) return undefined;
    total += BigInt(whole) * BigInt(unit) + scaleFraction(fraction, unit);
  } while (term.lastIndex < terms.length);
  if (negative) return total <= INT64_LIMIT ? -total : undefined;
  return total < INT64_LIMIT ? total : undefined;
}

function withFraction(value: bigint, digits: number): string {
  const text = `${value}`.padStart(digits + 1, "0");
  return `${text.slice(0, -digits)}.${text.slice(-digits)}`.replace(/\.?0*$/, "");
}

/** Go's `Duration.String`, from nanoseconds. */
export function formatDuration(ns: bigint): string {
  if (ns < 0n) return `-${formatDuration(-ns)}`;
  if (ns === 0n) return "0s";
  if (ns < 1000n) return `${ns}ns`;
  if (ns < 1_000_000n) return `${withFraction(ns, 3)}\u00b5s`;
  if (ns < SECOND) return `${withFraction(ns, 6)}ms`;
  const minutes = ns / (60n * SECOND);
  const seconds = `${withFraction(ns % (60n * SECOND), 9)}s`;
  if (minutes === 0n) return seconds;
  return minutes < 60n ? `${minutes}m${seconds}` : `${minutes / 60n}h${minutes % 60n}m${seconds}`;
}

/** Go has no unit above the hour, where JavaScript libraries write "7d". */
function adviceOnDays(text: string): string {
  const [, count, unit = "", rest] = /^([\d.]+) ?([dwy])[a-z]*(.*)/.exec(text.toLowerCase()) ?? [];
  const total = parseDuration(`${Number(count) * (unit === "d" ? 24 : unit === "w" ? 168 : 8760)}h${rest}`);
  return total ? `; Go counts no days, so write "${Number(total) / 36e11}h"` : "";
}

// `sign` is given the same few lifetimes again and again, and parsing one costs as much as the HMAC.
const remembered = /* @__PURE__ */ new Map<unknown, Duration>();

/** Reads an option that holds a Go duration. */
export function readDuration(name: string, value: unknown): Duration {
  const known = remembered.get(value);
  if (known) return known;
  const text = typeof value === "string" ? value : "";
  const ns = parseDuration(text);
  if (ns === undefined) {
    throw new TypeError(
      `${name} ${value === undefined ? "is required, and " : ""}must be a duration with a unit (ns, us, ms, s, m or h), such as "90s" or "24h"${adviceOnDays(text)}`,
    );
  }
  if (ns < 0n) throw new TypeError(`${name} must not be negative`);
  const duration = Object.freeze({ ns, ms: Number(ns / 1_000_000n), seconds: Number(ns / SECOND) });
  if (remembered.size >= 64) remembered.clear();
  remembered.set(value, duration);
  return duration;
}
