// Makes the cookie, for logging in, renewing and logging out.
import {
  checkOptions,
  cookieWriter,
  readBoolean,
  readDuration,
  refuseAnswer,
  type Traits,
} from "@tokenport/core-crypto";
import type { CookieOptions } from "../options.js";

/** A cookie to send. */
export interface Cookie {
  name: string;
  value: string;
  attributes: Required<Omit<CookieOptions, "maxAge" | "domain">> & {
    domain: string | undefined;
    maxAge: number | undefined;
  };
  /** All of the above, as a `Set-Cookie` value. */
  header: string;
}

export interface SessionCookie {
  /**
   * `life` is the milliseconds that the token has left. `login` holds what a `maxAge` function is asked about, and is
   * absent for an anonymous session. Throws a `TypeError` for a token that no cookie can hold.
   */
  holding(token: string, life: number | undefined, login: { payload: unknown } | undefined): Cookie;
  cleared: Cookie;
}

/** A browser keeps one cookie for each name, path and domain, and another if it is partitioned. */
export function scopeOf({ name, attributes: { path, domain = "", partitioned } }: Cookie): string {
  return `${name};${path};${domain.replace(/^\./, "").toLowerCase()};${partitioned}`;
}

const ATTRIBUTES = ["path", "domain", "maxAge", "httpOnly", "secure", "sameSite", "partitioned"];

/** In milliseconds, or `undefined` for a cookie that ends with the browser, which is what zero means in gorilla too. */
function readMaxAge(maxAge: unknown): number | undefined {
  if (maxAge === false) return undefined;
  if (typeof maxAge === "object" || maxAge === undefined)
    refuseAnswer(maxAge, 'cookie.maxAge must give a duration, such as "720h", or false');
  return readDuration("cookie.maxAge", maxAge).ms || undefined;
}

export function sessionCookie(name: string, traits: Traits, cookie: CookieOptions = {}): SessionCookie {
  checkOptions("cookie", cookie, ATTRIBUTES);
  const { path = traits.cookiePath ?? "/", domain, sameSite = "Lax", maxAge } = cookie;
  const {
    httpOnly = traits.cookieHttpOnly ?? true,
    secure = traits.cookieSecure ?? true,
    partitioned = false,
  } = cookie;
  const shared = {
    maxAge: undefined,
    path,
    domain,
    sameSite,
    httpOnly: readBoolean("cookie.httpOnly", httpOnly),
    secure: readBoolean("cookie.secure", secure),
    partitioned: readBoolean("cookie.partitioned", partitioned),
  };
  const fixedAge = maxAge === undefined || typeof maxAge === "function" ? undefined : readMaxAge(maxAge);

  // Most cookies have the same age as the one before, and so can use its checked attributes.
  let last: { attributes: Cookie["attributes"]; writer: (value: string) => string } | undefined;
  function write(value: string, ms: number | undefined): Cookie {
    const seconds = ms === undefined ? undefined : Math.ceil(ms / 1000);
    if (!last || last.attributes.maxAge !== seconds) {
      const attributes = { ...shared, maxAge: seconds };
      last = { attributes, writer: cookieWriter(name, attributes) };
    }
    return { name, value, attributes: last.attributes, header: last.writer(value) };
  }

  return {
    // Written now, so that a bad attribute is refused at set-up.
    cleared: write("", 0),
    holding(token, life, login) {
      if (typeof maxAge !== "function") return write(token, maxAge === undefined ? life : fixedAge);
      // The function is written for what the schema gives, which an anonymous session does not have.
      return write(token, login && readMaxAge(maxAge(login.payload)));
    },
  };
}
