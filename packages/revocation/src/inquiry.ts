// What to ask the store about an authentic token, and what the answer means.
import { expired, type Rejected, rejected, type Traits, type Verified } from "@tokenport/core-crypto";
import { cutOffKey, latest, postDateKey } from "./entries.js";
import { FOREVER, issueTime } from "./lifetimes.js";

/** How far a signer's clock may be ahead before we doubt a token's lifetime. luci allows as much. */
const CLOCK_DRIFT = 30_000;

export interface Inquiry {
  /** The token's key, then each subject's cut-off, then perhaps each subject's post-date. */
  readonly keys: readonly [string, ...string[]];
  readonly subjectCount: number;
  readonly issuedAt: number;
  readonly expiresAt: number;
  /** From this time on the entries may be gone, so their absence proves nothing. */
  readonly end: number;
}

export function revoked(): Rejected {
  return rejected("revoked", "the token is revoked or used up");
}

/** `source` describes the verifier that took the token. A subject's entry covers tokens up to the age `reach`. */
export function inquire(
  key: string,
  subjects: readonly string[],
  verified: Verified<unknown>,
  source: Traits,
  reach: number,
): Inquiry | Rejected {
  const { tolerance = 0, timeStep = 1000 } = source;
  const keys: [string, ...string[]] = [key];
  let { expiresAt = FOREVER } = verified;
  const issuedAt = subjects.length > 0 ? issueTime(verified, source) : FOREVER;
  if (issuedAt === undefined)
    return rejected("revoked", "the token has no expiry, so no logout could end it");

  for (const subject of subjects) keys.push(cutOffKey(subject));
  // A luci token may carry a longer life of its own, and must not outlast its subject's entry.
  if (issuedAt + reach - tolerance < expiresAt) {
    expiresAt = issuedAt + reach - tolerance;
    if (source.now() >= expiresAt + tolerance + timeStep)
      return {
        ...expired(expiresAt),
        message: "the token is older than the lifetime given to withRevocation",
      };
  }
  // An expiry this far off is from a signer with a longer lifetime, unless our own `sign` dated it so.
  if (subjects.length > 0 && !source.hasIssuedAt && issuedAt > source.now() + tolerance + CLOCK_DRIFT) {
    for (const subject of subjects) keys.push(postDateKey(subject));
  }
  return { keys, subjectCount: subjects.length, issuedAt, expiresAt, end: expiresAt + tolerance + timeStep };
}

/** Gives the reason to reject the token, if there is one. `now` is the time after the store answered. */
export function judge(
  inquiry: Inquiry,
  values: readonly (number | null)[],
  now: number,
): Rejected | undefined {
  const postDatesAt = 1 + inquiry.subjectCount;
  if (values[0] !== null || inquiry.issuedAt <= latest(values, 1, postDatesAt)) return revoked();
  if (values.length > postDatesAt && inquiry.issuedAt > latest(values, postDatesAt))
    return rejected("not-yet-valid", "the token lives longer than the lifetime given to withRevocation");
  return now >= inquiry.end ? expired(inquiry.expiresAt) : undefined;
}
