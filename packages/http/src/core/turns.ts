// Makes a request's writes one at a time, and tells every `tokenAuth` of each.
import { orThrow, type Rejected } from "@tokenport/core-crypto";
import type { Found } from "../backend/backend.js";
import type { Edit } from "./edits.js";
import type { Cookie } from "./session-cookie.js";
import { LOGGED_OUT, type Visit } from "./visit.js";

/** Puts a cookie on the response. It is called in the same tick as the state changes, so the two never disagree. */
export type Send = (cookie: Cookie) => void;

/** What a write has come to. */
export interface Outcome {
  found: Found | Rejected;
  cookie: Cookie | undefined;
  /** Whether the session has ended, or a new one has started. */
  isNew: boolean;
  /** The edits that it has saved or made void. */
  settles: readonly Edit[];
  /** Work that is left for after the cookie is sent, since its failure must not keep the cookie back. */
  tidyUp?: (() => Promise<void>) | undefined;
}

export function commit<Request>(
  visit: Visit<Request>,
  outcome: Outcome,
  send: Send,
  isShortForm: boolean,
): Promise<unknown> | undefined {
  const { state, requestState } = visit;
  const { found, cookie, isNew, settles } = outcome;
  if (cookie) {
    send(cookie);
    state.written = cookie;
  }
  state.edits = state.edits.filter((edit) => !settles.includes(edit));
  if (isShortForm) requestState.lastAdmitted ??= visit;
  return visit.announce(found, isNew, isShortForm);
}

/** Makes a write once the request's earlier ones have settled. */
export function inTurn<Request>(
  visit: Visit<Request>,
  send: Send,
  isShortForm: boolean,
  write: () => Promise<Outcome | undefined>,
): Promise<void> {
  const { state } = visit;
  const { logouts, writing: earlier } = state;
  async function run(): Promise<void> {
    await earlier;
    try {
      const outcome = await write();
      if (!outcome) return;
      // A logout that has no record to delete takes effect at once, and may have done so while this write was signing.
      if (state.logouts !== logouts) orThrow(LOGGED_OUT);
      await commit(visit, outcome, send, isShortForm);
      if (outcome.tidyUp) await outcome.tidyUp();
    } finally {
      if (state.writing === turn) state.writing = undefined;
    }
  }
  const written = run();
  const turn = written.catch(() => {});
  state.writing = turn;
  // A promise of the caller's own, so that a failure which no one awaits is still reported.
  return written.then();
}
