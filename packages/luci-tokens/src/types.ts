import type { CommonOptions, Keys, Verifier } from "@tokenport/core-crypto";
import type { Embedded } from "./public.js";
import type { State } from "./state.js";

export interface LuciTokensOptions extends CommonOptions {
  /** The active secret, then the passive ones. */
  keys: Keys;
  /** How long a token lives, unless it carries a lifetime of its own. */
  ttl: string;
  /** From 0, the default, to 255. Tokens of another version are rejected. */
  version?: number;
}

export interface LuciTokens extends Verifier<Embedded, [options?: { state?: State }]> {
  /** Signs strings, whose keys may not be empty or start with `_`. As in Go, a `ttl` of zero means the default. */
  sign(embedded?: Readonly<Embedded>, options?: { state?: State; ttl?: string }): string;
}
