// The steps that `session.save` shares with its short forms.
import { checkOptions, isTokenError, malformed, orThrow, rejected } from "@tokenport/core-crypto";
import { type Found, type Issued, type Plan, resultOf } from "../backend/backend.js";
import type { Binding } from "../backend/verify-options.js";
import type { SignOptions } from "../options.js";
import type { Edit } from "./edits.js";
import type { Cookie } from "./session-cookie.js";
import type { SetUp } from "./set-up.js";
import { isCookie } from "./source.js";
import type { Outcome } from "./turns.js";
import { LOGGED_OUT, type Visit } from "./visit.js";

/**
 * Gives a step that deletes every record that the request came with or has made so far, so that an id which someone
 * planted is worthless. There is none if sessions are not kept in a store.
 */
export function recordsEnder<Request>(
  { setUp, request, state }: Visit<Request>,
  except?: string,
): (() => Promise<void>) | undefined {
  const { end } = setUp.backend;
  if (!end) return undefined;
  const tokens = new Set([...setUp.find(request).map(({ token }) => token), state.written?.value]);
  return async () =>
    void (await Promise.all([...tokens].map((token) => token && token !== except && end(token))));
}

export function cookieOf<Request>(
  setUp: SetUp<Request>,
  caller: string,
  { token, life, found }: Issued,
): Cookie {
  const result = resultOf(found);
  return setUp.cookieFor(caller).holding(token, life, result.ok ? result : undefined);
}

export function readLoginOptions<Request>(
  { traits, renewal, cookieFor }: SetUp<Request>,
  chosen: unknown,
): SignOptions {
  cookieFor("login");
  // JavaScript callers write `remember && { ttl }` or `null` for no options.
  const given: SignOptions = chosen || {};
  checkOptions("login", given, ["ttl", "state", ...traits.signOptions]);
  renewal?.checkLogin(given.ttl);
  return given;
}

/** A new token needs the request's `verifyOptions` only for its `state`. For any other, they serve to read it back. */
export async function bindNew<Request>(
  { setUp, request }: Visit<Request>,
  given: SignOptions | undefined,
): Promise<Binding> {
  try {
    return await setUp.bind(request);
  } catch (error) {
    if (setUp.traits.signOptions.includes("state") && given?.state === undefined) throw error;
    return {};
  }
}

/** Throws if a signed session has ended, by its first token or by the one that an earlier write of this request gave it. */
async function confirm<Request>(visit: Visit<Request>, from: Found, origin: Found): Promise<void> {
  orThrow((await visit.recheck(origin)) ?? from);
  if (from !== origin && from.token === visit.state.written?.value)
    orThrow(await visit.setUp.backend.open(from, from.binding, visit.request as never));
}

/** Writes a session that exists, unless it has ended since the request read it. */
export async function change<Request>(visit: Visit<Request>, from: Found, plan: Plan): Promise<Issued> {
  const { backend } = visit.setUp;
  const origin = visit.origin ?? from;
  // Only a cookie may lead to a cookie. Otherwise a one-time token from a URL could be traded for a lasting one.
  if (!isCookie(from) && !(backend.isStored && !from.former && plan.intent === "same-login"))
    orThrow(malformed("to be changed in this way, the token must come in the cookie"));
  try {
    if (backend.isStored) orThrow((await visit.askIsRevoked(origin)) ?? from);
    const issued = await backend.save(from, plan);
    // The new token exists before the old one is checked again. So a logout either is seen by that check, or comes
    // after the new token's issue time, where a revocation by time ends both.
    if (!backend.isStored) await confirm(visit, from, origin);
    return issued;
  } catch (error) {
    // Now that we know that the session has ended, its values must no longer be shown.
    if (isTokenError(error) && visit.found === from)
      await visit.announce(rejected(error.code, error.message), false, true);
    throw error;
  }
}

export async function endSession<Request>(visit: Visit<Request>, settles: readonly Edit[]): Promise<Outcome> {
  const cookie = visit.setUp.cookieFor("logout").cleared;
  await recordsEnder(visit)?.();
  return { found: LOGGED_OUT, cookie, isNew: true, settles };
}
