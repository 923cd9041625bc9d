import { admissions } from "./core/admissions.js";
import type { Awaitable } from "./core/awaitable.js";
import { createGuard, toAuthentication } from "./core/guard.js";
import type { Signable } from "./format-types.js";
import type { Authentication, AuthOptions, RawTokenOf, SignOptions, TokenOf, Viewed } from "./options.js";
import { cookiesFor, fetchReader, refusalResponse, withCookies } from "./respond/fetch-response.js";

export interface FetchAuth<Payload, Token, Sign = SignOptions> {
  /** Wraps a handler, which gets the token as its second argument. */
  <Rest extends unknown[]>(
    handler: (request: Request, token: Token, ...rest: Rest) => Awaitable<Response>,
  ): (request: Request, ...rest: Rest) => Promise<Response>;
  /** The string that was admitted, as for `revoke`. */
  rawToken(request: Request): RawTokenOf<Token>;
  /** Gives the `Set-Cookie` value that logs a user in. */
  login(request: Request, payload: Payload, signOptions?: Sign): Promise<string>;
  /** Gives the `Set-Cookie` value that logs a user out. */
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
  options: AuthOptions<Payload, Request, Options, boolean, VerifyArgs, SignArgs>,
): Promise<Authentication<Viewed<Payload, Options>>> {
  return toAuthentication(await createGuard(options, fetchReader).identify(request)) as never;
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
  options: AuthOptions<Payload, Request, Options, Optional, VerifyArgs, SignArgs>,
): FetchAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const guard = createGuard(options, fetchReader);
  const { keep, rawToken } = admissions<Request>();

  function wrap<Rest extends unknown[]>(
    handler: (request: Request, token: never, ...rest: Rest) => Awaitable<Response>,
  ) {
    return async (request: Request, ...rest: Rest): Promise<Response> => {
      const decision = await guard.admit(request);
      if (!decision.ok) return refusalResponse(decision);
      keep(request, decision);
      const response = await handler(request, decision.token as never, ...rest);
      const cookies = await cookiesFor(response, guard.cookieName, decision);
      return cookies ? withCookies(response, cookies) : response;
    };
  }

  return Object.assign(wrap, {
    rawToken,
    login: async (request: Request, payload: unknown, signOptions?: object): Promise<string> =>
      (await guard.login(request, payload, signOptions)).header,
    logout: (): string => guard.logout().header,
  });
}
