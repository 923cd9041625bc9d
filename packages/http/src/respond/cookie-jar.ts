// Puts our cookie in a framework's own jar, which would percent-encode it and add defaults if it were not told.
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

/** Gives the function that puts a cookie in the event's jar. Call it before the write, so that a mistake changes nothing. */
export function jarOf({ cookies }: RequestWithJar): (cookie: Cookie) => void {
  if (typeof cookies?.set !== "function")
    throw new TypeError(
      "this object has no cookies.set; pass its request, and send the Set-Cookie value yourself",
    );
  return (cookie) => putInJar(cookies, cookie);
}

function putInJar(cookies: RequestWithJar["cookies"], { name, value, attributes }: Cookie): void {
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
