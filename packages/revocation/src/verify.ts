// Verifies a token with the store, and perhaps uses it up.
import {
  isBytes,
  isRejected,
  isThenable,
  type Rejected,
  type Result,
  randomBytes,
  type Traits,
  type Verified,
} from "@tokenport/core-crypto";
import { type Authentic, planLookup, revoked } from "./lookup.js";
import type { SetUp } from "./set-up.js";

/** Tells this call's entry from any other's, even if the client sends it again after a reconnect. Never 0. */
function newClaim(): number {
  return 1 + randomBytes(6).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** Reads the subjects and the login time of a token that `tokens` has verified. */
function readOwn(setUp: SetUp, token: unknown, verified: Verified<unknown>): Authentic | Rejected {
  const { tokens, traits, loginTimeField } = setUp;
  const { payload } = verified;
  let forSubject = verified;
  if (setUp.hasSubject && traits.payload === "bytes" && typeof payload !== "string" && !isBytes(payload)) {
    // Values do not always encode back to the bytes that `subject` is promised.
    const asBytes = tokens.tryVerify(token, undefined as never) as Result<unknown>;
    if (!asBytes.ok) return asBytes;
    forSubject = asBytes;
  }
  // A schema may hide the login time, or make one up.
  const whole = loginTimeField && (traits.verifyWhole?.(token as string) as Result<unknown> | undefined);
  if (whole && !whole.ok) return whole;
  const loginTime = loginTimeField?.read((whole ?? verified).payload);
  return { token, verified, verifier: traits, subjects: setUp.subjectsOf(forSubject), loginTime };
}

export async function verify(
  setUp: SetUp,
  token: unknown,
  verifyOptions: unknown,
  usesUp: boolean,
): Promise<Result<unknown>> {
  const verdict = setUp.tokens.tryVerify(token, verifyOptions as never);
  const result = isThenable(verdict) ? await verdict : verdict;
  if (!result.ok) return result;
  const authentic = readOwn(setUp, token, result);
  const lookup = isRejected(authentic) ? authentic : planLookup(setUp, authentic);
  if (isRejected(lookup)) return lookup;

  const store = setUp.openStore();
  const answer = store.get(lookup.keys);
  const values = isThenable(answer) ? await answer : answer;
  const failure = lookup.judge(values);
  if (failure || !usesUp) return failure ?? result;

  const claim = newClaim();
  if ((await store.add(lookup.keys[0], claim, setUp.lifetimes.tokenTtl(result))) !== claim) return revoked();
  // Judged again: had the token expired meanwhile, an earlier use's entry might have gone with it.
  return lookup.judge(values) ?? result;
}

/** For a verifier in the middleware's `accept`: tells whether one of its tokens has been ended. */
export function revocationFor(
  setUp: SetUp,
  verifier: Traits,
): ReturnType<NonNullable<Traits["revocationFor"]>> {
  const { lifetimes, loginTimeField } = setUp;
  lifetimes.checkCovers(verifier);

  return async (token, verified) => {
    const loginTime = loginTimeField?.read(verified.payload);
    const lookup = planLookup(setUp, {
      token,
      verified,
      verifier,
      subjects: setUp.subjectsOf(verified),
      loginTime,
    });
    if (isRejected(lookup) || lookup.judge(await setUp.openStore().get(lookup.keys))) return true;
    return lifetimes.mayOutlastEntry(verified, verifier);
  };
}
