/// <reference path="./peers.d.ts" />
import { checkFunction, checkOptions } from "@tokenport/core-crypto";
import cache from "next/cache.js";
import { headers } from "next/headers.js";
import { NextResponse } from "next/server.js";
import type { Awaitable } from "./core/awaitable.js";
import { type Admission, type Guard, toAuthentication } from "./core/guard.js";
import { type GetGuard, lazyGuard } from "./core/lazy-guard.js";
import { isResponse, type Refusal } from "./core/refusal.js";
import type { Cookie } from "./core/session-cookie.js";
import type { SessionWrites } from "./core/session-writes.js";
import type { Signable } from "./format-types.js";
import type {
  Authentication,
  AuthOptions,
  Changes,
  Lazy,
  Login,
  SignOptions,
  TokenOf,
  Viewed,
} from "./options.js";
import { cookiesFor, refusalResponse, withCookies } from "./respond/fetch-response.js";
import { setsCookie } from "./respond/headers.js";
import {
  currentRequest,
  nextReader,
  replaceCookie,
  storeCookie,
  storedCookie,
  withCookie,
  withCookiesAhead,
} from "./respond/next-cookies.js";

export type * from "./public-types.js";

export interface MiddlewareOptions<Token, Req extends Request = Request> {
  /** Whether a request may go on without a token. Its cookie is still corrected and renewed. Default: none may. */
  isPublic?: (request: Req) => boolean;
  /** Your own middleware, for a request that goes on. Pass `{ request }` to `NextResponse.next` or `rewrite`. */
  respond?: (request: Req, token: Token | undefined) => Awaitable<Response | undefined>;
}

