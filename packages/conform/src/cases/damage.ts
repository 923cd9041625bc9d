// Every cut and every changed bit of a good token: of its text, and of the bytes that its base64 spells.
import { type ByteString, encodeBase64 } from "@tokenport/core-crypto";
import type { Case } from "./case.js";
import type { Profile } from "./profiles.js";

type Base64 = NonNullable<Profile["base64"]>;

interface Damage {
  kind: "cuts" | "changed bits";
  comment: string;
  text: string;
}

/** Like Go, Node ignores the spare bits of the last character. */
export const decodeLeniently = (base64: string): string => Buffer.from(base64, "base64").toString("latin1");

function* damageTo(text: string, unit: "character" | "byte", where = ""): Generator<Damage> {
  // Whole code points, since half of a pair is no text that a port could be given.
  const units = [...text];
  // The eighth bit of an ASCII character would make it two bytes of UTF-8, which is no longer one changed bit.
  const bits = unit === "byte" ? 8 : 7;
  for (const [at, old] of units.entries()) {
    yield { kind: "cuts", comment: `cut before ${unit} ${at}${where}`, text: units.slice(0, at).join("") };
    for (let bit = 0; bit < bits; bit++) {
      const changed = String.fromCodePoint((old.codePointAt(0) ?? 0) ^ (1 << bit));
      const comment = `bit ${bit} of ${unit} ${at}${where} changed`;
      yield { kind: "changed bits", comment, text: units.with(at, changed).join("") };
    }
  }
}

function* damageWithin(token: string, { parts, variant }: Base64): Generator<Damage> {
  for (const { 0: part, index } of token.matchAll(parts)) {
    for (const damage of damageTo(decodeLeniently(part), "byte", ` in the base64 from character ${index}`)) {
      const changed = encodeBase64(damage.text as ByteString, variant);
      yield { ...damage, text: token.slice(0, index) + changed + token.slice(index + part.length) };
    }
  }
}

/** Whether Go would read the changed token as the good one, as when only spare bits of its base64 differ. */
function isRespelling(
  token: string,
  changed: string,
  { parts, variant, normalise = (bytes) => bytes }: Base64,
): boolean {
  const digits = variant === "base64" ? /^[A-Za-z\d+/]+$/ : /^[\w-]+$/;
  return [...token.matchAll(parts)].some(({ 0: part, index }) => {
    const end = index + part.replace(/=+$/, "").length;
    const spelling = changed.slice(index, end);
    const isRestEqual = changed === token.slice(0, index) + spelling + token.slice(end);
    return (
      isRestEqual && digits.test(spelling) && normalise(decodeLeniently(spelling)) === decodeLeniently(part)
    );
  });
}

export function damagedCases({ id, request }: Case, { base64 }: Profile): Case[] {
  const token = request.token as string;
  const damages = [...damageTo(token, "character"), ...(base64 ? damageWithin(token, base64) : [])];
  // A bit of a character and a bit of a byte may give the same token.
  const distinct = new Map(damages.map((damage) => [damage.text, damage]));
  return [...distinct.values()].map(({ kind, comment, text }) => ({
    id,
    kind,
    comment,
    request: { ...request, token: text },
    expected: { result: "invalid" },
    flags: base64 && isRespelling(token, text, base64) ? ["non-canonical"] : [],
  }));
}
