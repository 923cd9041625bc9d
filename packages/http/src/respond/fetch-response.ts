// Reads Fetch requests and finishes Fetch responses, for the Fetch, Hono and Next.js adapters.
import { type Awaitable, after } from "../core/awaitable.js";
import type { Admission } from "../core/guard.js";
import { type Refusal, UNAUTHORIZED } from "../core/refusal.js";
import type { Cookie } from "../core/session-cookie.js";
import type { RequestReader } from "../core/source.js";
import type { Send } from "../core/turns.js";
import { putCookies, setsCookie } from "./headers.js";

export const fetchReader: RequestReader<Request> = {
  header: (request, name) => request.headers.get(name),
  url: (request) => request.url,
};

export function refusalResponse({ response, headers }: Refusal): Response {
  return response ?? new Response(UNAUTHORIZED, { status: 401, headers });
}

/** An upgrade to a WebSocket cannot be copied, and the next request renews just as well. */
export const canCarryCookies = (response: Response): boolean => response?.status >= 200;

/** A copy, since a redirect or a fetched response cannot be changed, and a constant one may go to others too. */
export function withCookies(response: Response, cookies: readonly Cookie[]): Response {
  if (!canCarryCookies(response)) return response;
  const copy = new Response(response.body, response);
  putCookies(
    copy.headers,
    cookies.map(({ header }) => header),
  );
  return copy;
}

/**
 * Gives the cookies to add to a handler's response, or `undefined` if it carries no session. If the handler set
 * the cookie itself, as in logging out, its word stands.
 */
export function cookiesFor(
  response: Response,
  { cookieName: name, renewal }: Admission,
): Awaitable<Cookie[] | undefined> {
  if (name === undefined || !canCarryCookies(response)) return undefined;
  if (setsCookie(response.headers, name)) return [];
  return renewal && after(renewal(), (cookie) => cookie && [cookie]);
}

/** Makes a write, and gives its cookie, if it has one. */
export async function cookieFrom(write: (send: Send) => Awaitable<void>): Promise<Cookie | undefined> {
  let sent: Cookie | undefined;
  await write((cookie) => {
    sent = cookie;
  });
  return sent;
}
