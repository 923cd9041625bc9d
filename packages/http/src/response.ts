// Puts our cookie on a response, beside any others.

/** How an adapter reaches its framework's response. */
export interface ResponseHeaders {
  cookies(): string[];
  appendCookie(value: string): void;
  /** `undefined` removes the header. */
  set(name: string, value: string | undefined): void;
}

export function setCookie(headers: ResponseHeaders, value: string): void {
  headers.appendCookie(value);
  // A shared cache would hand this session to the next visitor. The other two outrank Cache-Control at a CDN.
  headers.set("Cache-Control", "no-store");
  headers.set("CDN-Cache-Control", undefined);
  headers.set("Surrogate-Control", undefined);
}

/** Runs after the handler. If that set the cookie itself, as in logging out, its word stands. */
export function setRenewedCookie(headers: ResponseHeaders, value: string): void {
  const prefix = value.slice(0, value.indexOf("=") + 1);
  if (!headers.cookies().some((cookie) => cookie.startsWith(prefix))) setCookie(headers, value);
}
