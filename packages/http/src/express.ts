import type { IncomingMessage } from "node:http";
import type { Verified } from "@tokenport/core-crypto";
import type { NextFunction, Request, Response } from "express";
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
import { connectAuth } from "./respond/connect.js";
import type { RequestSession } from "./session-types.js";

export type * from "./public-types.js";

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

export interface ExpressAuth<Payload, Token, Sign = SignOptions> {
  (req: Request, res: Response, next: NextFunction): void;
  /** Checks a request that has no response, such as an upgrade. Express has not added `query` or `get` to it. */
  authenticate(req: IncomingMessage): Promise<Authentication<Payload>>;
  /** The token that this middleware found, with its type. */
  token(req: IncomingMessage): Token;
  /** That token's string, as for `revoke`. */
  rawToken(req: IncomingMessage): RawTokenOf<Token>;
  /** The request's session, whether or not anyone is logged in. No guard need have run. */
  session(req: IncomingMessage): Promise<RequestSession<(res: Response) => Promise<void>, Sign>>;
  /** Starts a session that holds only this payload, and sets the cookie. */
  login(res: Response, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Changes fields of the session, and sets the cookie. Rejects with a `TokenError` if the session has ended. */
  update(res: Response, changes: Changes<Payload>): Promise<void>;
  /** Clears the cookie. Where the session is in a store, it first deletes the record. */
  logout(res: Response): Promise<void>;
}

/**
 * Middleware for Express 4 and 5: answers 401, or sets `req.token` and renews the cookie.
 * @example
 * app.use(tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } }));
 * app.get("/me", (req, res) => res.send(req.token.payload));
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, Request, Options, Optional, VerifyArgs, SignArgs>>,
): ExpressAuth<
  Viewed<Payload, Options>,
  TokenOf<Payload, Options, Optional>,
  Signable<SignOptions, SignArgs>
> {
  const { middleware, methods } = connectAuth(options, (req, token) => {
    (req as { token?: unknown }).token = token;
  });
  return Object.assign(middleware, methods);
}
