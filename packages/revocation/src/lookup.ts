// What to ask the store about an authentic token, and what the answer means.
import {
  expired,
  malformed,
  type Rejected,
  rejected,
  type Traits,
  type Verified,
} from "@tokenport/core-crypto";
import { cutOffKey, latest, postDateKey, tokenKey } from "./entries.js";
import { FOREVER, issueTime } from "./lifetimes.js";
import type { SetUp } from "./set-up.js";

/** How far a signer's clock may be ahead before we doubt a token's date. luci allows as much. */
const CLOCK_DRIFT = 30_000;

/** A token whose signature and own expiry are good. */
export interface Authentic {
  token: unknown;
  verified: Verified<unknown>;
  /** Describes the instance that verified it. */
  verifier: Traits;
  subjects: readonly string[];
  /** From `loginTimeField`, if the payload has that. */
  loginTime: number | undefined;
}

export interface Lookup {
  /** The token's key, then each subject's cut-off, then perhaps each subject's post-date. */
  readonly keys: readonly [string, ...string[]];
  /** Gives the reason to reject the token, if there is one. Call it once the store has answered. */
  judge(values: readonly (number | null)[]): Rejected | undefined;
}

export function revoked(): Rejected {
  return rejected("revoked", "the token is revoked or used up");
}

export function planLookup(setUp: SetUp, authentic: Authentic): Lookup | Rejected {
  const { loginTimeField, lifetimes } = setUp;
  const { token, verified, verifier, subjects, loginTime } = authentic;
  const { tolerance = 0 } = verifier;
  if (Number.isNaN(loginTime)) return malformed("its login time (loginTimeField) is not Unix milliseconds");
  const startedAt = loginTime ?? (subjects.length > 0 ? issueTime(verified, verifier) : FOREVER);
  if (startedAt === undefined)
    return rejected("revoked", "the token has no expiry, so no logout could end it");

  // A logout is kept for `maxAge`. So a token ends at that age, even if it carries a later expiry, as luci's may.
  const { expiresAt: ownExpiry = FOREVER } = verified;
  const expiresAt = Math.min(
    ownExpiry,
    startedAt + lifetimes.maxAge + (setUp.traits.tolerance ?? 0) - tolerance,
  );
  const isCutShort = expiresAt < ownExpiry;
  const step = isCutShort && loginTime !== undefined ? 1 : (verifier.timeStep ?? 1000);
  const isOver = (): boolean => verifier.now() >= expiresAt + tolerance + step;
  const limit = loginTimeField ? "maxSessionAge" : "the lifetime given to withRevocation";
  if (isCutShort && isOver()) return { ...expired(expiresAt), message: `the token is older than ${limit}` };

  // A logout ends only what was issued before it, and so would miss a token that is dated in the future. Such a token
  // is refused, unless our own `sign` dated it ahead and stored that date, which a logout then covers.
  const isAhead =
    (loginTime !== undefined || !verifier.hasIssuedAt) &&
    startedAt > verifier.now() + tolerance + CLOCK_DRIFT;
  const postDateKeys = isAhead ? subjects.map(postDateKey) : [];
  // A session that has no login time counts as older than any logout.
  const comparedTime = loginTimeField ? (loginTime ?? 0) : startedAt;

  return {
    keys: [tokenKey(token), ...subjects.map(cutOffKey), ...postDateKeys],
    judge(values) {
      const postDatesAt = 1 + subjects.length;
      if (values[0] !== null || comparedTime <= latest(values, 1, postDatesAt)) return revoked();
      if (postDateKeys.length > 0 && startedAt > latest(values, postDatesAt)) {
        const reason =
          loginTime === undefined
            ? "the token lives longer than the lifetime given to withRevocation"
            : "the login time (loginTimeField) is in the future; it must be Unix milliseconds";
        return rejected("not-yet-valid", reason);
      }
      // The token may have expired while the store was answering. Its entries may then be gone, and their absence proves nothing.
      return isOver() ? expired(expiresAt) : undefined;
    },
  };
}
