import { isThenable, refuseAnswer } from "@tokenport/core-crypto";
import { createAuth } from "./core/auth.js";
import type { Awaitable } from "./core/awaitable.js";
import { toAuthentication } from "./core/guard.js";
import { lazyGuard } from "./core/lazy-guard.js";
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
import { hasCookieInJar, orInJar, type RequestWithJar } from "./respond/cookie-jar.js";
import { cookiesFor, fetchReader, refusalResponse, withCookies } from "./respond/fetch-response.js";

export interface FetchAuth<Payload, Token, Sign = SignOptions> {
  /** Wraps a handler, which gets the token as its second argument. */
  <Rest extends unknown[]>(
    handler: (request: Request, token: Token, ...rest: Rest) => Awaitable<Response>,
  ): (request: Request, ...rest: Rest) => Promise<Response>;
  /** The token that the handler was given, or the result of an `update` since. */
  token(request: Request): Token;
  /** The string that was admitted, as for `revoke`. */
  rawToken(request: Request): RawTokenOf<Token>;
  /**
   * Starts a session, and puts the cookie in the framework's jar, unencoded.
   * @example await auth.login(event, { user: "alice" }); // in SvelteKit
   */
  login(event: RequestWithJar, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Gives the `Set-Cookie` value that logs a user in. */
  login(request: Request, payload: Login<Payload>, signOptions?: Sign): Promise<string>;
  /** Changes fields of the session, and puts the cookie in the jar. Rejects with a `TokenError` if the session has ended. */
  update(event: RequestWithJar, changes: Changes<Payload>): Promise<void>;
  /** Gives the `Set-Cookie` value of the changed session. Rejects with a `TokenError` if the session has ended. */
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
  return toAuthentication(await (await lazyGuard(options, fetchReader)()).identify(request)) as never;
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
      const decision = await auth.admit(request);
      if (!decision.ok) return refusalResponse(decision);
      const response = await handler(request, decision.token as never, ...rest);
      const cookies = hasCookieInJar(request)
        ? []
        : await cookiesFor(response, decision.cookieName, decision);
      return cookies ? withCookies(response, cookies) : response;
    };
  }

  const logoutOf = orInJar(async (request) => auth.logout(request));

  function logout(event: RequestWithJar): Promise<void>;
  function logout(request: Request): Promise<string>;
  function logout(): string;
  function logout(target?: Request | RequestWithJar): Awaitable<unknown> {
    if (target) return logoutOf(target as Request);
    const cookie = auth.logout(undefined);
    return isThenable(cookie)
      ? refuseAnswer(cookie, "the options are still being read; use await auth.logout(request)")
      : cookie;
  }

  const { token, rawToken, login, update } = auth;
  return Object.assign(wrap, { token, rawToken, login: orInJar(login), update: orInJar(update), logout });
}
