import { isThenable } from "@tokenport/core-crypto";
import type { Context, MiddlewareHandler } from "hono";
import { createAuth } from "./core/auth.js";
import { after } from "./core/awaitable.js";
import { admit } from "./core/guard.js";
import { UNAUTHORIZED } from "./core/refusal.js";
import type { Signable } from "./format-types.js";
import type {
  AuthOptions,
  Changes,
  Lazy,
  Login,
  RawTokenOf,
  SignOptions,
  TokenOf,
  Viewed,
} from "./options.js";
import { cookiesFor } from "./respond/fetch-response.js";
import { sendCookies, watchForAnswer } from "./respond/hono-response.js";
import { sending } from "./respond/sending.js";
import type { RequestSession } from "./session-types.js";

export type * from "./public-types.js";

/**
 * Where a session is written on a route that has no middleware, answer through the context, as with
 * `c.json` or `c.redirect`. There Hono sends a plain `Response` as it is, without the cookie.
 */
export interface HonoAuth<Payload, Token, Sign = SignOptions>
  extends MiddlewareHandler<{ Variables: { token: Token } }> {
  /** The same as `c.get("token")`. */
  token(c: Context): Token;
  /** That token's string, as for `revoke`. */
  rawToken(c: Context): RawTokenOf<Token>;
  /** The request's session, whether or not anyone is logged in. No guard need have run. */
  session(c: Context): Promise<RequestSession<(c: Context) => Promise<void>, Sign>>;
  /** Starts a session that holds only this payload, and sets the cookie. */
  login(c: Context, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Changes fields of the session, and sets the cookie. Rejects with a `TokenError` if the session has ended. */
  update(c: Context, changes: Changes<Payload>): Promise<void>;
  /** Clears the cookie. Where the session is in a store, it first deletes the record. */
  logout(c: Context): Promise<void>;
}

/**
 * Hono middleware: answers 401, or sets `c.get("token")` and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * app.get("/me", auth, (c) => c.text(c.get("token").payload));
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, Context, Options, Optional, VerifyArgs, SignArgs>>,
): HonoAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const auth = createAuth<Context>(
    options,
    { header: (c, name) => c.req.header(name), url: (c) => c.req.url },
    (c, token) => c.set("token", token),
  );

  const middleware: MiddlewareHandler = async (c, next) => {
    const deciding = after(auth.visit(c), admit);
    const decision = isThenable(deciding) ? await deciding : deciding;
    if (!decision.ok) {
      const { response, headers } = decision;
      // A copy, since other middleware, such as cors, will want to add to a redirect's headers.
      return response ? new Response(response.body, response) : c.body(UNAUTHORIZED, 401, headers);
    }
    await next();
    // With no response yet, Hono is about to report that the handler gave none.
    if (!c.finalized) return;
    const finding = cookiesFor(c.res, decision);
    const cookies = isThenable(finding) ? await finding : finding;
    if (cookies) sendCookies(c, cookies);
  };

  return Object.assign(
    middleware,
    sending(auth, {
      requestOf: (c: Context) => c,
      send: (c, cookie) => sendCookies(c, [cookie]),
      watch: watchForAnswer,
    }),
  );
}
