// Writes the cookie, for logging in, renewing and logging out.
import { checkOptions, cookieWriter, definedOnly, readBoolean, readDuration } from "@tokenport/core-crypto";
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
  /** `binding` passes on what a token is bound to, such as luci's state. */
  issue(payload: unknown, binding: Binding, signOptions?: SignOptions): Promise<Cookie>;
  /** A cookie for a token that exists already. */
  holding(token: string, expiresAt: number | undefined): Cookie;
  cleared: Cookie;
}

const ATTRIBUTES = ["path", "domain", "maxAge", "httpOnly", "secure", "sameSite", "partitioned"];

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
  const fixedAge =
    maxAge === undefined || maxAge === false ? undefined : readDuration("cookie.maxAge", maxAge).ms;

  function write(value: string, ms: number | undefined): Cookie {
    const attributes = { ...shared, maxAge: ms === undefined ? undefined : Math.ceil(ms / 1000) };
    return { name, value, attributes, header: cookieWriter(name, attributes)(value) };
  }
  const lasting = (token: string, ms: number | undefined): Cookie =>
    write(token, maxAge === undefined ? ms : fixedAge);
  const lifetimeOf = ({ ttl }: SignOptions): number | undefined =>
    (ttl === undefined ? 0 : readDuration("ttl", ttl).ms) || traits.lifetime;

  return {
    lifetime: lifetimeOf(defaults),
    // Written now, so that a bad attribute is refused at set-up.
    cleared: write("", 0),
    holding: (token, expiresAt) =>
      lasting(token, expiresAt === undefined ? undefined : Math.max(1, expiresAt - traits.now())),
    async issue(payload, binding, overrides = {}) {
      const options: SignOptions = {
        ...definedOnly(only(binding, traits.signOptions)),
        ...defaults,
        ...definedOnly(overrides),
      };
      return lasting(await tokens.sign(payload, options as never), lifetimeOf(options));
    },
  };
}
