// Next.js percent-encodes each cookie that passes through its `cookies()`, and Go reads cookies as they are.
import { isPercentDecodable } from "@tokenport/core-crypto";
import { cookies, headers } from "next/headers.js";
import type { Cookie } from "../core/session-cookie.js";
import type { RequestReader } from "../core/source.js";
import { fetchReader, withCookies } from "./fetch-response.js";

function decode(value: string): string {
  return isPercentDecodable(value) ? decodeURIComponent(value) : value;
}

// Next.js decodes a cookie twice when it reads back its own Set-Cookie, as for a redirect in a server action. That
// would change a token that holds "%41", and throw for one that holds "100%". So a token's own "%" is escaped first.
const escapePercent = (token: string): string => token.replaceAll("%", "%25");

function decodeCookie(value: string): string[] {
  const decoded = decode(value);
  if (decoded === value) return [];
  const unescaped = decoded.replaceAll("%25", "%");
  return unescaped !== decoded && escapePercent(unescaped) === decoded ? [decoded, unescaped] : [decoded];
}

export const nextReader: RequestReader<Request> = { ...fetchReader, decodeCookie };

function pairsOf(requestHeaders: Headers): string[] {
  return (requestHeaders.get("cookie") ?? "")
    .split(";")
    .map((pair) => pair.trim())
    .filter(Boolean);
}

/** Replaces every cookie of this name in a request's headers. */
export function replaceCookie(requestHeaders: Headers, name: string, value: string): void {
  const others = pairsOf(requestHeaders).filter((pair) => pair.split("=", 1)[0]?.trim() !== name);
  requestHeaders.set("cookie", [...others, `${name}=${value}`].join("; "));
}

/** What `cookies()` holds under this name. It changes when a handler sets or deletes the cookie there. */
export async function storedCookie(name: string | undefined): Promise<string | undefined> {
  return name === undefined ? undefined : (await cookies()).get(name)?.value;
}

/**
 * The request that is being served, with any login or logout that it has made so far.
 * Next.js tells a server component or action the headers, but not the URL.
 */
export async function currentRequest(cookieName: string | undefined): Promise<Request> {
  const request = new Request("http://next.invalid/", { headers: [...(await headers())] });
  const stored = await storedCookie(cookieName);
  if (cookieName === undefined || stored === undefined) return request;
  // Of several, `cookies()` shows the last, decoded. Any other value was set during this request.
  const isAsSent = pairsOf(request.headers).map(decode).includes(`${cookieName}=${stored}`);
  if (!isAsSent) replaceCookie(request.headers, cookieName, encodeURIComponent(stored));
  return request;
}

// Next.js drops `Max-Age=0` when it reads a Set-Cookie back, which would leave an empty cookie.
const LONG_AGO = new Date(0);

/** The only way for a server action. The browser gets the encoded form, which the next request corrects. */
export async function storeCookie({ name, value, attributes }: Cookie): Promise<void> {
  const jar = await cookies();
  const earlier = jar.get(name);
  // A cookie that came with the request has no `httpOnly`.
  if (
    earlier?.httpOnly !== undefined &&
    (earlier.path !== attributes.path || earlier.domain !== attributes.domain)
  )
    throw new TypeError(
      `cookies() holds only one cookie named ${name}; for a second path or domain, pass a route handler's response`,
    );
  jar.set(name, escapePercent(value), {
    ...attributes,
    sameSite: attributes.sameSite?.toLowerCase(),
    ...(attributes.maxAge === 0 && { expires: LONG_AGO }),
  });
}

/** The name, path and domain in a `Set-Cookie` value. A browser keeps one cookie for each. */
function scopeOf(setCookie: string): string {
  return `${setCookie.split("=", 1)}${setCookie.match(/; (?:Path=[^;]*|Domain=[^;]*|Partitioned)/g)}`;
}

/** For a route handler: the cookie as Go writes it, where that is safe. */
export async function withCookie(response: Response, cookie: Cookie): Promise<Response> {
  const copy = withCookies(response, []);
  if (copy === response) return response;
  const sent = copy.headers.getSetCookie().filter((other) => scopeOf(other) !== scopeOf(cookie.header));
  // If any other cookie is set, Next.js decodes ours before it encodes it, which would destroy this token.
  if (cookie.value.includes("%")) await storeCookie(cookie);
  else if (cookie.attributes.maxAge === 0) sent.push(`${cookie.header}; Expires=${LONG_AGO.toUTCString()}`);
  else sent.push(cookie.header);
  copy.headers.delete("Set-Cookie");
  for (const header of sent) copy.headers.append("Set-Cookie", header);
  return copy;
}

// A page adds its headers after middleware has run, but cannot replace those that middleware set.
const NOT_CACHEABLE = {
  "CDN-Cache-Control": "no-store",
  "Akamai-Cache-Control": "no-store",
  "Cloudflare-CDN-Cache-Control": "no-store",
  "Netlify-CDN-Cache-Control": "no-store",
  "Vercel-CDN-Cache-Control": "no-store",
  "Surrogate-Control": "no-store",
  "Edge-Control": "no-store",
  "X-Accel-Expires": "0",
};

/** For middleware, whose response is only the start of the one that is sent. */
export function withCookiesAhead(response: Response, added: readonly Cookie[]): Response {
  const copy = withCookies(response, added);
  for (const [name, value] of Object.entries(NOT_CACHEABLE)) copy.headers.set(name, value);
  return copy;
}
