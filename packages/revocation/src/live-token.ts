// Signs a token that is not revoked already.
//
// Most formats give one payload the same token for a whole second. So a login just after a logout would get the very
// token that was revoked, and to accept that would be to accept a stolen copy too. Instead, we date the new token one
// step later, which in those formats is a second.
import type { Result, Traits } from "@tokenport/core-crypto";
import { cutOffKey, latest, postDateKey, tokenKey } from "./entries.js";
import { type Store, StoreError } from "./store.js";

/** Post-dating lengthens a token's life, so a wrong clock or a wrong entry must not do so without limit. */
const FURTHEST_AHEAD = 3_600_000;

export interface Signing {
  /** Signs the payload with the clock reading `time`. */
  signAt(time: number): string | Promise<string>;
  /** Verifies a new token, without the store. */
  readBack(token: string): Promise<Result<unknown>>;
  /** The subjects of a token that was signed with the clock's own reading, `time`. */
  subjectsOf(token: string, time: number): Promise<string[]>;
  /** The clock, and how a token records the time that a logout is compared with. */
  dating: Traits;
  logoutTtl: number;
}

/** The issue time that a token signed at `time` will show, and the first time of signing that shows a later one. */
function datesAt(time: number, { hasIssuedAt, lifetime = 0, timeStep = 1000 }: Traits): [number, number] {
  // A format rounds down the time that it records. If that is the expiry, the issue time is rounded through it.
  const offset = hasIssuedAt ? 0 : lifetime;
  const issuedAt = Math.floor((time + offset) / timeStep) * timeStep - offset;
  return [issuedAt, issuedAt + timeStep];
}

/** Finds a step whose token is not revoked, given that step 0's is. Revoked steps are consecutive, so this is a binary search. */
async function findFreeStep(isUsed: (step: number) => Promise<boolean>): Promise<number> {
  let [used, free] = [0, 1];
  while (await isUsed(free)) [used, free] = [free, 2 * free];
  while (free - used > 1) {
    const middle = Math.floor((used + free) / 2);
    if (await isUsed(middle)) used = middle;
    else free = middle;
  }
  return free;
}

export async function signLiveToken(store: Store, signing: Signing): Promise<string> {
  const { dating: traits, readBack } = signing;
  const { tolerance = 0, timeStep = 1000 } = traits;
  const now = traits.now();
  const first = await signing.signAt(now);
  const subjects = await signing.subjectsOf(first, now);
  const values = await store.get([tokenKey(first), ...subjects.map(cutOffKey)]);
  const cutOff = latest(values, 1);
  if (values[0] === null && datesAt(now, traits)[0] > cutOff) return first;

  const [, start] = datesAt(Math.max(now, cutOff), traits);
  const tried: Record<number, string> = {};
  async function isUsed(step: number): Promise<boolean> {
    const time = start + step * timeStep;
    if (time > now + tolerance + FURTHEST_AHEAD)
      throw new StoreError("the store revokes this token for over an hour to come; is a clock wrong?");
    const token = await signing.signAt(time);
    if (token === first && time >= now + timeStep) {
      throw new TypeError(
        "this payload's one token is revoked or used up; put a random id in the payload, or sign with a ttl",
      );
    }
    tried[step] = token;
    return (await store.get([tokenKey(token)]))[0] !== null;
  }
  const step = (await isUsed(0)) ? await findFreeStep(isUsed) : 0;
  const token = tried[step] as string;
  // luci refuses a token from more than 30 seconds ahead.
  if (!(await readBack(token)).ok && (await readBack(first)).ok)
    throw new StoreError(
      "the logout is dated so far ahead that a later token would not verify; is a clock wrong?",
    );

  // A logout ends what was issued until now, and would miss a token that is dated ahead. So we store that date for it.
  const issuedAt = start + step * timeStep;
  const ttl = issuedAt - now + signing.logoutTtl;
  await Promise.all(subjects.map(async (subject) => store.raise(postDateKey(subject), issuedAt, ttl)));
  return token;
}
