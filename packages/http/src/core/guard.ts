// The one core behind every adapter. It decides who is admitted, and which cookie is sent.
import {
  checkFunction,
  checkOptions,
  malformed,
  type Rejected,
  readBoolean,
  type Verified,
} from "@tokenport/core-crypto";
import type { Authentication, AuthOptions } from "../options.js";
import { type Awaitable, after, attempt } from "./awaitable.js";
import { type Refusal, refusal } from "./refusal.js";
import { readRenewal } from "./renewal.js";
import { type Cookie, type SessionCookie, sessionCookie } from "./session-cookie.js";
import { type SessionWrites, sessionWrites } from "./session-writes.js";
import { isCookie, type Presented, type RequestReader, readSources } from "./source.js";
import { type MakeSuccessor, type Successor, successorMaker } from "./successor.js";
import { type Match, readVerifiers } from "./verifiers.js";

/** The request goes on. Only under `optional` can it have no token. */
export interface Admission {
  ok: true;
  cookieName: string | undefined;
  /** How the token was verified, for `update` to check it again. */
  match?: Match<never>;
  token?: Verified<unknown>;
  presented?: Presented;
  /**
   * Present if a new cookie was made. It checks the old token again, and gives the cookie if that is still good.
   * Call it as late as possible, so that a logout during the request is seen.
   */
  renewal?: () => Awaitable<Cookie | undefined>;
}

/** Next.js uses one set-up in several places. These are the ways in which they differ. */
export interface Occasion {
  /** With `false`, a cookie is only ever replaced by its true spelling. */
  mayRenew: boolean;
  /** Makes the token optional for this request. */
  isPublic: boolean;
}

const USUAL: Occasion = { mayRenew: true, isPublic: false };

export interface Guard<Request> {
  cookieName: string | undefined;
  admit(request: Request, occasion?: Occasion): Awaitable<Admission | Refusal>;
  /** Like `admit`, but neither `optional` nor `onReject` has a say. */
  identify(request: Request, occasion?: Occasion): Awaitable<Admission | Rejected>;
  /** Throws if there is no cookie to write. `caller` is for that message. */
  writes(caller: string): SessionWrites<Request>;
}

const OPTIONS = [
  "tokens",
  "from",
  "verifyOptions",
  "accept",
  "renewAfter",
  "renew",
  "signOptions",
  "cookie",
  "isRevoked",
  "optional",
  "onError",
  "onReject",
];

interface Writing<Request> {
  cookie: SessionCookie;
  makeSuccessor: MakeSuccessor;
  writes: SessionWrites<Request>;
}

