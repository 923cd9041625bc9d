import { isThenable } from "@tokenport/core-crypto";
import type { Context, MiddlewareHandler } from "hono";
import { admissions } from "./core/admissions.js";
import { createGuard } from "./core/guard.js";
import { UNAUTHORIZED } from "./core/refusal.js";
import type { Signable } from "./format-types.js";
import type { AuthOptions, RawTokenOf, SignOptions, TokenOf, Viewed } from "./options.js";
import { cookiesFor } from "./respond/fetch-response.js";
import { sendCookies } from "./respond/hono-response.js";

/**
 * Where `login` or `logout` is called on a route that has no middleware, answer through the context, as with
 * `c.json` or `c.redirect`. There Hono sends a plain `Response` as it is, without the cookie.
 */
export interface HonoAuth<Payload, Token, Sign = SignOptions>
  extends MiddlewareHandler<{ Variables: { token: Token } }> {
  /** The string that was admitted, as for `revoke`. */
  rawToken(c: Context): RawTokenOf<Token>;
  /** Sets the cookie. */
  login(c: Context, payload: Payload, signOptions?: Sign): Promise<void>;
  /** Clears the cookie. */
  logout(c: Context): void;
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
  options: AuthOptions<Payload, Context, Options, Optional, VerifyArgs, SignArgs>,
): HonoAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>, Signable<SignOptions, SignArgs>> {
  const guard = createGuard<Context>(options, {
    header: (c, name) => c.req.header(name),
    url: (c) => c.req.url,
  });
  const { keep, rawToken } = admissions<Context>();

  const middleware: MiddlewareHandler = async (c, next) => {
    const deciding = guard.admit(c);
    const decision = isThenable(deciding) ? await deciding : deciding;
    if (!decision.ok) {
      const { response, headers } = decision;
      // A copy, since other middleware, such as cors, will want to add to a redirect's headers.
      return response ? new Response(response.body, response) : c.body(UNAUTHORIZED, 401, headers);
    }
    keep(c, decision);
    c.set("token", decision.token);
    await next();
    // With no response yet, Hono is about to report that the handler gave none.
    if (!c.finalized) return;
    const finding = cookiesFor(c.res, guard.cookieName, decision);
    const cookies = isThenable(finding) ? await finding : finding;
    if (cookies) sendCookies(c, cookies);
  };

  return Object.assign(middleware, {
    rawToken,
    login: async (c: Context, payload: unknown, signOptions?: object): Promise<void> =>
      sendCookies(c, [(await guard.login(c, payload, signOptions)).header]),
    logout: (c: Context): void => sendCookies(c, [guard.logout().header]),
  });
}
