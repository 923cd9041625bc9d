import { isThenable, refuseAnswer } from "@tokenport/core-crypto";
import { createAuth } from "./core/auth.js";
import { type Awaitable, after } from "./core/awaitable.js";
import { admit, identify, toAuthentication } from "./core/guard.js";
import { isResponse } from "./core/refusal.js";
import { hasSentCookie, stateOf } from "./core/request-state.js";
import { openSession } from "./core/session.js";
import { lazySetUp } from "./core/set-up.js";
import { login, logout, update } from "./core/short-forms.js";
import type { Send } from "./core/turns.js";
import { Visit } from "./core/visit.js";
import type { Signable } from "./format-types.js";
import type {
  Authentication,
  AuthOptions,
  Changes,
  Lazy,
  Login,
  RawTokenOf,
  SignOptions,
  TokenOf,
  Viewed,
} from "./options.js";
import { isEvent, jarOf, type RequestWithJar } from "./respond/cookie-jar.js";
import {
  cookieFrom,
  cookiesFor,
  fetchReader,
  refusalResponse,
  withCookies,
} from "./respond/fetch-response.js";
import type { RequestSession } from "./session-types.js";

export interface FetchSave {
  /** Puts the cookie in the framework's jar, unencoded. */
  (event: RequestWithJar): Promise<void>;
  /** Gives a copy of the response that sets the cookie, or the response itself if there is none to set. */
  (response: Response): Promise<Response>;
}

export interface FetchAuth<Payload, Token, Sign = SignOptions> {
  /** Wraps a handler, which gets the token as its second argument. */
  <Rest extends unknown[]>(
    handler: (request: Request, token: Token, ...rest: Rest) => Awaitable<Response>,
  ): (request: Request, ...rest: Rest) => Promise<Response>;
  /** The token that the handler was given, or that a write has made since. */
  token(request: Request): Token;
  /** That token's string, as for `revoke`. */
  rawToken(request: Request): RawTokenOf<Token>;
  /** The request's session, whether or not anyone is logged in. No guard need have run. */
  session(request: Request): Promise<RequestSession<FetchSave, Sign>>;
  /**
   * Starts a session, and puts the cookie in the framework's jar, unencoded.
   * @example await auth.login(event, { user: "alice" }); // in SvelteKit
   */
  login(event: RequestWithJar, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Gives the `Set-Cookie` value that logs a user in. */
  login(request: Request, payload: Login<Payload>, signOptions?: Sign): Promise<string>;
  /** Changes fields of the session, and puts the cookie in the jar. Rejects with a `TokenError` if the session has ended. */
  update(event: RequestWithJar, changes: Changes<Payload>): Promise<void>;
  /**
   * Gives the `Set-Cookie` value of the changed session, which is empty if its token did not come in the cookie.
   * Rejects with a `TokenError` if the session has ended.
   */
  update(request: Request, changes: Changes<Payload>): Promise<string>;
  /** Clears the cookie through the jar. Where the session is in a store, it first deletes the record. */
  logout(event: RequestWithJar): Promise<void>;
  /** Gives the `Set-Cookie` value that logs a user out. Where the session is in a store, it first deletes the record. */
  logout(request: Request): Promise<string>;
  /** The same at once, for a set-up that has nothing to wait for. */
  logout(): string;
}

/**
 * Checks a Fetch request's token. Send `setCookie`, if there is one, in a response that is not cacheable.
 * @example
 * const result = await authenticate(request, { tokens: sessions, from: "bearer" });
 * if (!result.ok) return new Response("Unauthorized", { status: 401 });
 */
export async function authenticate<
  Payload,
  const Options extends object = object,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  request: Request,
  options: Lazy<AuthOptions<Payload, Request, Options, boolean, VerifyArgs, SignArgs>>,
): Promise<Authentication<Viewed<Payload, Options>>> {
  const setUp = await lazySetUp(options, fetchReader)();
  return toAuthentication(await identify(new Visit(setUp, request, stateOf(request))));
}

async function saveTo(
  target: Response | RequestWithJar,
  save: (send: Send) => Promise<void>,
): Promise<unknown> {
  if (isResponse(target)) {
    const cookie = await cookieFrom(save);
    return cookie ? withCookies(target, [cookie]) : target;
  }
  if (!isEvent(target))
    throw new TypeError("save takes a Response, or an event that has a request and a cookie jar");
  return save(jarOf(target));
}

/**
 * Guards Fetch handlers: answers 401, or calls the handler and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * export default { fetch: auth((request, token) => new Response(token.payload)) };
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, Request, Options, Optional, VerifyArgs, SignArgs>>,
): FetchAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const auth = createAuth(options, fetchReader);

  function wrap<Rest extends unknown[]>(
    handler: (request: Request, token: never, ...rest: Rest) => Awaitable<Response>,
  ) {
    return async (request: Request, ...rest: Rest): Promise<Response> => {
      const decision = await after(auth.visit(request), admit);
      if (!decision.ok) return refusalResponse(decision);
      const response = await handler(request, decision.token as never, ...rest);
      // A framework may empty its jar into the response only after we have seen that response.
      const cookies = (await cookiesFor(response, decision)) ?? (hasSentCookie(request) && []);
      return cookies ? withCookies(response, cookies) : response;
    };
  }

  /** Makes a write. Its cookie goes in an event's jar, and for a plain request is given as a `Set-Cookie` value. */
  async function write(
    target: Request | RequestWithJar,
    run: (visit: Visit<Request>, send: Send) => Awaitable<void>,
  ) {
    const writing = (send: Send) =>
      after(auth.visit(isEvent(target) ? target.request : target), (visit) => run(visit, send));
    return isEvent(target) ? writing(jarOf(target)) : ((await cookieFrom(writing))?.header ?? "");
  }

  function logoutAtOnce(): string {
    const setUp = auth.setUp();
    if (isThenable(setUp))
      refuseAnswer(setUp, "the options are still being read; use await auth.logout(request)");
    const { cleared } = setUp.cookieFor("logout");
    if (setUp.backend.end) throw new TypeError("logout needs the request, to delete its session's record");
    return cleared.header;
  }

  return Object.assign(wrap, {
    token: auth.token,
    rawToken: auth.rawToken,
    session: async (request: Request) => openSession(await auth.visit(request), saveTo),
    login: (target: Request, payload: unknown, signOptions?: object) =>
      write(target ?? {}, (visit, send) => login(visit, payload, signOptions, send)),
    update: (target: Request, changes: unknown) =>
      write(target, (visit, send) => update(visit, changes, send)),
    // As a callback, as in `.then(auth.logout)`, this is passed something that is no request.
    logout: (target?: Request) =>
      isEvent(target) || target?.headers ? write(target, logout) : logoutAtOnce(),
  }) as never;
}
