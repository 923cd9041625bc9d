// The headers that go with our cookie, whatever the framework.

/** How an adapter reaches its framework's response. Fetch's `Headers` is one. */
export interface ResponseHeaders {
  getSetCookie(): string[];
  /** In lower case. */
  keys(): Iterable<string>;
  append(name: "Set-Cookie", value: string): void;
  set(name: string, value: string): void;
  delete(name: string): void;
}

// These outrank Cache-Control at some cache. Each CDN may have a Cache-Control of its own (RFC 9213).
const OUTRANKING = /-cache-control$|^(?:surrogate-control|edge-control|x-accel-expires|expires)$/;

export function setsCookie(
  headers: Pick<ResponseHeaders, "getSetCookie">,
  name: string | undefined,
): boolean {
  return name !== undefined && headers.getSetCookie().some((cookie) => cookie.startsWith(`${name}=`));
}

/**
 * Adds those of the `Set-Cookie` values that are missing, and forbids caching: a shared cache would hand the
 * session to the next visitor.
 */
export function putCookies(headers: ResponseHeaders, cookies: readonly string[]): void {
  const present = headers.getSetCookie();
  for (const cookie of cookies) if (!present.includes(cookie)) headers.append("Set-Cookie", cookie);
  for (const name of [...headers.keys()]) if (OUTRANKING.test(name)) headers.delete(name);
  headers.set("Cache-Control", "no-store");
}