export interface NextAuth<Payload, Token, Sign = SignOptions> {
  /** Wraps a route handler, which gets the token as its second argument. */
  <Req extends Request, Rest extends unknown[]>(
    handler: (request: Req, token: Token, ...rest: Rest) => Awaitable<Response>,
  ): (request: Req, ...rest: Rest) => Promise<Response>;
  /** Makes the function for `proxy.ts`, which Next.js 15 calls `middleware.ts`. */
  middleware<Req extends Request = Request>(
    options?: MiddlewareOptions<Token, Req>,
  ): (request: Req) => Promise<Response>;
  /** The token of the current request, or `undefined` if it has no good one. It rejects no one by itself. */
  token(request?: Request): Promise<Token | undefined>;
  /** The same token's string, as for `revoke`. */
  rawToken(request?: Request): Promise<string | undefined>;
  /** Like `token`, with the reason for a failure. It never renews. */
  authenticate(request?: Request): Promise<Authentication<Payload>>;
  /** In a route handler: gives a copy of the response that sets the cookie. */
  login(response: Response, payload: Login<Payload>, signOptions?: Sign): Promise<Response>;
  /** In a server action: sets the cookie. Go can read it once the next request has passed `middleware`. */
  login(payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** In a route handler: changes fields of the session, and gives a copy of the response that sets the cookie. */
  update(response: Response, changes: Changes<Payload>): Promise<Response>;
  /** In a server action: changes fields of the session. Both reject with a `TokenError` if it has ended. */
  update(changes: Changes<Payload>): Promise<void>;
  /** In a route handler: gives a copy of the response that clears the cookie. */
  logout(response: Response): Promise<Response>;
  /** In a server action: clears the cookie. */
  logout(): Promise<void>;
}

/** Ends a prerendering, before it can ask for the key or the time. */
async function guardWhenServing(getGuard: GetGuard<Request>): Promise<Guard<Request>> {
  await headers();
  // Since 16.3, a prefetch is prerendered with the headers. Unlike `connection`, this works in "use cache: private".
  await cache.io?.();
  return getGuard();
}

/** No one waits for a prefetch, so its answer may well come after a logout, and would log the user in again. */
function mayBePrefetch({ headers }: Request): boolean {
  if (headers.has("next-router-prefetch")) return true;
  if (/prefetch/.test(headers.get("sec-purpose") ?? headers.get("purpose") ?? "")) return true;
  // Next.js hides that header from middleware, along with `rsc`. Then a link's prefetch looks like its click.
  return headers.has("next-url") && !headers.has("rsc");
}

function refuse(refusal: Refusal): Response {
  // To Next.js these two mean "go on", which onReject may not say.
  const goesOn = ["x-middleware-next", "x-middleware-rewrite"].some((name) =>
    refusal.response?.headers.has(name),
  );
  return refusalResponse(goesOn ? { ...refusal, response: undefined } : refusal);
}

function guardRoute(getGuard: GetGuard<Request>, handler: (...args: unknown[]) => Awaitable<Response>) {
  return async (request: Request, ...rest: unknown[]): Promise<Response> => {
    const { admit, cookieName } = await guardWhenServing(getGuard);
    const decision = await admit(request, { mayRenew: !mayBePrefetch(request), isPublic: false });
    if (!decision.ok) return refuse(decision);
    const before = await storedCookie(cookieName);
    const response = await handler(request, decision.token, ...rest);
    // If the handler set or deleted the cookie, on its response or through `cookies()`, its word stands.
    if ((await storedCookie(cookieName)) !== before || setsCookie(response.headers, cookieName))
      return withCookies(response, []);
    const cookie = await decision.renewal?.();
    return cookie ? withCookie(response, cookie) : response;
  };
}

/** Hands the token's true spelling to whatever serves the request, such as a Go service behind a rewrite. */
function goOn(request: Request, cookieName: string | undefined, { presented }: Admission): Response {
  if (cookieName === undefined || presented?.cameIn !== "encoded-cookie") return NextResponse.next();
  replaceCookie(request.headers, cookieName, presented.token);
  return NextResponse.next({ request });
}

/** Another server's headers replace the middleware's, so its response could be cached with our cookie in it. */
function isRewrittenAway(response: Response, request: Request): boolean {
  const target = response.headers.get("x-middleware-rewrite");
  return target !== null && new URL(target, request.url).origin !== new URL(request.url).origin;
}

function guardAll(getGuard: GetGuard<Request>, options: MiddlewareOptions<unknown> = {}) {
  checkOptions("middleware", options, ["isPublic", "respond"]);
  const { isPublic, respond } = options;
  checkFunction("isPublic", isPublic);
  checkFunction("respond", respond);

  return async (request: Request): Promise<Response> => {
    const { admit, cookieName } = await getGuard();
    const decision = await admit(request, {
      // Middleware cannot see what the handler does, and any other method may be a logout.
      mayRenew: (request.method === "GET" || request.method === "HEAD") && !mayBePrefetch(request),
      // Strictly, since the promise of an async function would make every page public.
      isPublic: isPublic?.(request) === true,
    });
    if (!decision.ok) return refuse(decision);
    const onward = goOn(request, cookieName, decision);
    const response = (await respond?.(request, decision.token)) ?? onward;
    if (isRewrittenAway(response, request)) return response;
    const cookies = await cookiesFor(response, cookieName, decision);
    // Next.js itself fetches the page that an action redirects to, and sends its headers with the action's cookies.
    const followsAction = request.headers.has("x-action-redirect");
    return cookies || followsAction ? withCookiesAhead(response, cookies ?? []) : response;
  };
}

/**
 * Guards an App Router app: its middleware, route handlers, server components and server actions.
 * Give the options as a function, which may be async, so that `next build` needs no key.
 * @example
 * export const auth = tokenAuth(() => ({ tokens: createSouth({ keys: [fromHex(process.env.KEY)] }), from: { cookie: "sid" } }));
 * export const GET = auth((request, token) => Response.json(token.payload));
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, Request, Options, Optional, VerifyArgs, SignArgs>>,
): NextAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const getGuard = lazyGuard(options, nextReader);

  // By the request's `headers()`. `cookies()` does not show a cookie that was put on a response.
  const updatedTokens = new WeakMap<object, string>();

  async function identify(request: Request | undefined) {
    const guard = await guardWhenServing(getGuard);
    const updated = updatedTokens.get(await headers());
    let current = request ?? (await currentRequest(guard.cookieName));
    if (updated) {
      current = new Request(current.url, { method: current.method, headers: current.headers });
      replaceCookie(current.headers, guard.cookieName as string, updated);
    }
    const decision = await guard.identify(current, { mayRenew: false, isPublic: true });
    return decision.ok ? { ...decision, renewal: undefined } : decision;
  }
  const admitted = (request?: Request) =>
    identify(request).then((decision) => (decision.ok ? decision : undefined));

  /** The cookie goes on the response, if the first argument is one, and otherwise through `cookies()`. */
  async function write(
    caller: string,
    args: unknown[],
    make: (
      writes: SessionWrites<Request>,
      request: Request,
      scope: object,
      args: unknown[],
    ) => Awaitable<Cookie>,
  ): Promise<Response | undefined> {
    const guard = await guardWhenServing(getGuard);
    const response = isResponse(args[0]) ? args[0] : undefined;
    const [request, scope] = [await currentRequest(guard.cookieName), await headers()];
    const cookie = await make(guard.writes(caller), request, scope, response ? args.slice(1) : args);
    if (caller !== "update") updatedTokens.delete(scope);
    return response ? withCookie(response, cookie) : void (await storeCookie(cookie));
  }

  return Object.assign((handler: never) => guardRoute(getGuard, handler), {
    middleware: (middlewareOptions?: MiddlewareOptions<unknown>) => guardAll(getGuard, middlewareOptions),
    token: async (request?: Request) => (await admitted(request))?.token,
    rawToken: async (request?: Request) => (await admitted(request))?.presented?.token,
    authenticate: async (request?: Request) => toAuthentication(await identify(request)),
    login: (...args: unknown[]) =>
      write("login", args, (writes, request, scope, [payload, signOptions]) =>
        writes.login(request, payload, signOptions as object, scope),
      ),
    update: (...args: unknown[]) =>
      write("update", args, async (writes, request, scope, [changes]) => {
        const { cookie } = await writes.update(request, changes, undefined, scope);
        updatedTokens.set(scope, cookie.value);
        return cookie;
      }),
    // As a form's action, this is passed the form's data.
    logout: (...args: unknown[]) =>
      write("logout", args, (writes, request, scope) => writes.logout(request, scope)),
  }) as never;
}
