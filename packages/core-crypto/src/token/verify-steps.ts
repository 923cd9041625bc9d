// The steps around every format's own checks.

import { checkOptions } from "../arguments/checks.js";
import { typeName } from "../arguments/types.js";
import { DEFAULT_MAX_TOKEN_LENGTH, type Settings } from "./common-options.js";
import {
  isRejected,
  isSettled,
  malformed,
  orThrow,
  type Rejected,
  type Result,
  rejected,
  unwrap,
  type Verified,
} from "./results.js";

export function tooLarge(maxTokenLength: number): Rejected {
  return rejected("too-large", `the token is longer than maxTokenLength (${maxTokenLength})`);
}

/** Rejects what is not worth parsing. */
export function screen(token: unknown, maxTokenLength: number): Rejected | undefined {
  if (typeof token !== "string") return malformed(`expected a string, not ${typeName(token)}`);
  return token.length > maxTokenLength ? tooLarge(maxTokenLength) : undefined;
}

/** Adds the likely cause to a failure, if the token bears the marks of a URL. */
export function withUrlHint(failure: Rejected, token: string): Rejected {
  if (isSettled(failure)) return failure;
  const hint = (text: string): Rejected => rejected(failure.code, `${failure.message}; ${text}`);
  if (token.includes("%") && /%[\dA-F]{2}/i.test(token)) {
    return hint("it looks percent-encoded, as by a URL or a cookie library");
  }
  return token.includes(" ") ? hint('it holds a space, which may be a "+" that went through a URL') : failure;
}

export interface VerifyMethods<Payload, Options> {
  verify(token: unknown, options?: Options): Verified<Payload>;
  tryVerify(token: unknown, options?: Options): Result<Payload>;
}

/** Makes `verify` and `tryVerify` from a format's checks. */
export function verifyMethods<Payload, Options>(
  settings: Settings,
  optionNames: readonly string[],
  check: (token: string, options?: Options) => Result<Payload>,
): VerifyMethods<Payload, Options> {
  function tryVerify(token: unknown, options?: Options): Result<Payload> {
    checkOptions("verify", options, optionNames);
    const unfit = screen(token, settings.maxTokenLength);
    if (unfit) return unfit;
    const result = check(token as string, options);
    return result.ok ? result : withUrlHint(result, token as string);
  }
  return { tryVerify, verify: (token, options) => unwrap(tryVerify(token, options)) };
}

/** Runs a format's parser for `tryParseUnverified`. */
export function tryParse<T extends object>(
  token: unknown,
  parse: (token: string) => T | Rejected,
): T | Rejected {
  const unfit = screen(token, DEFAULT_MAX_TOKEN_LENGTH);
  if (unfit) return unfit;
  const parsed = parse(token as string);
  return isRejected(parsed) ? withUrlHint(parsed, token as string) : parsed;
}

/** Like `tryParse`, but throws a `TokenError` where the parser fails. */
export function parseOrThrow<T extends object>(token: unknown, parse: (token: string) => T | Rejected): T {
  return orThrow(tryParse(token, parse));
}
