// token = id ":" created ":" base64url(HMAC-SHA256(key, id ":" created))
import type { ByteString, Contents, Hmac, Parsed, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { South, SouthOptions } from "./types.js";

const NOT_IN_ID = ['"', ",", ":", ";", "\\"];

/** One range and five searches take under half the time of one pattern, on a long id. */
function isId(text: string): boolean {
  return /^[!-~]*$/.test(text) && !NOT_IN_ID.some((character) => text.includes(character));
}

function prepareKey(key: Uint8Array, name: string): Hmac {
  if (key.length === 32) return core.sha256.hmac(key);
  throw new TypeError(`${name} must be exactly 32 bytes, not ${key.length}; if it is hex, use fromHex`);
}

function parse(
  token: string,
): { id: string; created: number; message: ByteString; macAt: number } | Rejected {
  const first = token.indexOf(":");
  const second = token.indexOf(":", first + 1);
  if (second < 0 || token.includes(":", second + 1)) return core.malformed("expected id:created:mac");
  const id = token.slice(0, first);
  if (!isId(id)) return core.malformed("the id holds a character that south forbids");
  const created = core.parseDecimal(token.slice(first + 1, second));
  if (created === undefined) return core.malformed("the creation time is not a whole number");
  if (!token.endsWith("=")) return core.malformed('the MAC does not end in "="');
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
  const settings = core.readSettings("createSouth", options, [
    "ttl",
    "cookieName",
    "cookiePath",
    "cookieSecure",
    "cookieHttpOnly",
  ]);
  const keys = core.keyRing(options.keys, prepareKey);
  const {
    ttl = "168h",
    cookieName = "sessionToken",
    cookiePath = "/",
    cookieSecure = true,
    cookieHttpOnly = true,
  } = options;
  const lifetime = core.readDuration("ttl", ttl).seconds;
  if (lifetime === 0) throw new TypeError("ttl must be at least one second");
  const writeCookie = core.cookieWriter(cookieName, {
    path: cookiePath === "" ? undefined : cookiePath,
    maxAge: lifetime,
    httpOnly: core.readBoolean("cookieHttpOnly", cookieHttpOnly),
    secure: core.readBoolean("cookieSecure", cookieSecure),
  });

  function sign(id: string, signOptions?: never): string {
    core.checkOptions("sign", signOptions, []);
    if (typeof id !== "string" || !isId(id)) {
      throw new TypeError('id must be a string of printable ASCII without space and ",:;\\');
    }
    const message = core.readText("id", `${id}:${core.wholeSeconds(settings.now())}`);
    return settings.limit(`${message}:${keys()[0](message, "base64url")}=`);
  }

  const { verify, tryVerify } = core.verifyMethods(settings, [], (token) => {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const keyIndex = keys().findIndex((hmac) =>
      core.constantTimeEqual(hmac(parts.message, "base64url"), token, parts.macAt, token.length - 1),
    );
    if (keyIndex < 0) return core.badSignature();
    const lastSecond = parts.created + lifetime;
    if (core.wholeSeconds(settings.earliest()) > lastSecond) return core.expired(lastSecond * 1000);
    return core.accepted(parts.id, keyIndex, {
      issuedAt: parts.created * 1000,
      expiresAt: lastSecond * 1000,
    });
  });

  function tryVerifyCookie(header: unknown): Result<string> {
    const token = typeof header === "string" ? core.readCookie(header, cookieName) : undefined;
    return token === undefined ? core.malformed(`there is no cookie named ${cookieName}`) : tryVerify(token);
  }

  return {
    sign,
    verify,
    tryVerify,
    cookie: (id) => writeCookie(sign(id)),
    verifyCookie: (header) => core.unwrap(tryVerifyCookie(header)),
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
  return core.orThrow(tryParseUnverified(token)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(token: unknown): Parsed<Contents<string>> {
  const parts = core.tryParse(token, (token) =>
    /:[\w-]{43}=$/.test(token) ? parse(token) : core.malformed("it does not end in a MAC"),
  );
  if (core.isRejected(parts)) return parts;
  return core.parsed(core.contents(parts.id, { issuedAt: parts.created * 1000 }));
}
