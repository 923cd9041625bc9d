import { type Authentication, createGuard } from "./guard.js";
import type { AuthOptions, Awaitable, SignOptions, TokenOf, Viewed } from "./options.js";
import { setRenewedCookie } from "./response.js";
import type { RequestReader } from "./source.js";

export interface FetchAuth<Payload, Token> {
  /** Wraps a handler, which gets the token as its second argument. */
  <Rest extends unknown[]>(
    handler: (request: Request, token: Token, ...rest: Rest) => Awaitable<Response>,
  ): (request: Request, ...rest: Rest) => Promise<Response>;
  /** Gives the `Set-Cookie` value that logs a user in. */
  login(request: Request, payload: Payload, signOptions?: SignOptions): Promise<string>;
  /** Gives the `Set-Cookie` value that logs a user out. */
  logout(): string;
}

const reader: RequestReader<Request> = {
  header: (request, name) => request.headers.get(name),
  url: (request) => request.url,
};

function withRenewedCookie(response: Response, value: string): Response {
  // An upgrade to a WebSocket cannot be copied, and the next request renews just as well.
  if (response.status < 200) return response;
  // Copied, since the headers of a redirect or a fetched response cannot be changed.
  const copy = new Response(response.body, response);
  const { headers } = copy;
  setRenewedCookie(
    {
      cookies: () => headers.getSetCookie(),
      appendCookie: (cookie) => headers.append("Set-Cookie", cookie),
      set: (name, text) => (text === undefined ? headers.delete(name) : headers.set(name, text)),
    },
    value,
  );
  return copy;
}

/**
 * Checks a Fetch request's token. Send `setCookie`, if there is one, in a response that is not cacheable.
 * @example
 * const result = await authenticate(request, { tokens: sessions, from: "bearer" });
 * if (!result.ok) return new Response("Unauthorized", { status: 401 });
 */
export async function authenticate<Payload, const Options extends object = object>(
  request: Request,
  options: AuthOptions<Payload, Request, Options>,
): Promise<Authentication<Viewed<Payload, Options>>> {
  return createGuard(options as AuthOptions<unknown, Request>, reader).authenticate(request) as never;
}

/**
 * Guards Fetch handlers: answers 401, or calls the handler and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * export default { fetch: auth((request, token) => new Response(token.payload)) };
 */
export function tokenAuth<Payload, const Options extends object = object, Optional extends boolean = false>(
  options: AuthOptions<Payload, Request, Options, Optional>,
): FetchAuth<Viewed<Payload, Options>, TokenOf<Payload, Options, Optional>> {
  const { admit, challenge, login, logout } = createGuard(options as AuthOptions<unknown, Request>, reader);
  function wrap<Rest extends unknown[]>(
    handler: (request: Request, token: never, ...rest: Rest) => Awaitable<Response>,
  ) {
    return async (request: Request, ...rest: Rest): Promise<Response> => {
      const admitted = await admit(request);
      if (!admitted) return new Response("Unauthorized", { status: 401, headers: challenge });
      const response = await handler(request, admitted.token as never, ...rest);
      return admitted.setCookie ? withRenewedCookie(response, admitted.setCookie) : response;
    };
  }
  return Object.assign(wrap, { login, logout });
}
