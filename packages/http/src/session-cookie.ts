// Writes the cookie, for logging in, renewing and logging out.
import { checkOptions, cookieWriter, readDuration, type Tokens } from "@tokenport/core-crypto";
import type { AuthOptions } from "./options.js";
import { type Bag, only } from "./verifiers.js";

export interface SessionCookie {
  /** The lifetime of new tokens in milliseconds, if they have one. */
  lifetime: number | undefined;
  /** `verifyOptions` passes on what a token is bound to, such as luci's state. */
  issue(
    payload: unknown,
    verifyOptions: Bag,
    signOptions?: object,
  ): Promise<{ token: string; setCookie: string }>;
  clear(): string;
}

function lifetimeOf({ traits }: Tokens<unknown>, ttl: unknown): number | undefined {
  return (ttl === undefined ? 0 : readDuration("ttl", ttl).ms) || traits.lifetime;
}

export function sessionCookie(
  name: string,
  options: Pick<AuthOptions<unknown, never>, "tokens" | "cookie" | "signOptions">,
): SessionCookie {
  const { tokens, cookie = {}, signOptions: defaults } = options;
  checkOptions("cookie", cookie, [
    "path",
    "domain",
    "maxAge",
    "httpOnly",
    "secure",
    "sameSite",
    "partitioned",
  ]);
  checkOptions(
    "signOptions",
    defaults,
    tokens.traits.signOptions.filter((option) => option === "ttl"),
  );
  const {
    path = tokens.traits.cookiePath ?? "/",
    httpOnly = true,
    secure = true,
    sameSite = "Lax",
    maxAge,
  } = cookie;
  const write = (value: string, seconds: number | undefined): string =>
    cookieWriter(name, { ...cookie, path, httpOnly, secure, sameSite, maxAge: seconds })(value);
  const fixedAge =
    maxAge === undefined || maxAge === false ? undefined : readDuration("cookie.maxAge", maxAge).ms;
  // Written now, so that a bad attribute is refused at set-up.
  const cleared = write("", 0);

  return {
    lifetime: lifetimeOf(tokens, defaults?.ttl),
    clear: () => cleared,
    async issue(payload, verifyOptions, overrides) {
      const signOptions: Bag = {
        ...only(verifyOptions, tokens.traits.signOptions),
        ...defaults,
        ...overrides,
      };
      const token = await tokens.sign(payload, signOptions as never);
      const age = maxAge === undefined ? lifetimeOf(tokens, signOptions.ttl) : fixedAge;
      return { token, setCookie: write(token, age === undefined ? undefined : Math.ceil(age / 1000)) };
    },
  };
}
