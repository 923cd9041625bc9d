// Verifies a token with the store, and perhaps uses it up.
import {
  type Awaitable,
  after,
  isBytes,
  isRejected,
  isThenable,
  openToken,
  type Reading,
  type Rejected,
  type Result,
  randomBytes,
  type Stages,
  stagesOf,
  type Traits,
} from "@tokenport/core-crypto";
import { type Lookup, planLookup, revoked } from "./lookup.js";
import { type SetUp, subjectsOfRefused } from "./set-up.js";

/**
 * A random number by which a call knows that the entry is its own, even if the client sent the write twice, as after a
 * reconnect. It is never 0, which is what `revoke` writes.
 */
function newClaim(): number {
  return 1 + randomBytes(6).reduce((sum, byte) => sum * 256 + byte, 0);
}

/** What to ask the store about a token that `tokens` has opened. */
function planOwn(setUp: SetUp, token: unknown, { whole, result }: Reading): Lookup | Rejected {
  const { tokens, traits, loginTimeField } = setUp;
  const { payload } = whole;
  let forSubject = result;
  if (setUp.hasSubject && traits.payload === "bytes" && typeof payload !== "string" && !isBytes(payload)) {
    // `subject` is always given bytes, and URL values do not always encode back to the bytes that were signed.
    forSubject = tokens.tryVerify(token, undefined as never) as Result<unknown>;
    if (!forSubject.ok) return forSubject;
  }
  return planLookup(setUp, {
    token,
    verified: whole,
    verifier: traits,
    subjects: forSubject.ok ? setUp.subjectsOf(forSubject) : subjectsOfRefused(setUp, whole),
    // From the whole payload, since a schema may hide the login time, or make one up.
    loginTime: loginTimeField?.read(payload),
  });
}

export async function verify(
  setUp: SetUp,
  token: unknown,
  verifyOptions: unknown,
  usesUp: boolean,
): Promise<Result<unknown>> {
  const opening = openToken(setUp.tokens, token as string, verifyOptions as object);
  const reading = isThenable(opening) ? await opening : opening;
  if (isRejected(reading)) return reading;
  const { result } = reading;
  if (!result.ok) return result;
  const lookup = planOwn(setUp, token, reading);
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

/** The stages of the format inside, each followed by a look at the store. */
export function revocableStages(setUp: SetUp, tryVerify: unknown): Stages | undefined {
  const inner = stagesOf(setUp.tokens);
  if (!inner) return undefined;

  function findRevocation(token: string, reading: Reading): Awaitable<Rejected | undefined> {
    const lookup = planOwn(setUp, token, reading);
    if (isRejected(lookup)) return lookup;
    return after(setUp.openStore().get(lookup.keys) as Awaitable<readonly (number | null)[]>, lookup.judge);
  }

  return {
    tryVerify,
    preview: inner.preview,
    open: (token, verifyOptions) =>
      after(inner.open(token, verifyOptions), (reading) =>
        isRejected(reading)
          ? reading
          : after(findRevocation(token, reading), (failure) => failure ?? reading),
      ),
    recheck: (token, reading) =>
      after(inner.recheck(token, reading), (failure) => failure ?? findRevocation(token, reading)),
  };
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
