import type { Format } from "../format-types.js";
import type { AnyVerifier } from "../options.js";
import type { Backend } from "./backend.js";
import { type FormatSteps, formatSteps } from "./format.js";
import { signedBackend } from "./signed.js";
import { storedBackend } from "./stored.js";

export function checkInstance(name: string, tokens: AnyVerifier): void {
  if (typeof tokens?.tryVerify !== "function" || !tokens.traits)
    throw new TypeError(`${name} must come from a format's factory (and createUua must be awaited)`);
}

/** The one place that tells the two kinds of session apart. An entry of `accept` is never asked to sign. */
export function backendOf(verifier: AnyVerifier, isBoundByRequest: boolean, given?: FormatSteps): Backend {
  const tokens = verifier as Format<unknown>;
  const { traits } = tokens;
  const steps = given ?? formatSteps(tokens, isBoundByRequest);
  return traits.records ? storedBackend(traits, traits.records, steps) : signedBackend(tokens, steps);
}
