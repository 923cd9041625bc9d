// Ends a subject's tokens.
import type { Traits } from "@tokenport/core-crypto";
import { cutOffKey, latest, postDateKey } from "./entries.js";
import type { Store } from "./store.js";

/** Two rounds are usual. The limit keeps a stream of logins from holding a logout up. */
const MOST_ROUNDS = 6;
const LONGEST_LEAD = 1000;

/**
 * Until a cut-off has reached the store, a renewal can still turn an old token into one that is dated
 * after it. So it is raised until it covers the moment of its own arrival, and every post-dated token.
 */
export async function cutOff(store: Store, subject: string, traits: Traits, ttl: number): Promise<void> {
  const { tolerance = 0 } = traits;
  let postDate = 0;
  let lead = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const sent = traits.now();
    // The tolerance covers a token that was signed on a machine whose clock is ahead.
    const time = Math.max(sent + tolerance + lead, postDate);
    await store.raise(cutOffKey(subject), time, time - sent + ttl);
    const arrived = traits.now();
    postDate = Math.max(postDate, latest(await store.get([postDateKey(subject)])));
    if (Math.max(arrived + tolerance, postDate) <= time) return;
    lead = Math.min(2 * Math.max(lead, arrived - sent), LONGEST_LEAD);
  }
}
