import type { Base64Variant } from "./contract.js";

/**
 * The platforms' decoders are lenient. Encoding the result again would prove the spelling but double
 * the cost, so each kind of leniency is ruled out in turn.
 *
 * Gives the number of bytes that the text must decode to, or `undefined` if Go cannot have written it.
 * The caller compares, since a decoder that skips a character or stops at "=" comes out a byte short.
 */
export function decodedLength(text: string, variant: Base64Variant): number | undefined {
  // They read both alphabets. The engine answers these without a loop of ours.
  const isStandard = variant === "base64";
  if (text.includes(isStandard ? "-" : "+") || text.includes(isStandard ? "_" : "/")) return undefined;

  let digits = text.length;
  if (variant !== "raw-base64url") {
    if (digits % 4 !== 0) return undefined;
    if (text.endsWith("=")) digits -= text.endsWith("==") ? 2 : 1;
  }
  const rest = digits % 4;
  if (rest === 1) return undefined;
  // They ignore the spare bits of the last digit, which must be zero.
  if (rest > 0 && !(rest === 2 ? "AQgw" : "AEIMQUYcgkosw048").includes(text.charAt(digits - 1)))
    return undefined;
  return Math.floor((digits * 3) / 4);
}
