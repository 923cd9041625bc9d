import type { Context, MiddlewareHandler } from "hono";
import { createGuard } from "./guard.js";
import type { AuthOptions, SignOptions, TokenOf, Viewed } from "./options.js";
import { type ResponseHeaders, setCookie, setRenewedCookie } from "./response.js";

export interface HonoAuth<Payload, Token> extends MiddlewareHandler<{ Variables: { token: Token } }> {
  /** Sets the cookie. */
  login(c: Context, payload: Payload, signOptions?: SignOptions): Promise<void>;
  /** Clears the cookie. */
  logout(c: Context): void;
}

function headersOf(c: Context): ResponseHeaders {
  // Touching `c.res` makes Hono carry these headers over to a plain Response that the handler returns.
  const { headers } = c.res;
  return {
    cookies: () => headers.getSetCookie(),
    appendCookie: (value) => c.header("Set-Cookie", value, { append: true }),
    set: (name, value) => c.header(name, value),
  };
}

/**
 * Hono middleware: answers 401, or sets `c.get("token")` and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * app.get("/me", auth, (c) => c.text(c.get("token").payload));
 */
export function tokenAuth<Payload, const Options extends object = object, Optional extends boolean = false>(
  options: AuthOptions<Payload, Context, Options, Optional>,
): HonoAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>> {
  const guard = createGuard(options as AuthOptions<unknown, Context>, {
    header: (c, name) => c.req.header(name),
    url: (c) => c.req.url,
  });

  const middleware: MiddlewareHandler = async (c, next) => {
    const admitted = await guard.admit(c);
    if (!admitted) return c.body("Unauthorized", 401, guard.challenge);
    c.set("token", admitted.token);
    await next();
    // An upgrade to a WebSocket cannot be copied, which setting a header would do.
    if (admitted.setCookie && c.res.status >= 200) setRenewedCookie(headersOf(c), admitted.setCookie);
  };

  return Object.assign(middleware, {
    async login(c: Context, payload: unknown, signOptions?: SignOptions): Promise<void> {
      const value = await guard.login(c, payload, signOptions);
      setCookie(headersOf(c), value);
    },
    logout: (c: Context): void => setCookie(headersOf(c), guard.logout()),
  });
}
