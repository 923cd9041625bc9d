// Puts our cookie in a framework's own jar, which would percent-encode it and add defaults if it were not told.
import { shareState } from "../core/request-state.js";
import type { Cookie } from "../core/session-cookie.js";

/** The options of the `cookie` package, on which SvelteKit, Astro and h3 build. */
export interface JarOptions {
  path: string;
  domain?: string;
  maxAge?: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite: "strict" | "lax" | "none";
  partitioned: boolean;
  encode(value: string): string;
}

/** Such as SvelteKit's `event`, or `Astro`. The jar must obey `encode`. */
export interface RequestWithJar {
  readonly request: Request;
  readonly cookies: { set(name: string, value: string, options: JarOptions): unknown };
}

export const isEvent = (target: unknown): target is RequestWithJar =>
  (target as Partial<RequestWithJar> | undefined)?.request !== undefined;

export function requestOf(target: Request | RequestWithJar): Request {
  if (!isEvent(target)) return target;
  if (typeof target.cookies?.set !== "function")
    throw new TypeError(
      "this object has no cookies.set; pass its request, and send the Set-Cookie value yourself",
    );
  // Astro makes the request anew for a rewrite, but keeps the jar.
  shareState(target.request, target.cookies);
  return target.request;
}

export function putInJar({ cookies }: RequestWithJar, { name, value, attributes }: Cookie): void {
  const { path, domain, maxAge, httpOnly, secure, sameSite, partitioned } = attributes;
  cookies.set(name, value, {
    path,
    ...(domain && { domain: domain.replace(/^\./, "") }),
    ...(maxAge !== undefined && { maxAge }),
    httpOnly,
    secure,
    sameSite: sameSite.toLowerCase() as JarOptions["sameSite"],
    partitioned,
    encode: (token) => token,
  });
}
