// Where a session is kept: in the signed token itself, or in a store. The rest of the package sees only this interface.
import {
  type Changes,
  isRejected,
  isSettled,
  type Opened,
  orThrow,
  type Reading,
  type Rejected,
  type Result,
  TokenError,
  type Traits,
} from "@tokenport/core-crypto";
import { type Awaitable, after } from "../core/awaitable.js";
import type { Presented } from "../core/source.js";
import type { SignOptions } from "../options.js";
import type { Binding } from "./verify-options.js";

/** A live session. It is logged in if `result.ok`, and anonymous if the schema refuses it. */
export interface Found extends Opened, Presented {
  /** The options that it was verified with. Its successor is bound to the same `state`. */
  binding: Binding;
  /** Set if an entry of `accept` read it. `whole` and `result` are then converted to what `tokens` would hold. */
  former?: { backend: Backend; found: Found } | undefined;
}

/** How to write a session that exists. */
export interface Plan {
  /**
   * - `"same-login"`: a change that would log in or out is refused.
   * - `"any"`: such a change is made, under a new id.
   * - `"new-id"`: the same, and a stored session takes a new id in any case.
   * - `"login"`: it is a new login, whatever the session was.
   */
  intent: "same-login" | "any" | "new-id" | "login";
  /** Gives the new payload for the newest one. Without it, the session only gets more time. */
  change?: (payload: unknown) => unknown;
  /** The same as plain fields, where `change` only replaces some. */
  changes?: Changes;
  /** Whether this change of the payload logs in or out by the schema of another `tokenAuth` on the same cookie. */
  changesOtherLogin?(before: unknown, after: unknown): boolean;
  /** Whether a stored session that keeps its id is to get a new cookie. */
  renewsToken: boolean;
  /** Set for the intent `"login"`. */
  signOptions?: SignOptions | undefined;
}

/** A session that was just written. */
export interface Issued {
  token: string;
  /** `login` may sign what it cannot read back, such as a token for another email. */
  found: Found | Rejected;
  /** The milliseconds that the token has left, if it expires. */
  life: number | undefined;
  /** Whether it takes the place of the session that it came from, and so of that one's record. */
  isNew: boolean;
}

export interface Backend {
  /** If so, a write takes effect at once, and checks by itself that the session is still there. */
  readonly isStored: boolean;
  /** `request` is for the `verifyOptions` of an entry of `accept`. */
  open(presented: Presented, binding: Binding, request: never): Awaitable<Found | Rejected>;
  /** `login` has the options of a login that was asked for. Without it, the schema says whether this is one. */
  start(payload: unknown, binding: Binding, login?: SignOptions): Promise<Issued>;
  save(from: Found, plan: Plan): Promise<Issued>;
  /** Gives the reason if a session that `open` found has ended since. */
  recheck(from: Found): Awaitable<Rejected | undefined>;
  /** Whether the session needs writing again, however young it is. */
  isDue(from: Found): boolean;
  endsWhenIdle(from: Found): boolean;
  /** Gives such a session more time, and makes no new token. */
  keepAlive(from: Found): Promise<unknown>;
  /** Set if there are records. Deletes the one that this token names, if it names any. */
  readonly end?: ((token: string) => Promise<unknown>) | undefined;
}

/** What `tryVerify` would say. It is `ok` only for a session that is logged in. */
export const resultOf = (reading: Reading | Rejected): Result<unknown> =>
  isRejected(reading) ? reading : reading.result;

/** The milliseconds until a token expires, if it does. */
export function timeLeft({ whole: { expiresAt } }: Reading, traits: Traits): number | undefined {
  return expiresAt === undefined ? undefined : Math.max(1, expiresAt - traits.now());
}

function refuse({ code, message, expiresAt }: Rejected): never {
  throw code === "malformed"
    ? new TypeError(`the new session would be refused: ${message}`)
    : new TokenError(code, message, expiresAt);
}

/** A cookie that the guard would not admit would log the user out. */
export function requireLogin(next: Reading | Rejected): void {
  const result = resultOf(next);
  if (!result.ok) refuse(result);
}

/** Whether a write logs in or out. `from` is the session as the request read it, and `newest` as it is now. */
export function changesLogin(
  { intent, changesOtherLogin }: Plan,
  from: Reading,
  newest: Reading,
  next: Reading,
): boolean {
  if (intent === "login") {
    requireLogin(next);
    return true;
  }
  // Go may have logged the user out by changing a field. Our change must not log them in again.
  if (from.result.ok) orThrow(newest.result);
  if (newest.result.ok === next.result.ok)
    return intent !== "same-login" && changesOtherLogin?.(newest.whole.payload, next.whole.payload) === true;
  if (intent !== "same-login") return true;
  orThrow(newest.result);
  return refuse(next.result as Rejected);
}

/** A login outranks an anonymous session, that outranks a known failure, and that outranks "not mine". */
function rank(outcome: Found | Rejected): number {
  if (isRejected(outcome)) return isSettled(outcome) ? 1 : 0;
  return outcome.result.ok ? 3 : 2;
}

/** Tries each item until one is logged in. Failing that, gives `best` or the first outcome that outranks it. */
export function bestOf<Item>(
  best: Found | Rejected,
  items: readonly Item[],
  open: (item: Item) => Awaitable<Found | Rejected>,
): Awaitable<Found | Rejected> {
  if (items.length === 0 || resultOf(best).ok) return best;
  return after(open(items[0] as Item), (next) =>
    bestOf(rank(next) > rank(best) ? next : best, items.slice(1), open),
  );
}
