// token = base64url(expiry) "." signature(SHA-256(appId email expiry)), with the expiry as RFC3339Nano
import {
  accepted,
  type ByteString,
  type BytesInput,
  badSignature,
  type CommonOptions,
  checkOptions,
  constantTimeEqual,
  decodeBase64,
  encodeBase64,
  encodeUtf8,
  expired,
  formatRfc3339,
  type Instant,
  isRejected,
  malformed,
  parseOrThrow,
  parseRfc3339,
  type Rejected,
  readChoice,
  readDuration,
  readKeyList,
  readSecret,
  readSettings,
  readText,
  sha256,
  tryReadBytes,
  type Verifier,
  verifyMethods,
} from "@tokenport/core-crypto";
import { type App, parseAppId, readApp } from "./app.js";
import { DERIVATIONS, type KeyDerivation, prepareKey, type SigningKey } from "./keys.js";

export type AuthlinkOptions = CommonOptions & {
  /** Each from `secretFromParts` or `generateKey`. */
  keys: readonly BytesInput[];
  /** `"hmac"` by default. Under `"insecure-v0.0.1"`, which the Go release uses, anyone can forge tokens. */
  keyDerivation?: KeyDerivation;
} & ({ app: App; appId?: undefined } | { appId: string; app?: undefined });

export interface Authlink extends Verifier<string, [options: { email: string }]> {
  /** The app's ID under the first key. */
  readonly appId: string;
  /** Signs an email, which the token does not carry: `verify` must be given it again. */
  sign(email: string): string;
  /** Go's `Sign`. Never give it data that a user chose: the signature of the right 32 bytes is a token. */
  signMessage(data: BytesInput): string;
  /** Go's `Verify`, under any of the keys. */
  verifyMessage(data: BytesInput, signature: unknown): boolean;
}

function parse(token: string): { expiry: ByteString; instant: Instant; signature: string } | Rejected {
  const dot = token.indexOf(".");
  const signature = token.slice(dot + 1);
  if (dot < 0 || signature.length !== 86) return malformed("expected expiry.signature");
  const expiry = decodeBase64(token.slice(0, dot), "raw-base64url");
  // Nothing separates the email from the expiry in the message, so a lax parser would let letters cross.
  const instant = expiry && parseRfc3339(expiry);
  return expiry && instant
    ? { expiry, instant, signature }
    : malformed("the expiry is not a time as Go writes it");
}

/**
 * Signs and verifies the magic-link tokens of `github.com/simpleauthlink/authapi`.
 * @example
 * const app = { name: "My App", redirectUri: "https://example.com/cb", sessionDuration: "30m" };
 * const links = createAuthlink({ keys: [generateKey()], app });
 * links.verify(links.sign("alice@example.com"), { email: "alice@example.com" });
 */
export function createAuthlink(options: AuthlinkOptions): Authlink {
  const settings = readSettings("createAuthlink", options, ["app", "appId", "keyDerivation"]);
  if (!options.app === !options.appId) throw new TypeError("give either app or appId");
  const app = options.app ? readApp(options.app) : parseAppId(options.appId);
  const deriveSeed = readChoice("keyDerivation", options.keyDerivation ?? "hmac", DERIVATIONS);
  const keys = readKeyList(options.keys, (name, key) => prepareKey(name, key, app, deriveSeed));
  if (options.appId && !keys.some((key) => key.appId === options.appId)) {
    throw new TypeError("appId belongs to none of the keys");
  }
  const lifetime = readDuration("app.sessionDuration", app.sessionDuration);
  const signLink = (key: SigningKey, email: ByteString, expiry: ByteString): string =>
    key.sign(sha256.digest(key.appId.concat(email, expiry)));

  function sign(email: string, signOptions?: never): string {
    checkOptions("sign", signOptions, []);
    if (email === "") throw new TypeError("email is empty");
    const expiry = readText(
      "expiry",
      formatRfc3339(settings.now() + lifetime.ms, Number(lifetime.ns % 1_000_000n)),
    );
    const signature = signLink(keys[0], readText("email", email), expiry);
    return settings.limit(`${encodeBase64(expiry, "raw-base64url")}.${signature}`);
  }

  const methods = verifyMethods(settings, ["email"], (token, verifyOptions?: { email: string }) => {
    const email = verifyOptions?.email;
    if (typeof email !== "string")
      throw new TypeError("verify needs { email }, which the token does not carry");
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    const emailBytes = encodeUtf8(email);
    if (!emailBytes) return badSignature("email");
    // Ed25519 is deterministic and we hold the private key. Signing again costs under half of verifying.
    const keyIndex = keys.findIndex((key) =>
      constantTimeEqual(signLink(key, emailBytes, parts.expiry), parts.signature),
    );
    if (keyIndex < 0) return badSignature("email");
    const { ms: expiresAt, ns } = parts.instant;
    return settings.earliest() - expiresAt >= ns / 1e6
      ? expired(expiresAt)
      : accepted(email, keyIndex, { expiresAt });
  });

  function verifyMessage(data: BytesInput, signature: unknown): boolean {
    const message = tryReadBytes("data", data);
    if (!message || typeof signature !== "string") return false;
    return keys.some((key) => constantTimeEqual(key.sign(message), signature));
  }

  return {
    appId: keys[0].appId,
    sign,
    ...methods,
    signMessage: (data) => keys[0].sign(readSecret("data", data)),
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
  const { instant } = parseOrThrow(token, (token) =>
    /\.[\w-]{86}$/.test(token) ? parse(token) : malformed("it does not end in a signature"),
  );
  return { expiresAt: instant.ms };
}
