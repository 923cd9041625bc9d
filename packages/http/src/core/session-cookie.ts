// Writes the cookie, for logging in, renewing and logging out.
import {
  checkOptions,
  cookieWriter,
  definedOnly,
  readBoolean,
  readDuration,
  refuseAnswer,
  type Verified,
} from "@tokenport/core-crypto";
import type { AuthOptions, CookieOptions, SignOptions } from "../options.js";
import { type Binding, only } from "./verify-options.js";

/** A cookie to send. */
export interface Cookie {
  name: string;
  value: string;
  attributes: Omit<CookieOptions, "maxAge"> & { maxAge: number | undefined };
  /** All of the above, as a `Set-Cookie` value. */
  header: string;
}

export interface SessionCookie {
  /** The lifetime of new tokens in milliseconds, if they have one. */
  lifetime: number | undefined;
  /** The options for `sign`. `binding` passes on what a token is bound to, such as luci's state. */
  signOptions(binding: Binding, overrides?: SignOptions): SignOptions;
  /** A cookie for a token that was just signed with these options. */
  forNew(token: string, payload: unknown, signOptions: SignOptions): Cookie;
  /** A cookie for a token that has part of its life behind it. */
  forExisting(token: string, verified: Verified<unknown>): Cookie;
  cleared: Cookie;
}

const ATTRIBUTES = ["path", "domain", "maxAge", "httpOnly", "secure", "sameSite", "partitioned"];

/** In milliseconds, or `undefined` for a cookie that ends with the browser, which is what zero means in gorilla too. */
function readMaxAge(maxAge: unknown): number | undefined {
  if (maxAge === false) return undefined;
  if (typeof maxAge === "object" || maxAge === undefined)
    refuseAnswer(maxAge, 'cookie.maxAge must give a duration, such as "720h", or false');
  return readDuration("cookie.maxAge", maxAge).ms || undefined;
}

export function sessionCookie(
  name: string,
  {
    tokens,
    cookie = {},
    signOptions = {},
  }: Pick<AuthOptions<unknown, never>, "tokens" | "cookie" | "signOptions">,
): SessionCookie {
  const { traits } = tokens;
  checkOptions("cookie", cookie, ATTRIBUTES);
  checkOptions(
    "signOptions",
    signOptions,
    traits.signOptions.filter((option) => option === "ttl"),
  );
  const defaults: SignOptions = definedOnly(signOptions);

  const { path = traits.cookiePath ?? "/", domain, sameSite = "Lax", maxAge } = cookie;
  const {
    httpOnly = traits.cookieHttpOnly ?? true,
    secure = traits.cookieSecure ?? true,
    partitioned = false,
  } = cookie;
  const shared = {
    path,
    domain,
    sameSite,
    httpOnly: readBoolean("cookie.httpOnly", httpOnly),
    secure: readBoolean("cookie.secure", secure),
    partitioned: readBoolean("cookie.partitioned", partitioned),
  };
  const fixedAge = maxAge === undefined || typeof maxAge === "function" ? undefined : readMaxAge(maxAge);

  function write(value: string, ms: number | undefined): Cookie {
    const attributes = { ...shared, maxAge: ms === undefined ? undefined : Math.ceil(ms / 1000) };
    return { name, value, attributes, header: cookieWriter(name, attributes)(value) };
  }
  function lasting(token: string, payload: unknown, tokenLife: number | undefined): Cookie {
    if (typeof maxAge === "function") return write(token, readMaxAge(maxAge(payload)));
    return write(token, maxAge === undefined ? tokenLife : fixedAge);
  }
  const lifetimeOf = ({ ttl }: SignOptions): number | undefined =>
    (ttl === undefined ? 0 : readDuration("ttl", ttl).ms) || traits.lifetime;

  return {
    lifetime: lifetimeOf(defaults),
    // Written now, so that a bad attribute is refused at set-up.
    cleared: write("", 0),
    signOptions: (binding, overrides) => ({
      ...definedOnly(only(binding, traits.signOptions)),
      ...defaults,
      ...definedOnly(overrides),
    }),
    forNew: (token, payload, options) => lasting(token, payload, lifetimeOf(options)),
    forExisting: (token, { payload, expiresAt }) =>
      lasting(token, payload, expiresAt === undefined ? undefined : Math.max(1, expiresAt - traits.now())),
  };
}
