import type { Verified } from "@tokenport/core-crypto";
import type { NextFunction, Request, Response } from "express";
import onHeaders from "on-headers";
import { createGuard } from "./guard.js";
import type { AuthOptions, SignOptions, TokenOf, Viewed } from "./options.js";
import { type ResponseHeaders, setCookie, setRenewedCookie } from "./response.js";

/**
 * Gives `req.token` a type throughout an app, since Express cannot infer one from middleware.
 * @example
 * declare module "@tokenport/http/express" {
 *   interface Register { token: Verified<string> }
 * }
 */
// biome-ignore lint/suspicious/noEmptyInterface: apps fill it in
export interface Register {}

declare global {
  namespace Express {
    interface Request {
      token: Register extends { token: infer Token } ? Token : Verified<unknown>;
    }
  }
}

export interface ExpressAuth<Payload, Token> {
  (req: Request, res: Response, next: NextFunction): void;
  /** The token that this middleware found, with its type. */
  token(req: Request): Token;
  /** Sets the cookie. */
  login(res: Response, payload: Payload, signOptions?: SignOptions): Promise<void>;
  /** Clears the cookie. */
  logout(res: Response): void;
}

function headersOf(res: Response): ResponseHeaders {
  return {
    cookies: () => [res.getHeader("Set-Cookie") ?? []].flat().map(String),
    appendCookie: (value) => res.append("Set-Cookie", value),
    set: (name, value) => (value === undefined ? res.removeHeader(name) : res.setHeader(name, value)),
  };
}

/**
 * Middleware for Express 4 and 5: answers 401, or sets `req.token` and renews the cookie.
 * @example
 * app.use(tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } }));
 * app.get("/me", (req, res) => res.send(req.token.payload));
 */
export function tokenAuth<Payload, const Options extends object = object, Optional extends boolean = false>(
  options: AuthOptions<Payload, Request, Options, Optional>,
): ExpressAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>> {
  const guard = createGuard(options as AuthOptions<unknown, Request>, {
    header: (req, name) => req.get(name),
    url: (req) => req.originalUrl,
  });
  const found = new WeakMap<Request, unknown>();

  async function admit(req: Request, res: Response): Promise<boolean> {
    const admitted = await guard.admit(req);
    if (!admitted) {
      res.status(401).set(guard.challenge).send("Unauthorized");
      return false;
    }
    found.set(req, admitted.token);
    Object.assign(req, { token: admitted.token });
    const renewed = admitted.setCookie;
    // At the last moment, so that a handler can neither drop the cookie nor make the response cacheable.
    if (renewed) onHeaders(res, () => setRenewedCookie(headersOf(res), renewed));
    return true;
  }

  function middleware(req: Request, res: Response, next: NextFunction): void {
    admit(req, res).then(
      (isAdmitted) => isAdmitted && next(),
      // To Express, next(undefined) and next("route") mean "go on", and a callback can throw either.
      (error: unknown) =>
        next(error instanceof Error ? error : new Error("authentication failed", { cause: error })),
    );
  }

  return Object.assign(middleware, {
    token(req: Request): never {
      if (found.has(req)) return found.get(req) as never;
      throw new TypeError("this tokenAuth middleware has not run for the request");
    },
    login: async (res: Response, payload: unknown, signOptions?: SignOptions): Promise<void> =>
      setCookie(headersOf(res), await guard.login(res.req, payload, signOptions)),
    logout: (res: Response): void => setCookie(headersOf(res), guard.logout()),
  });
}
