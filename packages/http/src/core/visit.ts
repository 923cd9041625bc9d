// One `tokenAuth`'s view of one request: the session that it has found there, and the token that handlers are shown.
import {
  isRejected,
  malformed,
  type Rejected,
  rejected,
  unwrap,
  type Verified,
} from "@tokenport/core-crypto";
import { bestOf, type Found } from "../backend/backend.js";
import { admits } from "../backend/schema.js";
import type { Binding } from "../backend/verify-options.js";
import { type Awaitable, after } from "./awaitable.js";
import {
  type CookieState,
  cookieStateOf,
  findReader,
  type Reader,
  type RequestState,
  type Shown,
  stateOf,
} from "./request-state.js";
import type { SetUp } from "./set-up.js";
import type { Presented } from "./source.js";

export const LOGGED_OUT: Rejected = rejected("revoked", "this request has logged out");

const NO_ONE: Shown = { token: undefined, rawToken: undefined };

/** Told a request's token, and told again after each write. */
export type OnToken<Request> = (request: Request, token: Verified<unknown> | undefined) => void;

export class Visit<Request> implements Reader {
  readonly state: CookieState;
  /** The session as it was last read or written. */
  found: Found | Rejected | undefined;
  /** The token that this login came with. A write checks that one again, since it is the one that others can revoke. */
  origin: Found | undefined;
  shown: Shown | undefined;

  /** A visit that is made with `new` takes a look of its own, and is not told of later writes. */
  constructor(
    readonly setUp: SetUp<Request>,
    public request: Request,
    readonly requestState: RequestState,
    private readonly onToken?: OnToken<Request>,
  ) {
    this.state = cookieStateOf(requestState, setUp.cookieName ?? setUp);
  }

  /** The one visit of this set-up to this request. */
  static of<Request>(
    setUp: SetUp<Request>,
    request: Request,
    scope: object,
    onToken?: OnToken<Request>,
  ): Visit<Request> {
    const requestState = stateOf(scope);
    const known = findReader(requestState, setUp);
    if (known) return known as Visit<Request>;
    const visit = new Visit(setUp, request, requestState, onToken);
    visit.state.readers.push(visit);
    return visit;
  }

  /** The tokens that the client sent, or the cookie that this request has sent since. */
  presented(): Presented[] {
    const { written } = this.state;
    if (written === undefined) return this.setUp.find(this.request);
    return written.value ? [{ token: written.value, cameIn: "cookie" }] : [];
  }

  /** Verifies the request's tokens, and remembers the best. */
  look(presented: Presented[] = this.presented()): Awaitable<Found | Rejected> {
    const { written } = this.state;
    return after(this.judge(presented), (found) => {
      // A write may have overtaken the store's answer.
      if (this.state.written !== written) return this.look();
      this.found = found;
      if (!isRejected(found)) this.origin ??= found;
      return found;
    });
  }

  current(): Awaitable<Found | Rejected> {
    return this.found ?? this.look();
  }

  private judge(presented: Presented[]): Awaitable<Found | Rejected> {
    const [first] = presented;
    if (!first) return this.state.written ? LOGGED_OUT : malformed("the request has none");
    return after(this.setUp.bind(this.request), (binding) => {
      const opening = this.open(first, binding);
      if (presented.length === 1) return opening;
      return after(opening, (best) => bestOf(best, presented.slice(1), (one) => this.open(one, binding)));
    });
  }

  private open(presented: Presented, binding: Binding): Awaitable<Found | Rejected> {
    const opening = this.setUp.backend.open(presented, binding, this.request as never);
    if (!this.setUp.options.isRevoked) return opening;
    return after(opening, (found) =>
      isRejected(found) ? found : after(this.askIsRevoked(found), (failure) => failure ?? found),
    );
  }

  admits(payload: unknown): boolean {
    return admits(this.setUp.options.tokens, payload);
  }

  askIsRevoked({ result, token }: Found): Awaitable<Rejected | undefined> {
    const { isRevoked } = this.setUp.options;
    if (!isRevoked || !result.ok) return undefined;
    return after(isRevoked(unwrap(result), token, this.request), (isEnded) =>
      isEnded ? rejected("revoked", "the token is revoked") : undefined,
    );
  }

  /** Gives the reason if a session that was found has ended since. */
  recheck(found: Found): Awaitable<Rejected | undefined> {
    return after(this.setUp.backend.recheck(found), (failure) => failure ?? this.askIsRevoked(found));
  }

  /**
   * Makes `auth.token` give this session's token. With `keepsAdmitted`, a guard that is not optional goes on showing
   * the token that it admitted, if there is no other: its handlers are typed as always having one.
   */
  show(found: Found | Rejected, keepsAdmitted = false): Shown {
    if (!isRejected(found) && found.result.ok)
      this.shown = { token: unwrap(found.result), rawToken: found.token };
    else if (!this.shown || !keepsAdmitted || this.setUp.options.optional) this.shown = NO_ONE;
    if (this.requestState.lastAdmitted === this) this.onToken?.(this.request, this.shown.token);
    return this.shown;
  }

  /** Takes the outcome of a write as the request's session, and has every other `tokenAuth` look again. */
  announce(found: Found | Rejected, isNew: boolean, keepsAdmitted: boolean): Promise<unknown> | undefined {
    this.follow(found, isNew, keepsAdmitted);
    const { readers } = this.state;
    if (readers.length === 1) return undefined;
    return Promise.all(readers.map((other) => other !== this && other.refresh(isNew, keepsAdmitted)));
  }

  private follow(found: Found | Rejected, isNew: boolean, keepsAdmitted: boolean): void {
    this.found = found;
    if (isNew) this.origin = isRejected(found) ? undefined : found;
    this.show(found, keepsAdmitted);
  }

  refresh(isNew: boolean, keepsAdmitted: boolean): Promise<void> | void {
    if (isNew) this.origin = undefined;
    if (!this.shown) this.found = undefined;
    else if (this.state.written?.value === "") this.follow(LOGGED_OUT, true, keepsAdmitted);
    else return this.lookAgain(keepsAdmitted);
  }

  /** The write has been made, so a failure here must not fail it. The next call looks again, and meets the error. */
  private async lookAgain(keepsAdmitted: boolean): Promise<void> {
    try {
      this.show(await this.look(), keepsAdmitted);
    } catch {
      this.found = undefined;
      this.show(LOGGED_OUT, keepsAdmitted);
    }
  }
}
