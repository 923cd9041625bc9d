// Makes the next cookie of a session that goes on: for a renewal, or with changes for `update`.
import { type Changes, changeFields, type Saved, unwrap } from "@tokenport/core-crypto";
import type { Format } from "../format-types.js";
import type { Cookie, SessionCookie } from "./session-cookie.js";
import { type Match, withLoginOf } from "./verifiers.js";
import { isTypeError } from "./verify-options.js";

/** `verified` is the new token as `tokens` reads it. */
export interface Successor extends Saved {
  cookie: Cookie;
}

export type MakeSuccessor = <Request>(match: Match<Request>, changes?: Changes) => Promise<Successor>;

export function successorMaker(tokens: Format<unknown>, cookie: SessionCookie): MakeSuccessor {
  const { traits } = tokens;

  /** With no lifetime to give, keep the old expiry, or an expiring session would become an endless one. */
  function keptExpiry(expiresAt: number | undefined): { ttl?: string } {
    if (cookie.lifetime !== undefined || expiresAt === undefined || !traits.signOptions.includes("ttl"))
      return {};
    return { ttl: `${Math.max(1, expiresAt - traits.now())}ms` };
  }

  async function sign<Request>(
    previous: unknown,
    match: Match<Request>,
    changes?: Changes,
  ): Promise<Successor> {
    const payload = changes ? changeFields(traits, previous, changes) : previous;
    const options = cookie.signOptions(match.mainBinding, keptExpiry(match.verified.expiresAt));
    const token = await (traits.signAgain?.(payload, previous, options) ??
      tokens.sign(payload, options as never));
    // A cookie that we would not take back, as one that the schema refuses, would log the user out.
    const result = await tokens.tryVerify(token, match.mainBinding as never);
    if (!result.ok && result.code === "malformed")
      throw new TypeError(`the new session would be refused: ${result.message}`);
    const verified = unwrap(result);
    return { token, verified, cookie: cookie.forNew(token, verified.payload, options) };
  }

  /** For a token of a verifier in `accept`. */
  async function migrate<Request>(match: Match<Request>, changes?: Changes): Promise<Successor> {
    const { step, presented, verified } = match;
    const { verifyWhole } = step.tokens.traits;
    // Fields that a schema hides are carried over only where a schema goes on hiding them.
    if (!step.convert && verifyWhole && traits.verifyWhole) {
      const whole = await withLoginOf(tokens, match, unwrap(await verifyWhole(presented.token)).payload);
      const made = await sign(whole, match).catch((error) => {
        // The old format's schema may be what turns its payload into one that the new format takes.
        if (!isTypeError(error)) throw error;
      });
      if (made) return changes ? sign(whole, match, changes) : made;
    }
    return sign(await withLoginOf(tokens, match, verified.payload), match, changes);
  }

  return async (match, changes) => {
    const { step, presented, verified } = match;
    const { records, verifyWhole } = traits;
    if (step.tokens !== tokens || step.convert) return migrate(match, changes);
    if (!records) {
      const whole = verifyWhole ? unwrap(await verifyWhole(presented.token)) : verified;
      return sign(whole.payload, match, changes);
    }
    const saved = await (changes
      ? records.update(presented.token, changes)
      : records.extend(presented.token));
    return { ...saved, cookie: cookie.forExisting(saved.token, saved.verified) };
  };
}
