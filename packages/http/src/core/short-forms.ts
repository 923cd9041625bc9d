// `auth.login`, `auth.update` and `auth.logout`, each of which makes one change and saves it.
import { isRecord, orThrow, typeName } from "@tokenport/core-crypto";
import { type Plan, resultOf } from "../backend/backend.js";
import { type Awaitable, after } from "./awaitable.js";
import { scopeOf } from "./session-cookie.js";
import { isCookie } from "./source.js";
import { commit, inTurn, type Send } from "./turns.js";
import { LOGGED_OUT, type Visit } from "./visit.js";
import { bindNew, change, cookieOf, endSession, readLoginOptions, recordsEnder } from "./writes.js";

export async function login<Request>(
  visit: Visit<Request>,
  payload: unknown,
  signOptions: unknown,
  send: Send,
): Promise<void> {
  const { setUp, state } = visit;
  const given = readLoginOptions(setUp, signOptions);
  const settles = state.edits;
  return inTurn(visit, send, true, async () => {
    const { token, life, found } = await setUp.backend.start(payload, await bindNew(visit, given), given);
    // `login` signs whatever it is given, so a `maxAge` function is asked even if the schema refuses that.
    const result = resultOf(found);
    const cookie = setUp.cookieFor("login").holding(token, life, result.ok ? result : { payload });
    // Last, so that a login which fails logs no one out.
    await recordsEnder(visit)?.();
    return { found, cookie, isNew: true, settles };
  });
}

export async function update<Request>(visit: Visit<Request>, changes: unknown, send: Send): Promise<void> {
  const { setUp } = visit;
  if (!setUp.backend.isStored) setUp.cookieFor("update");
  if (!isRecord(changes))
    throw new TypeError(`update takes an object of the fields to change, not ${typeName(changes)}`);
  return inTurn(visit, send, true, async () => {
    const from = orThrow(await visit.current());
    orThrow(from.result);
    const renewsToken = isCookie(from);
    const plan: Plan = {
      intent: "same-login",
      change: (payload) => setUp.fields.change(payload, changes),
      changes,
      renewsToken,
    };
    const issued = await change(visit, from, plan);
    const cookie = renewsToken ? cookieOf(setUp, "update", issued) : undefined;
    return { found: issued.found, cookie, isNew: false, settles: [] };
  });
}

/** At once if there is no record to delete, since callers need not await that. */
export function logout<Request>(visit: Visit<Request>, send: Send): Awaitable<void> {
  const { setUp, state } = visit;
  const cookie = setUp.cookieFor("logout").cleared;
  const { edits: settles, written } = state;
  // This clears an old cookie of another path or domain, and the session that the request has written lives on.
  if (written?.value && scopeOf(written) !== scopeOf(cookie))
    return after(recordsEnder(visit, written.value)?.(), () => send(cookie));
  if (setUp.backend.end) return inTurn(visit, send, true, () => endSession(visit, settles));
  state.logouts++;
  commit(visit, { found: LOGGED_OUT, cookie, isNew: true, settles }, send, true);
}
