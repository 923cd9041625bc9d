import type { CommonOptions, Keys, Verifier } from "@tokenport/core-crypto";

export interface SignedStringsLayout {
  /** The first signs, and all verify. Default none. */
  prefixes?: readonly string[];
  /** Default `"-"`. */
  separator?: string;
}

export interface SignedStringsOptions extends CommonOptions, SignedStringsLayout {
  keys: Keys;
  /** Shorter keys are refused. Default 32 bytes. */
  minKeyLength?: number;
}

export interface SignedStrings extends Verifier<string> {
  sign(text: string): string;
}
