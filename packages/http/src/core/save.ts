// `session.save`: writes the edits that a request has gathered.
import { isRecord, isRejected, isTokenError, orThrow, type Rejected } from "@tokenport/core-crypto";
import { type Found, type Plan, requireLogin } from "../backend/backend.js";
import type { Edit } from "./edits.js";
import { isCookie } from "./source.js";
import { inTurn, type Send } from "./turns.js";
import type { Visit } from "./visit.js";
import { bindNew, change, cookieOf, endSession, recordsEnder } from "./writes.js";

/** The session that `auth.session` builds on. A token that holds no object of fields counts as none. */
export function sessionIn(found: Found | Rejected | undefined): Found | undefined {
  return found && !isRejected(found) && isRecord(found.whole.payload) ? found : undefined;
}

/** Gives a payload with these edits made. */
export type Drafter = (payload: unknown, edits: readonly Edit[]) => unknown;

function planFor<Request>(visit: Visit<Request>, from: Found, edits: readonly Edit[], draft: Drafter): Plan {
  const { setUp, state } = visit;
  const login = edits.findLast(({ intent }) => intent === "login");
  // A new id can reach the client only in a cookie.
  const usual = isCookie(from) ? "any" : "same-login";
  const intent = login ? "login" : edits.some((edit) => edit.intent === "new-id") ? "new-id" : usual;
  // A guard's renewal is the safer one, since it looks at the session again as the response leaves.
  const isDue = isCookie(from) && !state.isRenewing && setUp.renewal?.isDue(from) === true;
  return {
    intent,
    change: (payload) => draft(payload, edits),
    signOptions: login?.signOptions,
    renewsToken: isDue || from.former !== undefined,
    changesOtherLogin: (before, after) =>
      state.readers.some((other) => other !== visit && other.admits(before) !== other.admits(after)),
  };
}

/** Saves edits that hold no logout. They start a new session if `from` is absent. */
async function saveEdits<Request>(
  visit: Visit<Request>,
  from: Found | undefined,
  edits: readonly Edit[],
  draft: Drafter,
) {
  const { setUp } = visit;
  const login = edits.findLast(({ intent }) => intent === "login");
  if (from) {
    const plan = planFor(visit, from, edits, draft);
    try {
      const issued = await change(visit, from, plan);
      const isSent = !setUp.backend.isStored || issued.isNew || plan.renewsToken;
      return { issued, isSent, hasMoved: setUp.backend.isStored && !from.former };
    } catch (error) {
      // A login does not depend on the session before it. It only loses that one's fields.
      if (!login || !isTokenError(error)) throw error;
    }
  }
  setUp.cookieFor("save");
  const binding = await bindNew(visit, login?.signOptions);
  return { issued: await setUp.backend.start(draft({}, edits), binding, login?.signOptions), isSent: true };
}

export function save<Request>(visit: Visit<Request>, draft: Drafter, send: Send): Promise<void> {
  return inTurn(visit, send, false, async () => {
    const settles = visit.state.edits;
    if (settles.length === 0) return undefined;
    const lastLogout = settles.findLastIndex(({ intent }) => intent === "logout");
    const edits = lastLogout < 0 ? settles : settles.slice(lastLogout + 1);
    if (edits.length === 0) return endSession(visit, settles);

    const isLogin = edits.some(({ intent }) => intent === "login");
    const found = lastLogout < 0 ? await visit.current() : undefined;
    // With an origin, the request had a session, and a later look has found that it ended.
    if (found && visit.origin && !isLogin) orThrow(found);
    const from = sessionIn(found);
    const { issued, isSent, hasMoved } = await saveEdits(visit, from, edits, draft);
    if (isLogin || isRejected(issued.found)) requireLogin(issued.found);
    const cookie = isSent ? cookieOf(visit.setUp, "save", issued) : undefined;
    const outcome = { found: issued.found, cookie, isNew: issued.isNew, settles };
    if (!issued.isNew) return outcome;
    // Once a record has moved, its old id is dead, and only the new cookie keeps the user logged in.
    if (hasMoved) return { ...outcome, tidyUp: recordsEnder(visit, from?.token) };
    await recordsEnder(visit)?.();
    return outcome;
  });
}
