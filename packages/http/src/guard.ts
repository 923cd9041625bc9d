// The one core behind every adapter.
import {
  checkFunction,
  checkOptions,
  malformed,
  type Rejected,
  type Result,
  rejected,
  unwrap,
  type Verified,
} from "@tokenport/core-crypto";
import type { AuthOptions, SignOptions } from "./options.js";
import { readRenewal } from "./renewal.js";
import { type SessionCookie, sessionCookie } from "./session-cookie.js";
import { type RequestReader, readSource } from "./source.js";
import { optionsFor, readSteps, tryEach } from "./verifiers.js";

/** The result of `tryVerify`, with a `Set-Cookie` value if the token was renewed. */
export type Authentication<Payload> = Result<Payload> & { setCookie?: string };

export interface Guard<Request> {
  authenticate(request: Request): Promise<Authentication<unknown>>;
  /** Gives `undefined` if the request is to get a 401. */
  admit(request: Request): Promise<{ token?: Verified<unknown>; setCookie?: string | undefined } | undefined>;
  /** The headers of that 401. */
  challenge: Record<string, string>;
  login(request: Request, payload: unknown, signOptions?: SignOptions): Promise<string>;
  logout(): string;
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
];

export function createGuard<Request>(
  options: AuthOptions<unknown, Request>,
  reader: RequestReader<Request>,
): Guard<Request> {
  checkOptions("tokenAuth", options ?? null, OPTIONS);
  const { from, verifyOptions, isRevoked, onError, optional = false, renew = true } = options;
  checkFunction("isRevoked", isRevoked);
  checkFunction("onError", onError);
  // The text "false", as from the environment, would count as true.
  if (typeof optional !== "boolean" || typeof renew !== "boolean")
    throw new TypeError("optional and renew must be true or false");
  const source = readSource(from, reader);
  const steps = readSteps(options);
  const cookie = source.cookieName === undefined ? undefined : sessionCookie(source.cookieName, options);
  const renewal = readRenewal(options, steps.slice(1), cookie);

  function needCookie(what: string): SessionCookie {
    if (cookie) return cookie;
    throw new TypeError(`${what} needs from: { cookie }`);
  }
  for (const option of ["cookie", "signOptions"] as const) if (options[option]) needCookie(option);

  async function fail(failure: Rejected, request: Request): Promise<Rejected> {
    await onError?.(failure, request);
    return failure;
  }

  async function authenticate(request: Request): Promise<Authentication<unknown>> {
    const token = source.read(request);
    if (!token) {
      const missing = malformed("the request has none");
      return optional ? missing : fail(missing, request);
    }
    const mainOptions = await optionsFor(verifyOptions, request);
    const { result, isMain } = await tryEach(steps, token, request, mainOptions);
    if (!result.ok) return fail(result, request);
    if (await isRevoked?.(unwrap(result), token, request))
      return fail(rejected("revoked", "the token is revoked"), request);
    if (!renewal?.isDue(result, isMain)) return result;
    try {
      return { ...result, ...(await renewal.renew(result, mainOptions)) };
    } catch (error) {
      // The old token is still good, so its holder stays logged in.
      await onError?.(
        {
          ok: false,
          code: "not-renewed",
          message: `the cookie was not renewed: ${(error as Error).message}`,
        },
        request,
      );
      return result;
    }
  }

  return {
    authenticate,
    async admit(request) {
      const result = await authenticate(request);
      if (result.ok) return { token: unwrap(result), setCookie: result.setCookie };
      return optional ? {} : undefined;
    },
    challenge: {
      "Content-Type": "text/plain; charset=utf-8",
      ...(from === "bearer" && { "WWW-Authenticate": "Bearer" }),
    },
    async login(request, payload, signOptions) {
      const session = needCookie("login");
      renewal?.checkLogin(signOptions?.ttl);
      const isBound = options.tokens.traits.signOptions.includes("state") && signOptions?.state === undefined;
      return (
        await session.issue(payload, isBound ? await optionsFor(verifyOptions, request) : {}, signOptions)
      ).setCookie;
    },
    logout: () => needCookie("logout").clear(),
  };
}
