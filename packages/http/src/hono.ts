import type { Context, MiddlewareHandler } from "hono";
import { createGuard } from "./guard.js";
import type { AuthOptions, SignOptions, TokenOf, Viewed } from "./options.js";
import { type ResponseHeaders, setCookie, setRenewedCookie } from "./response.js";

/**
 * Where `login` or `logout` is called on a route that this middleware does not guard, answer through the
 * context, as with `c.json` or `c.redirect`. Hono may send a plain `Response` without the context's headers.
 */
export interface HonoAuth<Payload, Token> extends MiddlewareHandler<{ Variables: { token: Token } }> {
  /** Sets the cookie. */
  login(c: Context, payload: Payload, signOptions?: SignOptions): Promise<void>;
  /** Clears the cookie. */
  logout(c: Context): void;
}

function headersOf(c: Context): ResponseHeaders {
  // Once `c.res` is touched, Hono carries its headers over to a plain Response, if any middleware matched.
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

  // On a guarded route, cookies wait for the handler's response. Set earlier, they would replace its own.
  const waiting = new WeakMap<Context, string[]>();
  function send(c: Context, value: string): void {
    const cookies = waiting.get(c);
    if (cookies) cookies.push(value);
    else setCookie(headersOf(c), value);
  }

  const middleware: MiddlewareHandler = async (c, next) => {
    const admitted = await guard.admit(c);
    if (!admitted) return c.body("Unauthorized", 401, guard.challenge);
    c.set("token", admitted.token);
    const cookies: string[] = [];
    waiting.set(c, cookies);
    await next();
    waiting.delete(c);
    // An upgrade to a WebSocket cannot be copied, which setting a header would do.
    if (c.res.status < 200) return;
    for (const value of cookies) setCookie(headersOf(c), value);
    if (admitted.setCookie) setRenewedCookie(headersOf(c), admitted.setCookie);
  };

  return Object.assign(middleware, {
    async login(c: Context, payload: unknown, signOptions?: SignOptions): Promise<void> {
      send(c, await guard.login(c, payload, signOptions));
    },
    logout: (c: Context): void => send(c, guard.logout()),
  });
}
