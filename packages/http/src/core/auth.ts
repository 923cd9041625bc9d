// A guard that remembers whom it admitted. An adapter only adds how a cookie reaches its framework's response.
import type { Rejected, Verified } from "@tokenport/core-crypto";
import type { Lazy } from "../options.js";
import { type Awaitable, after } from "./awaitable.js";
import type { Admission } from "./guard.js";
import { lazyGuard } from "./lazy-guard.js";
import type { Refusal } from "./refusal.js";
import type { RequestReader } from "./source.js";
import type { Match } from "./verifiers.js";

export interface Auth<Request> {
  admit(request: Request): Awaitable<Admission | Refusal>;
  identify(request: Request): Promise<Admission | Rejected>;
  /** Typed `never`, so that it fits the token type of any adapter. */
  token(request: Request): never;
  rawToken(request: Request): never;
  /** These three give a `Set-Cookie` value. */
  login(request: Request, payload: unknown, signOptions?: object): Promise<string>;
  update(request: Request, changes: unknown): Promise<string>;
  /** At once if there is nothing to wait for, since callers need not await that. */
  logout(request: Request | undefined): Awaitable<string>;
}

/** `onToken` is told a request's token, and told again after an update. */
export function createAuth<Request extends object>(
  options: Lazy<object>,
  reader: RequestReader<Request>,
  onToken?: (request: Request, token: Verified<unknown> | undefined) => void,
): Auth<Request> {
  const getGuard = lazyGuard(options, reader);
  // On the request, since a WeakMap with an entry for each one keeps the garbage collector busy.
  // It holds a function, so that a request that is logged does not gain the token.
  const slot = Symbol("tokenAuth");
  type Marked = { [slot]?: () => Admission };
  const find = (request: Request) => (request as Marked | undefined)?.[slot]?.();

  function keep<Failure extends { ok: false }>(request: Request, decision: Admission | Failure) {
    if (decision.ok) {
      (request as Marked)[slot] = () => decision;
      onToken?.(request, decision.token);
    }
    return decision;
  }

  function admissionOf(request: Request): Admission {
    const admission = find(request);
    if (admission) return admission;
    throw new TypeError("this tokenAuth middleware has not run for the request");
  }

  return {
    admit: (request) =>
      after(getGuard(), (guard) => after(guard.admit(request), (decision) => keep(request, decision))),
    identify: async (request) => keep(request, await (await getGuard()).identify(request)),
    token: (request) => admissionOf(request).token as never,
    rawToken: (request) => admissionOf(request).presented?.token as never,
    login: async (request, payload, signOptions) =>
      (await after(getGuard(), (guard) => guard.writes("login").login(request, payload, signOptions))).header,
    async update(request, changes) {
      const admission = find(request);
      const { cookie, token, verified } = await after(getGuard(), (guard) =>
        guard.writes("update").update(request, changes, admission?.match as Match<Request> | undefined),
      );
      const presented = admission?.presented ?? { token, cameIn: "cookie" };
      keep(request, { cookieName: cookie.name, ...admission, ok: true, presented, token: verified });
      return cookie.header;
    },
    logout: (request) =>
      after(
        after(getGuard(), (guard) => guard.writes("logout").logout(request)),
        ({ header }) => header,
      ),
  };
}

export interface Sending<Reply> {
  login(reply: Reply, payload: unknown, signOptions?: object): Promise<void>;
  update(reply: Reply, changes: unknown): Promise<void>;
  logout(reply: Reply): Promise<void>;
}

/** The three that write, for a framework in which they set the cookie themselves. */
export function sending<Request, Reply>(
  auth: Auth<Request>,
  requestOf: (reply: Reply) => Request,
  send: (reply: Reply, setCookie: string) => void,
): Sending<Reply> {
  return {
    login: async (reply, payload, signOptions) =>
      send(reply, await auth.login(requestOf(reply), payload, signOptions)),
    update: async (reply, changes) => send(reply, await auth.update(requestOf(reply), changes)),
    logout: (reply) => Promise.resolve(after(auth.logout(requestOf(reply)), (cookie) => send(reply, cookie))),
  };
}
