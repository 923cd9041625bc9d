// Puts a payload to a format's schema, without signing it.
import { malformed, type Result } from "@tokenport/core-crypto";
import type { AnyVerifier } from "../options.js";
import { resultOf } from "./backend.js";
import { isTypeError } from "./verify-options.js";

export const hasSchema = ({ traits }: AnyVerifier): boolean => traits.verifyWhole !== undefined;

/** What `tokens` would say of this payload in a token of its own. */
export function tryOn(tokens: AnyVerifier, payload: unknown): Result<unknown> {
  try {
    return resultOf(tokens.traits.stages?.preview(payload) ?? malformed("its payload cannot be checked"));
  } catch (error) {
    if (isTypeError(error)) return malformed(`tokens cannot hold its payload: ${error.message}`);
    throw error;
  }
}

/** Whether a session with this payload counts as logged in. */
export const admits = (tokens: AnyVerifier, payload: unknown): boolean =>
  !hasSchema(tokens) || tryOn(tokens, payload).ok;
