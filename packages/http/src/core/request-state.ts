// What a request has done with its cookies. Every `tokenAuth` shares it, so that none can undo another's write.
import type { Verified } from "@tokenport/core-crypto";
import type { Edit } from "./edits.js";
import type { Cookie } from "./session-cookie.js";

/** What `auth.token` and `auth.rawToken` give. */
export interface Shown {
  token: Verified<unknown> | undefined;
  rawToken: string | undefined;
}

/** One `tokenAuth`'s view of a cookie. */
export interface Reader {
  readonly setUp: object;
  /** Absent until this `tokenAuth` has admitted the request, or read or written its session. */
  shown: Shown | undefined;
  /** Whether its schema takes this payload for a login. */
  admits(payload: unknown): boolean;
  /** Called after another reader's write. `isNew` is set if that ended the session or started one. */
  refresh(isNew: boolean, keepsAdmitted: boolean): Promise<void> | void;
}

export interface CookieState {
  /** The cookie's name. A set-up that reads no cookie is its own key. */
  key: string | object;
  /** The last cookie that this request sent. Its value is empty if that was a logout. */
  written: Cookie | undefined;
  /** What `session` has been told and has not saved. The list is replaced, and never changed. */
  edits: readonly Edit[];
  /** Set while there are writes. It settles when they have, so that each builds on the one before. */
  writing: Promise<unknown> | undefined;
  /** Counts the logouts that did not wait for their turn. */
  logouts: number;
  /** Set once a guard has made a new cookie, to send as the response leaves. */
  isRenewing: boolean;
  /** One for each set-up. */
  readers: Reader[];
}

export interface RequestState {
  cookies: CookieState[];
  /** Whose token `req.token` or `c.get("token")` holds: the reader whose guard ran last. */
  lastAdmitted: Reader | undefined;
}

// On the request, since a WeakMap with an entry for each one keeps the garbage collector busy. It is registered, since
// an app may load two copies of this package. It holds a function, so that a logged request does not gain the token.
const SLOT = Symbol.for("tokenport.http.state");
type Marked = { [SLOT]?: () => RequestState };

export const findState = (scope: object | undefined): RequestState | undefined =>
  (scope as Marked | undefined)?.[SLOT]?.();

/** `scope` is the request, or an object that stands for it where a framework makes the request anew. */
export function stateOf(scope: object): RequestState {
  const found = findState(scope);
  if (found) return found;
  const state: RequestState = { cookies: [], lastAdmitted: undefined };
  (scope as Marked)[SLOT] = () => state;
  return state;
}

export function cookieStateOf({ cookies }: RequestState, key: string | object): CookieState {
  let state = cookies.find((cookie) => cookie.key === key);
  if (!state) {
    state = {
      key,
      written: undefined,
      edits: [],
      writing: undefined,
      logouts: 0,
      isRenewing: false,
      readers: [],
    };
    cookies.push(state);
  }
  return state;
}

/** This set-up's view of the request, if it has one yet. */
export function findReader(state: RequestState | undefined, setUp: object | undefined): Reader | undefined {
  for (const { readers } of state?.cookies ?? [])
    for (const reader of readers) if (reader.setUp === setUp) return reader;
  return undefined;
}

/** Whether any `tokenAuth` has sent a cookie for this request. */
export function hasSentCookie(scope: object): boolean {
  return stateOf(scope).cookies.some(({ written }) => written !== undefined);
}
