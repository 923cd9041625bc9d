/// <reference path="./peers.d.ts" />
import { checkFunction, checkOptions } from "@tokenport/core-crypto";
import cache from "next/cache.js";
import { headers } from "next/headers.js";
import { NextResponse } from "next/server.js";
import type { Awaitable } from "./core/awaitable.js";
import { type Admission, admit, identify, toAuthentication } from "./core/guard.js";
import { isResponse, type Refusal } from "./core/refusal.js";
import { stateOf } from "./core/request-state.js";
import { openSession } from "./core/session.js";
import { lazySetUp, type SetUp } from "./core/set-up.js";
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
  SignOptions,
  TokenOf,
  Viewed,
} from "./options.js";
import { cookieFrom, cookiesFor, refusalResponse, withCookies } from "./respond/fetch-response.js";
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
import type { RequestSession } from "./session-types.js";

export type * from "./public-types.js";

export interface MiddlewareOptions<Token, Req extends Request = Request> {
  /** Whether a request may go on without a token. Its cookie is still corrected and renewed. Default: none may. */
  isPublic?: (request: Req) => boolean;
  /** Your own middleware, for a request that goes on. Pass `{ request }` to `NextResponse.next` or `rewrite`. */
  respond?: (request: Req, token: Token | undefined) => Awaitable<Response | undefined>;
}

export interface NextSave {
  /** In a route handler: gives a copy of the response that sets the cookie, or the response itself if there is none to set. */
  (response: Response): Promise<Response>;
  /** In a server action: sets the cookie. Go can read it once the next request has passed `middleware`. */
  (): Promise<void>;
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
  /** The current request's session, whether or not anyone is logged in. A server component can read it, but not save it. */
  session(request?: Request): Promise<RequestSession<NextSave, Sign>>;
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

type GetSetUp = () => Awaitable<SetUp<Request>>;

/**
 * Ends a prerendering, before it can ask for the key or the time. `scope` stands for the request that is being served,
 * since pages and actions are handed no request.
 */
async function whenServing(getSetUp: GetSetUp): Promise<{ setUp: SetUp<Request>; scope: object }> {
  const scope = await headers();
  // Since 16.3, a prefetch is prerendered with the headers. Unlike `connection`, this works in "use cache: private".
  await cache.io?.();
  return { setUp: await getSetUp(), scope };
}

async function currentVisit(getSetUp: GetSetUp, given?: Request): Promise<Visit<Request>> {
  const { setUp, scope } = await whenServing(getSetUp);
  const request = given ?? (await currentRequest(setUp.cookieName));
  const visit = Visit.of(setUp, request, scope);
  // The app has set or deleted the cookie through `cookies()` since the last look.
  if (
    request.headers.get("cookie") !== visit.request.headers.get("cookie") &&
    visit.state.written === undefined
  )
    Object.assign(visit, { request, found: undefined });
  return visit;
}

/** The cookie goes on the response, if there is one, and otherwise through `cookies()`. */
async function writeTo(
  response: unknown,
  write: (send: Send) => Awaitable<void>,
): Promise<Response | undefined> {
  const cookie = await cookieFrom(write);
  if (isResponse(response)) return cookie ? withCookie(response, cookie) : response;
  return cookie && void (await storeCookie(cookie));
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

function guardRoute(getSetUp: GetSetUp, handler: (...args: unknown[]) => Awaitable<Response>) {
  return async (request: Request, ...rest: unknown[]): Promise<Response> => {
    const { setUp, scope } = await whenServing(getSetUp);
    const { cookieName } = setUp;
    const decision = await admit(Visit.of(setUp, request, scope), {
      mayRenew: !mayBePrefetch(request),
      isPublic: false,
    });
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
function goOn(request: Request, { cookieName, respelt }: Admission): Response {
  if (cookieName === undefined || respelt === undefined) return NextResponse.next();
  replaceCookie(request.headers, cookieName, respelt);
  return NextResponse.next({ request });
}

/** Another server's headers replace the middleware's, so its response could be cached with our cookie in it. */
function isRewrittenAway(response: Response, request: Request): boolean {
  const target = response.headers.get("x-middleware-rewrite");
  return target !== null && new URL(target, request.url).origin !== new URL(request.url).origin;
}

function guardAll(getSetUp: GetSetUp, options: MiddlewareOptions<unknown> = {}) {
  checkOptions("middleware", options, ["isPublic", "respond"]);
  const { isPublic, respond } = options;
  checkFunction("isPublic", isPublic);
  checkFunction("respond", respond);

  return async (request: Request): Promise<Response> => {
    const decision = await admit(Visit.of(await getSetUp(), request, request), {
      // Middleware cannot see what the handler does, and any other method may be a logout.
      mayRenew: (request.method === "GET" || request.method === "HEAD") && !mayBePrefetch(request),
      // Strictly, since the promise of an async function would make every page public.
      isPublic: isPublic?.(request) === true,
    });
    if (!decision.ok) return refuse(decision);
    const onward = goOn(request, decision);
    const response = (await respond?.(request, decision.token)) ?? onward;
    if (isRewrittenAway(response, request)) return response;
    const cookies = await cookiesFor(response, decision);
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
  const getSetUp = lazySetUp(options, nextReader);

  /** Looks afresh each time, since a page that is rendered after an action must see what that has revoked. */
  async function look(request?: Request) {
    const { setUp, scope } = await whenServing(getSetUp);
    const visit = new Visit(setUp, request ?? (await currentRequest(setUp.cookieName)), stateOf(scope));
    const decision = await identify(visit, { mayRenew: false, isPublic: true });
    return decision.ok ? { ...decision, renewal: undefined } : decision;
  }
  const admitted = (request?: Request) =>
    look(request).then((decision) => (decision.ok ? decision : undefined));

  /** A short form, whose first argument may be a response. */
  function shortForm(run: (visit: Visit<Request>, send: Send, args: unknown[]) => Awaitable<void>) {
    return async (...args: unknown[]) => {
      const visit = await currentVisit(getSetUp);
      return writeTo(args[0], (send) => run(visit, send, isResponse(args[0]) ? args.slice(1) : args));
    };
  }

  return Object.assign((handler: never) => guardRoute(getSetUp, handler), {
    middleware: (middlewareOptions?: MiddlewareOptions<unknown>) => guardAll(getSetUp, middlewareOptions),
    token: async (request?: Request) => (await admitted(request))?.token,
    rawToken: async (request?: Request) => (await admitted(request))?.rawToken,
    authenticate: async (request?: Request) => toAuthentication(await look(request)),
    session: async (request?: Request) => openSession(await currentVisit(getSetUp, request), writeTo),
    login: shortForm((visit, send, [payload, signOptions]) => login(visit, payload, signOptions, send)),
    update: shortForm((visit, send, [changes]) => update(visit, changes, send)),
    // As a form's action, this is passed the form's data.
    logout: shortForm((visit, send) => logout(visit, send)),
  }) as never;
}
