// `login`, `update` and `logout`: what a handler does to its request's session.
import {
  type Changes,
  checkOptions,
  isRecord,
  malformed,
  orThrow,
  type Rejected,
  rejected,
  typeName,
} from "@tokenport/core-crypto";
import type { Format } from "../format-types.js";
import type { SignOptions } from "../options.js";
import type { Awaitable } from "./awaitable.js";
import type { Renewal } from "./renewal.js";
import type { Cookie, SessionCookie } from "./session-cookie.js";
import { isCookie, type Presented } from "./source.js";
import type { MakeSuccessor, Successor } from "./successor.js";
import type { Match, Verifiers } from "./verifiers.js";

/** `scope` is an object that stands for the request, where a framework makes `request` anew for each call. */
export interface SessionWrites<Request> {
  login(request: Request, payload: unknown, signOptions?: object, scope?: object): Promise<Cookie>;
  /** `admitted` is what the guard found, if it has run. */
  update(request: Request, changes: unknown, admitted?: Match<Request>, scope?: object): Promise<Successor>;
  /** At once, unless there is a record to delete. */
  logout(request: Request | undefined, scope?: object): Awaitable<Cookie>;
  /** Whether any of these was called. A renewal must not undo it. */
  wasWritten(scope: object): boolean;
}

interface Parts<Request> {
  tokens: Format<unknown>;
  cookie: SessionCookie;
  verifiers: Verifiers<Request>;
  renewal: Renewal<Request> | undefined;
  makeSuccessor: MakeSuccessor;
  find(request: Request): Presented[];
}

/** What one request has done so far. */
interface History<Request> {
  /** Settles when the calls so far have, so that each builds on the one before. */
  done: Promise<unknown>;
  /** After a login, its token. After a logout, `null`. */
  replacement?: string | null;
  /** After an update: the token that it started from, and the one that it made. */
  updated?: { first: Match<Request>; latest: Match<Request> } | undefined;
}

const LOGGED_OUT = rejected("revoked", "this request has logged out");

export function sessionWrites<Request extends object>(parts: Parts<Request>): SessionWrites<Request> {
  const { tokens, cookie, verifiers, renewal, makeSuccessor, find } = parts;
  const stores = [verifiers.main, ...verifiers.accepted].flatMap((step) => step.tokens.traits.records ?? []);
  const histories = new WeakMap<object, History<Request>>();

  function historyOf(scope: object): History<Request> {
    const history = histories.get(scope) ?? { done: Promise.resolve() };
    histories.set(scope, history);
    return history;
  }

  function inTurn<T>(scope: object, write: (history: History<Request>) => Promise<T>): Promise<T> {
    const history = historyOf(scope);
    const written = history.done.then(() => write(history));
    history.done = written.catch(() => {});
    return written;
  }

  /** Deletes every record that the request came with or has made, so that a planted id is worthless. */
  async function deleteRecords(request: Request, { replacement, updated }: History<Request>): Promise<void> {
    const named = [...find(request).map(({ token }) => token), replacement, updated?.latest.presented.token];
    const distinct = [...new Set(named)].filter((token) => typeof token === "string");
    await Promise.all(stores.flatMap((records) => distinct.map((token) => records.revoke(token))));
  }

  function replace(history: History<Request>, token: string | null): void {
    history.replacement = token;
    history.updated = undefined;
  }

  /** The session that a request's first update starts from. */
  function findSession(
    request: Request,
    { replacement }: History<Request>,
    admitted: Match<Request> | undefined,
  ): Awaitable<Match<Request> | Rejected> {
    if (replacement === null) return LOGGED_OUT;
    if (replacement !== undefined)
      return verifiers.judge([{ token: replacement, cameIn: "cookie" }], request);
    const presented = find(request);
    if (presented.length === 0) return malformed("the request has none");
    return admitted ?? verifiers.judge(presented, request);
  }

  async function update(
    request: Request,
    changes: Changes,
    history: History<Request>,
    admitted?: Match<Request>,
  ) {
    const first = history.updated?.first ?? orThrow(await findSession(request, history, admitted));
    const latest = history.updated?.latest ?? first;
    // Or a token for one call, as in a link, would turn into a cookie.
    if (!isCookie(first.presented)) orThrow(malformed("update needs the token to come in the cookie"));

    // A new token is made before the old one is checked again, as in a renewal. A record checks itself as it changes.
    const isRecordKept = first.step.tokens === tokens && tokens.traits.records !== undefined;
    if (isRecordKept) orThrow((await verifiers.findRevocation(first, request)) ?? first);
    const made = await makeSuccessor(latest, changes);
    if (!isRecordKept) orThrow((await verifiers.recheck(first, request)) ?? first);
    if (history.replacement === null) orThrow(LOGGED_OUT);

    const presented: Presented = { token: made.token, cameIn: "cookie" };
    history.updated = {
      first,
      latest: { ...first, step: verifiers.main, presented, verified: made.verified },
    };
    return made;
  }

  return {
    wasWritten: (scope) => histories.has(scope),

    async login(request, payload, chosen, scope = request ?? {}) {
      // JavaScript callers write `remember && { ttl }` or `null` for no options.
      const given: SignOptions = chosen || {};
      checkOptions("login", given, ["ttl", "state", ...tokens.traits.signOptions]);
      renewal?.checkLogin(given.ttl);
      return inTurn(scope, async (history) => {
        const isBound = tokens.traits.signOptions.includes("state") && given.state === undefined;
        const options = cookie.signOptions(isBound ? await verifiers.bindMain(request) : {}, given);
        const token = await tokens.sign(payload, options as never);
        const made = cookie.forNew(token, payload, options);
        // Last, so that a login which fails logs no one out.
        if (stores.length > 0) await deleteRecords(request, history);
        replace(history, token);
        return made;
      });
    },

    async update(request, changes, admitted, scope = request) {
      if (!isRecord(changes))
        throw new TypeError(`update takes an object of the fields to change, not ${typeName(changes)}`);
      return inTurn(scope, (history) => update(request, changes, history, admitted));
    },

    logout(request, scope = request) {
      if (stores.length === 0) {
        if (scope) replace(historyOf(scope), null);
        return cookie.cleared;
      }
      if (!request || !scope) throw new TypeError("logout needs the request, to delete its session's record");
      return inTurn(scope, async (history) => {
        await deleteRecords(request, history);
        replace(history, null);
        return cookie.cleared;
      });
    },
  };
}
