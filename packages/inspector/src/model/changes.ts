// What several formats' descriptions have in common.
import { respellings } from "../text/manglings.js";
import type { Change } from "./format.js";
import type { Types } from "./types.js";

export const NEEDS_TTL = "Its lifetime is set by the service: give `ttl` to see how long is left.";

/** A lifetime under which a token of this age is still valid. */
export function coveringTtl(issuedAt: number, now: number): string {
  return `${Math.ceil(Math.max(1, now - issuedAt) / 3_600_000)}h`;
}

/** A change for each value that an option does not have already. */
export function otherValues<T extends Types>(
  cause: string,
  option: keyof T["options"] & string,
  current: unknown,
  values: readonly string[],
  caution?: string,
): Change<T>[] {
  const others = [...new Set(values)].filter((value) => value !== current);
  return others.map(
    (value) => ({ cause, what: `${option} "${value}"`, options: { [option]: value }, caution }) as Change<T>,
  );
}

/** A change for each other spelling of a text that `verify` is given. */
export function otherSpellings<T extends Types>(
  option: keyof T["verify"] & string,
  given: unknown,
): Change<T>[] {
  return (typeof given === "string" ? respellings(given) : []).map(({ text, how }) => ({
    cause: `wrong-${option}`,
    what: `the ${option} ${how}`,
    verify: { [option]: text } as Partial<T["verify"]>,
    caution: `It was signed for ${JSON.stringify(text)}. The ${option} must match byte for byte, so spell it one way before both signing and verifying.`,
  }));
}
