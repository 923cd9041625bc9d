// Ends one token, or all of a subject's.
import { isThenable, orThrow } from "@tokenport/core-crypto";
import { cutOffKey, latest, postDateKey, tokenKey } from "./entries.js";
import type { SetUp } from "./set-up.js";
import { hashSubject } from "./subjects.js";

/** Two rounds are usual. The limit keeps a stream of logins from holding a logout up. */
const MOST_ROUNDS = 6;
const LONGEST_LEAD = 1000;

export async function revoke(setUp: SetUp, token: unknown, verifyOptions: unknown): Promise<void> {
  const { tokens, traits, lifetimes } = setUp;
  const verdict = tokens.tryVerify(token, verifyOptions as never);
  const result = isThenable(verdict) ? await verdict : verdict;
  if (!result.ok && result.code === "revoked") return;
  // Any other failure is thrown: with the wrong state or email, a live token would seem to have been ended.
  const ttl =
    !result.ok && result.code === "expired"
      ? lifetimes.expiredTokenTtl(result.expiresAt ?? traits.now())
      : lifetimes.tokenTtl(orThrow(result));
  if (ttl !== undefined) await setUp.openStore().raise(tokenKey(token), 0, ttl);
}

/**
 * While the cut-off is on its way to the store, a renewal can still turn an old token into one that is dated after the
 * cut-off. So we raise the cut-off until it covers the moment when the store received it, and every token that `sign`
 * has dated ahead.
 */
export async function revokeSubject(setUp: SetUp, name: unknown): Promise<void> {
  if (!setUp.hasSubject)
    throw new TypeError("revokeSubject needs the option subject, which says whose a token is");
  const { traits } = setUp;
  const subject = hashSubject("the subject", name);
  const store = setUp.openStore();
  const { tolerance = 0 } = traits;
  let postDate = 0;
  let lead = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const sent = traits.now();
    // The tolerance covers a token that was signed on a machine whose clock is ahead.
    const time = Math.max(sent + tolerance + lead, postDate);
    await store.raise(cutOffKey(subject), time, time - sent + setUp.logoutTtl());
    const arrived = traits.now();
    postDate = Math.max(postDate, latest(await store.get([postDateKey(subject)])));
    if (Math.max(arrived + tolerance, postDate) <= time) return;
    lead = Math.min(2 * Math.max(lead, arrived - sent), LONGEST_LEAD);
  }
}
