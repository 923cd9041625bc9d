// Grammars for the small text formats. Each leans towards the edges of what is valid.
import type { Random } from "../random.js";

const DIGITS = "0123456789";
const CHARACTERS = [...'abcxyzAZ019_@<>&"\\/-.:|%+= \b\f\n\0\x7f\u2028\ufeff\ufffdé使～😀'];
const EDGES = [2n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 2n ** 63n / 1_000_000n, 2n ** 64n, 10n ** 19n];

/** Well-formed, and rich in the characters on which Go and JavaScript differ. */
export function text(random: Random): string {
  return random.string(random.below(random.oneIn(50) ? 300 : 12), CHARACTERS);
}

/** Near `usual`, near a limit of some integer type, or any run of digits. */
export function integer(random: Random, usual = 0, spread = 100): string {
  if (!random.oneIn(3)) return `${usual + random.below(2 * spread + 1) - spread}`;
  const sign = random.pick(["", "", "", "-", "-", "+"]);
  if (random.oneIn(2)) return sign + random.string(1 + random.below(22), DIGITS);
  return `${sign}${random.pick(EDGES) + BigInt(random.below(5) - 2)}`;
}

export function duration(random: Random): string {
  const units = ["ns", "us", "\u00b5s", "\u03bcs", "ms", "s", "s", "m", "m", "h", "h", "h", "d", "w", ""];
  const term = (): string => {
    const whole = random.oneIn(8) ? "" : integer(random, 5000, 5000).replace(/^[+-]/, "");
    const fraction = random.oneIn(3) ? `.${random.string(random.below(25), DIGITS)}` : "";
    return whole + fraction + random.pick(units);
  };
  return random.pick(["", "", "", "-", "+"]) + term() + random.list(2, term).join("");
}

/** Two digits from 0 to `most` + 1, often at either end. */
function pair(random: Random, most: number): string {
  const value = random.oneIn(4)
    ? random.pick([0, 1, most - 2, most - 1, most, most + 1])
    : random.below(most + 1);
  return `${value}`.padStart(2, "0");
}

/** YYYYMMDDhhmmss, not always of a real day. */
export function clockDigits(random: Random): string {
  const years = ["0000", "0001", "1893", "1900", "1969", "2000", "2024", "2025", "2026", "2100", "9999"];
  const year = random.oneIn(4) ? random.string(4, DIGITS) : random.pick(years);
  // The nights on which European clocks changed in 2025.
  const day = random.oneIn(10)
    ? random.pick(["20250330", "20251026"])
    : year + pair(random, 12) + pair(random, 31);
  return day + pair(random, 23) + pair(random, 59) + pair(random, 59);
}

export function rfc3339(random: Random): string {
  const clock = clockDigits(random).replace(/(....)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:");
  const fraction = random.oneIn(2) ? random.pick("......,") + random.string(random.below(11), DIGITS) : "";
  const offset = `${random.pick("+-")}${pair(random, 23)}:${pair(random, 59)}`;
  return clock + fraction + random.pick(["Z", "Z", "Z", "z", offset, offset, offset]);
}

/** A `Cookie` header in which some pairs are named `s`. */
export function cookieHeader(random: Random): string {
  const space = (): string => random.pick(["", "", "", " ", "\t", " \r\n"]);
  const cookie = (): string => {
    const quote = random.pick(["", "", '"']);
    const value = random.oneIn(4) ? text(random) : random.string(random.below(9), "abz09=%:, ");
    const name = random.pick(["s", "s", "S", "ss", "", "__proto__"]);
    return space() + name + space() + random.pick(["=", "=", "=", ""]) + quote + value + quote + space();
  };
  return [cookie(), ...random.list(4, cookie)].join(";");
}

/** Go's `url.Values`, with some escapes that are broken or spell no UTF-8. */
export function query(random: Random): string {
  return random.string(random.below(12), [
    ..."ab=&+?;%",
    "%41",
    "%C3%A9",
    "%C3",
    "%zz",
    "%ED%A0%80",
    "__proto__",
  ]);
}
