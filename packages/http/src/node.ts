import type { IncomingMessage, ServerResponse } from "node:http";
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

export interface NodeAuth<Payload, Token, Sign = SignOptions> {
  /** Answers a rejected request itself. Otherwise it calls `next`, with an error if the check could not be made. */
  (req: IncomingMessage, res: ServerResponse, next: (error?: Error) => void): void;
  /** Checks a request that has no response, such as an upgrade. It rejects if the check could not be made. */
  authenticate(req: IncomingMessage): Promise<Authentication<Payload>>;
  /** The token that this middleware, or `authenticate`, found. */
  token(req: IncomingMessage): Token;
  /** That token's string, as for `revoke`. */
  rawToken(req: IncomingMessage): RawTokenOf<Token>;
  /** The request's session, whether or not anyone is logged in. No guard need have run. */
  session(req: IncomingMessage): Promise<RequestSession<(res: ServerResponse) => Promise<void>, Sign>>;
  /** Starts a session that holds only this payload, and sets the cookie. */
  login(res: ServerResponse, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Changes fields of the session, and sets the cookie. Rejects with a `TokenError` if the session has ended. */
  update(res: ServerResponse, changes: Changes<Payload>): Promise<void>;
  /** Clears the cookie. Where the session is in a store, it first deletes the record. */
  logout(res: ServerResponse): Promise<void>;
}

/**
 * Middleware for `node:http`, Connect and socket.io: answers 401, or calls `next` and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * createServer((req, res) => auth(req, res, () => res.end(auth.token(req).payload)));
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, IncomingMessage, Options, Optional, VerifyArgs, SignArgs>>,
): NodeAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const { middleware, methods } = connectAuth(options);

  function guard(req: IncomingMessage, res: ServerResponse, next: (error?: Error) => void): void {
    middleware(req, res, (error) => {
      if (!error) return next();
      if (next.length > 0) return next(error);
      // A `next` that takes no error would take the failure for an admission.
      console.error(error);
      if (!res.headersSent) res.statusCode = 500;
      res.end();
    });
  }
  return Object.assign(guard, methods);
}
