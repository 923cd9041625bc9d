// Our strict base64 rests on how the runtime's own decoder treats bad input. So every
// runtime is tried with every character, in every place.
import { type ByteString, decodeBase64, encodeBase64 } from "@tokenport/core-crypto";
import type { Check } from "./runner.js";

const CHARACTERS = [...Array(0x180).keys(), 0xd800, 0xfeff, 0xff21].map((code) => String.fromCharCode(code));
const VARIANTS = ["base64", "base64url", "raw-base64url"] as const;

export const base64Checks: Check[] = VARIANTS.map((variant) => ({
  name: `${variant} takes no second spelling`,
  async run() {
    // Decoders switch to vector instructions for long input.
    for (const length of [0, 1, 2, 3, 4, 5, 100]) {
      const good = encodeBase64("\xfb\xffx".repeat(length).slice(0, length) as ByteString, variant);
      for (let at = 0; at <= good.length; at++) {
        const edits = (character: string): string[] =>
          [0, 1].map((cut) => good.slice(0, at) + character + good.slice(at + cut));
        for (const text of [...CHARACTERS, "", "==", "    "].flatMap(edits)) {
          const bytes = decodeBase64(text, variant);
          if (bytes !== undefined && encodeBase64(bytes, variant) !== text)
            throw new Error(`took ${JSON.stringify(text)}`);
        }
      }
    }
  },
}));
