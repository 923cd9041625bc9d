// token = base64url(expiry) "." signature(SHA-256(appId email expiry)), with the expiry as RFC3339Nano
import type { ByteString, BytesInput, Instant, Parsed, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { parseAppId, readApp } from "./app.js";
import { DERIVATIONS, prepareKey, type SigningKey } from "./keys.js";
import type { Authlink, AuthlinkOptions } from "./types.js";

function parse(token: string): { expiry: ByteString; instant: Instant; signature: string } | Rejected {
  const dot = token.indexOf(".");
  const signature = token.slice(dot + 1);
  if (dot < 0 || signature.length !== 86) return core.malformed("expected expiry.signature");
  const expiry = core.decodeBase64(token.slice(0, dot), "raw-base64url");
  // Nothing separates the email from the expiry in the message, so a lax parser would let letters cross.
  const instant = expiry && core.parseRfc3339(expiry);
  return expiry && instant
    ? { expiry, instant, signature }
    : core.malformed("the expiry is not a time as Go writes it");
}

/**
 * Signs and verifies the magic-link tokens of `github.com/simpleauthlink/authapi`.
 * @example
 * const app = { name: "My App", redirectUri: "https://example.com/cb", sessionDuration: "30m" };
 * const links = createAuthlink({ keys: [generateKey()], app });
 * links.verify(links.sign("alice@example.com"), { email: "alice@example.com" });
 */
export function createAuthlink(options: AuthlinkOptions): Authlink {
  const settings = core.readSettings("createAuthlink", options, ["app", "appId", "keyDerivation"]);
  if (!options.app === !options.appId) throw new TypeError("give either app or appId");
  const app = options.app ? readApp(options.app) : parseAppId(options.appId);
  const deriveSeed = core.readChoice("keyDerivation", options.keyDerivation ?? "hmac", DERIVATIONS);
  const keys = core.readKeyList(options.keys, (name, key) => prepareKey(name, key, app, deriveSeed));
  if (options.appId && !keys.some((key) => key.appId === options.appId)) {
    throw new TypeError("appId belongs to none of the keys");
  }
  const lifetime = core.readDuration("app.sessionDuration", app.sessionDuration);
  const signLink = (key: SigningKey, email: ByteString, expiry: ByteString): string =>
    key.sign(core.sha256.digest(key.appId.concat(email, expiry)));

  function sign(email: string, signOptions?: never): string {
    core.checkOptions("sign", signOptions, []);
    if (email === "") throw new TypeError("email is empty");
    const expiry = core.readText(
      "expiry",
      core.formatRfc3339(settings.now() + lifetime.ms, Number(lifetime.ns % 1_000_000n)),
    );
    const signature = signLink(keys[0], core.readText("email", email), expiry);
    return settings.limit(`${core.encodeBase64(expiry, "raw-base64url")}.${signature}`);
  }

  const methods = core.verifyMethods(settings, ["email"], (token, verifyOptions?: { email: string }) => {
    const email = verifyOptions?.email;
    if (typeof email !== "string")
      throw new TypeError("verify needs { email }, which the token does not carry");
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const emailBytes = core.encodeUtf8(email);
    if (!emailBytes) return core.badSignature("email");
    // Ed25519 is deterministic and we hold the private key. Signing again costs under half of verifying.
    const keyIndex = keys.findIndex((key) =>
      core.constantTimeEqual(signLink(key, emailBytes, parts.expiry), parts.signature),
    );
    if (keyIndex < 0) return core.badSignature("email");
    const { ms: expiresAt, ns } = parts.instant;
    return settings.earliest() - expiresAt >= ns / 1e6
      ? core.expired(expiresAt)
      : core.accepted(email, keyIndex, { expiresAt });
  });

  function verifyMessage(data: BytesInput, signature: unknown): boolean {
    const message = core.tryReadBytes("data", data);
    if (!message || typeof signature !== "string") return false;
    return keys.some((key) => core.constantTimeEqual(key.sign(message), signature));
  }

  return {
    appId: keys[0].appId,
    sign,
    ...methods,
    signMessage: (data) => keys[0].sign(core.readSecret("data", data)),
    verifyMessage,
    traits: {
      payload: "text",
      signOptions: [],
      verifyOptions: ["email"],
      hasIssuedAt: false,
      lifetime: lifetime.ms,
      ...settings.traits,
      timeStep: 1,
    },
  };
}

/**
 * Reads a token's expiry, which is all that it carries, without a key. Anyone could have written it.
 * @example new Date(parseUnverified(token).expiresAt);
 */
export function parseUnverified(token: unknown): { expiresAt: number } {
  return core.orThrow(tryParseUnverified(token)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(token: unknown): Parsed<{ expiresAt: number }> {
  const parts = core.tryParse(token, (token) =>
    /\.[\w-]{86}$/.test(token) ? parse(token) : core.malformed("it does not end in a signature"),
  );
  return core.isRejected(parts) ? parts : core.parsed({ expiresAt: parts.instant.ms });
}
