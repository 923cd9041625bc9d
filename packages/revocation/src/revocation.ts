import { type Traits, unwrap } from "@tokenport/core-crypto";
import type { SignOptions } from "./lifetimes.js";
import { loginKeeper } from "./login-time.js";
import { revoke, revokeSubject } from "./revoke.js";
import { readSetUp } from "./set-up.js";
import { sign, signAgain } from "./sign.js";
import type { Format, PayloadOf, Revocable, RevocationOptions } from "./types.js";
import { revocableStages, revocationFor, verify } from "./verify.js";

/**
 * Adds single use and logout to an instance of a format. It changes no token's layout.
 * @example
 * const sessions = withRevocation(createSouth({ keys }), {
 *   store: memoryStore(),
 *   subject: ({ payload }) => payload,
 * });
 * await sessions.revokeSubject("alice");
 */
export function withRevocation<Tokens extends Format>(
  tokens: Tokens,
  options: RevocationOptions<PayloadOf<Tokens>>,
): Revocable<Tokens> {
  const setUp = readSetUp(tokens, options as RevocationOptions<unknown>);
  const tryVerify = (token: unknown, verifyOptions?: unknown) => verify(setUp, token, verifyOptions, false);
  const tryConsume = (token: unknown, verifyOptions?: unknown) => verify(setUp, token, verifyOptions, true);
  const traits: Traits = {
    ...setUp.traits,
    stages: revocableStages(setUp, tryVerify),
    revocationFor: (other) => revocationFor(setUp, other),
    ...(setUp.loginTimeField && {
      loginTimeField: setUp.loginTimeField.name,
      signAgain: (...call) => signAgain(setUp, ...call),
      keepLogin: loginKeeper(setUp.loginTimeField),
    }),
  };

  return {
    sign: (payload: unknown, signOptions?: SignOptions) => sign(setUp, payload, signOptions),
    tryVerify,
    tryConsume,
    verify: (token: unknown, verifyOptions?: unknown) => tryVerify(token, verifyOptions).then(unwrap),
    consume: (token: unknown, verifyOptions?: unknown) => tryConsume(token, verifyOptions).then(unwrap),
    revoke: (token: unknown, verifyOptions?: unknown) => revoke(setUp, token, verifyOptions),
    revokeSubject: (subject: unknown) => revokeSubject(setUp, subject),
    traits,
  } as unknown as Revocable<Tokens>;
}