/** `given` is an adapter's `AuthOptions`, whose type parameters matter only to its caller. */
export function createGuard<Request extends object>(
  given: object,
  reader: RequestReader<Request>,
): Guard<Request> {
  checkOptions("tokenAuth", given ?? null, OPTIONS);
  const options = given as AuthOptions<unknown, Request>;
  const { tokens, onError, onReject, optional = false } = options;
  checkFunction("onError", onError);
  checkFunction("onReject", onReject);
  readBoolean("optional", optional);
  const { cookieName, takesBearer, find } = readSources(options.from, reader);
  const verifiers = readVerifiers(options);
  const cookie = cookieName === undefined ? undefined : sessionCookie(cookieName, options);
  const renewal = readRenewal(options, verifiers.accepted, cookie);

  let writing: Writing<Request> | undefined;
  if (cookie) {
    const makeSuccessor = successorMaker(tokens, cookie);
    const writes = sessionWrites({ tokens, cookie, verifiers, renewal, makeSuccessor, find });
    writing = { cookie, makeSuccessor, writes };
  }

  function needCookie(what: string): Writing<Request> {
    if (writing) return writing;
    throw new TypeError(`${what} needs from: { cookie }`);
  }
  for (const option of ["cookie", "signOptions"] as const)
    if (options[option] !== undefined) needCookie(option);
  for (const step of [verifiers.main, ...verifiers.accepted]) {
    const signed = step.tokens.traits.cookieName;
    if (cookie && signed !== undefined && signed !== cookieName)
      throw new TypeError(`from.cookie must be ${JSON.stringify(signed)}, the name that ${step.name} signs`);
  }

  /** The token was good when the request came, so its holder stays logged in. */
  function notRenewed(cause: unknown, request: Request): Awaitable<undefined> {
    const message = `the cookie was not renewed: ${(cause as Partial<Error> | null)?.message ?? "no reason given"}`;
    return after(onError?.({ ok: false, code: "not-renewed", message }, request), () => undefined);
  }

  // The new token exists before the old one is checked again. So a logout either is seen by that check, or
  // comes after the new token's issue time, where a revocation by time ends both.
  function ifStillGood(made: Cookie, match: Match<Request>, request: Request): Awaitable<Cookie | undefined> {
    // A framework's cookie jar may hold what the handler wrote, where the response does not show it.
    if (needCookie("renewal").writes.wasWritten(request)) return undefined;
    const failure = attempt<unknown>(
      () => verifiers.recheck(match, request),
      (error) => error || {},
    );
    return after(failure, (cause) => (cause ? notRenewed(cause, request) : made));
  }

  /** The same token, as Go can read it. */
  async function respell({ presented: { token }, verified }: Match<Request>): Promise<Successor> {
    return { token, verified, cookie: needCookie("renewal").cookie.forExisting(token, verified) };
  }

  /** A record that ends when it is idle needs more time even where no cookie can be sent. */
  function keepRecord({ step, presented, verified }: Match<Request>, request: Request): Awaitable<unknown> {
    const { records } = step.tokens.traits;
    if (options.renew === false || !records?.isDue?.(verified)) return undefined;
    return records.extend(presented.token).catch((error) => notRenewed(error, request));
  }

  function admitMatch(match: Match<Request>, request: Request, mayRenew: boolean): Awaitable<Admission> {
    const { presented, verified } = match;
    const admission: Admission = { ok: true, cookieName, match, token: verified, presented };
    const isDue = mayRenew && isCookie(presented) && renewal?.isDue(match);
    if (!isDue && presented.cameIn !== "encoded-cookie")
      return after(keepRecord(match, request), () => admission);
    return (isDue ? needCookie("renewal").makeSuccessor(match) : respell(match)).then(
      (made) => ({
        ...admission,
        token: { ...verified, payload: made.verified.payload },
        renewal: () => ifStillGood(made.cookie, match, request),
      }),
      (error) => after(notRenewed(error, request), () => admission),
    );
  }

  function decide(
    presented: Presented[],
    request: Request,
    { mayRenew, isPublic }: Occasion,
  ): Awaitable<Admission | Rejected> {
    const fail = (failure: Rejected) => after(onError?.(failure, request), () => failure);
    if (presented.length === 0) {
      const missing = malformed("the request has none");
      return optional || isPublic ? missing : fail(missing);
    }
    return after<Match<Request> | Rejected, Admission | Rejected>(
      verifiers.judge(presented, request),
      (match) => (match.ok ? admitMatch(match, request, mayRenew) : fail(match)),
    );
  }

  return {
    cookieName,
    identify: (request, occasion = USUAL) => decide(find(request), request, occasion),
    admit(request, occasion = USUAL) {
      const presented = find(request);
      return after(decide(presented, request, occasion), (decision): Awaitable<Admission | Refusal> => {
        if (decision.ok) return decision;
        if (optional || occasion.isPublic) return { ok: true, cookieName };
        return after(onReject?.(decision, request), (answer) => refusal(answer, takesBearer, presented));
      });
    },
    writes: (caller) => needCookie(caller).writes,
  };
}

/** What `authenticate` returns. */
export async function toAuthentication(decision: Admission | Rejected): Promise<Authentication<unknown>> {
  if (!decision.ok) return decision;
  const cookie = await decision.renewal?.();
  const result = { ok: true, ...decision.token, ...(cookie && { setCookie: cookie.header }) };
  // Not enumerable, so that a result that is logged or sent as JSON does not gain the token.
  return Object.defineProperty(result, "rawToken", {
    value: decision.presented?.token,
  }) as Authentication<unknown>;
}
