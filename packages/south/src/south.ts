// token = id ":" created ":" base64url(HMAC-SHA256(key, id ":" created))
import {
  accepted,
  type ByteString,
  badSignature,
  type CommonOptions,
  type Contents,
  checkOptions,
  constantTimeEqual,
  contents,
  cookieWriter,
  expired,
  type Hmac,
  isRejected,
  type Keys,
  keyRing,
  malformed,
  parseDecimal,
  parseOrThrow,
  type Rejected,
  type Result,
  readBoolean,
  readCookie,
  readDuration,
  readSettings,
  readText,
  sha256,
  unwrap,
  type Verified,
  type Verifier,
  verifyMethods,
  wholeSeconds,
} from "@tokenport/core-crypto";

export interface SouthOptions extends CommonOptions {
  /** Each of exactly 32 bytes. */
  keys: Keys;
  /** How long a token lives, in whole seconds. Default `"168h"`. */
  ttl?: string;
  /** Default `"sessionToken"`. */
  cookieName?: string;
  /** Default `"/"`. As in Go, `""` leaves the attribute out. */
  cookiePath?: string;
  /** Default `true`. Turn it off to work over plain http. */
  cookieSecure?: boolean;
  /** Default `true`. */
  cookieHttpOnly?: boolean;
}

export interface South extends Verifier<string> {
  /** Signs an id: printable ASCII without space and `",:;\`. */
  sign(id: string): string;
  /** Signs an id and returns the value of a `Set-Cookie` header. */
  cookie(id: string): string;
  /** Verifies the cookie in a `Cookie` header, or throws a `TokenError`. */
  verifyCookie(header: unknown): Verified<string>;
  /** Like `verifyCookie`, but a bad or missing cookie is a result and not an exception. */
  tryVerifyCookie(header: unknown): Result<string>;
}

const NOT_IN_ID = ['"', ",", ":", ";", "\\"];

/** One range and five searches take under half the time of one pattern, on a long id. */
function isId(text: string): boolean {
  return /^[!-~]*$/.test(text) && !NOT_IN_ID.some((character) => text.includes(character));
}

function prepareKey(key: Uint8Array, name: string): Hmac {
  if (key.length === 32) return sha256.hmac(key);
  throw new TypeError(`${name} must be exactly 32 bytes, not ${key.length}; if it is hex, use fromHex`);
}

function parse(
  token: string,
): { id: string; created: number; message: ByteString; macAt: number } | Rejected {
  const first = token.indexOf(":");
  const second = token.indexOf(":", first + 1);
  if (second < 0 || token.includes(":", second + 1)) return malformed("expected id:created:mac");
  const id = token.slice(0, first);
  if (!isId(id)) return malformed("the id holds a character that south forbids");
  const created = parseDecimal(token.slice(first + 1, second));
  if (created === undefined) return malformed("the creation time is not a whole number");
  if (!token.endsWith("=")) return malformed('the MAC does not end in "="');
  // Both parts were just shown to be ASCII.
  return { id, created, message: token.slice(0, second) as ByteString, macAt: second + 1 };
}

/**
 * Signs and verifies the session tokens of `github.com/aykevl/south`.
 * @example
 * const sessions = createSouth({ keys: [generateKey()], ttl: "24h" });
 * sessions.verify(sessions.sign("alice")).payload; // "alice"
 */
export function createSouth(options: SouthOptions): South {
  const settings = readSettings("createSouth", options, [
    "ttl",
    "cookieName",
    "cookiePath",
    "cookieSecure",
    "cookieHttpOnly",
  ]);
  const keys = keyRing(options.keys, prepareKey);
  const {
    ttl = "168h",
    cookieName = "sessionToken",
    cookiePath = "/",
    cookieSecure = true,
    cookieHttpOnly = true,
  } = options;
  const lifetime = readDuration("ttl", ttl).seconds;
  if (lifetime === 0) throw new TypeError("ttl must be at least one second");
  const writeCookie = cookieWriter(cookieName, {
    path: cookiePath === "" ? undefined : cookiePath,
    maxAge: lifetime,
    httpOnly: readBoolean("cookieHttpOnly", cookieHttpOnly),
    secure: readBoolean("cookieSecure", cookieSecure),
  });

  function sign(id: string, signOptions?: never): string {
    checkOptions("sign", signOptions, []);
    if (typeof id !== "string" || !isId(id)) {
      throw new TypeError('id must be a string of printable ASCII without space and ",:;\\');
    }
    const message = readText("id", `${id}:${wholeSeconds(settings.now())}`);
    return settings.limit(`${message}:${keys()[0](message, "base64url")}=`);
  }

  const { verify, tryVerify } = verifyMethods(settings, [], (token) => {
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    const keyIndex = keys().findIndex((hmac) =>
      constantTimeEqual(hmac(parts.message, "base64url"), token, parts.macAt, token.length - 1),
    );
    if (keyIndex < 0) return badSignature();
    const lastSecond = parts.created + lifetime;
    if (wholeSeconds(settings.earliest()) > lastSecond) return expired(lastSecond * 1000);
    return accepted(parts.id, keyIndex, { issuedAt: parts.created * 1000, expiresAt: lastSecond * 1000 });
  });

  function tryVerifyCookie(header: unknown): Result<string> {
    const token = typeof header === "string" ? readCookie(header, cookieName) : undefined;
    return token === undefined ? malformed(`there is no cookie named ${cookieName}`) : tryVerify(token);
  }

  return {
    sign,
    verify,
    tryVerify,
    cookie: (id) => writeCookie(sign(id)),
    verifyCookie: (header) => unwrap(tryVerifyCookie(header)),
    tryVerifyCookie,
    traits: {
      payload: "text",
      signOptions: [],
      verifyOptions: [],
      hasIssuedAt: true,
      lifetime: lifetime * 1000,
      cookiePath: cookiePath || "/",
      cookieSecure,
      cookieHttpOnly,
      ...settings.traits,
    },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result.
 * @example parseUnverified(token).payload; // "alice"
 */
export function parseUnverified(token: unknown): Contents<string> {
  const { id, created } = parseOrThrow(token, (token) =>
    /:[\w-]{43}=$/.test(token) ? parse(token) : malformed("it does not end in a MAC"),
  );
  return contents(id, { issuedAt: created * 1000 });
}
