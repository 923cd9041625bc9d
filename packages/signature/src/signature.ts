// claims = {"p":PAYLOAD} or {"p":PAYLOAD,"e":EXPIRY}
// token  = base64url(claims) "." base64url(hex(HMAC(key, claims)))
import {
  accepted,
  type ByteString,
  badSignature,
  type CommonOptions,
  type Contents,
  checkOptions,
  constantTimeEqual,
  contents,
  decodeBase64,
  decodeUtf8,
  encodeBase64,
  expired,
  isRejected,
  type Keys,
  keyRing,
  malformed,
  parseDecimal,
  parseOrThrow,
  type Rejected,
  type Result,
  readDuration,
  readJson,
  readSchema,
  readSettings,
  readText,
  type StandardSchema,
  type Verifier,
  verifyMethods,
  wholeSeconds,
  writeJson,
} from "@tokenport/core-crypto";
import { type MacFunction, readMac } from "./mac.js";

export interface SignatureOptions<T> extends CommonOptions {
  keys: Keys;
  /** `"sha256"`, the default, is Go's `NewSigner256`. `"sha1"` is its `NewSigner`. */
  hash?: "sha256" | "sha1";
  /** Replaces `hash`. */
  mac?: MacFunction;
  /** `"raw"` is for a Go MAC function that returns the digest itself. Default `"hex"`, as Go's own two do. */
  macEncoding?: "hex" | "raw";
  /** Checks the payload of an authentic token. A mismatch is `malformed`. */
  schema?: StandardSchema<T>;
}

export interface Signature<T> extends Verifier<T> {
  /** Signs a value as Go's JSON. Without a `ttl`, or with one of zero, the token never expires. */
  sign(value: T, options?: { ttl?: string }): string;
}

function parse(token: string): { claims: ByteString; macAt: number } | Rejected {
  const dot = token.indexOf(".");
  const claims = dot < 0 ? undefined : decodeBase64(token.slice(0, dot), "raw-base64url");
  return claims ? { claims, macAt: dot + 1 } : malformed("expected claims.mac, both in unpadded base64url");
}

function parseClaims(claims: ByteString): Contents<unknown> | Rejected {
  // Only the end can hold the expiry. An "e" inside the payload is followed by a second "}".
  const ending = /,"e":(0|-?[1-9]\d{0,18})\}$/.exec(claims.slice(-26));
  const isClaims = claims.startsWith('{"p":') && claims.endsWith("}");
  const payload = isClaims ? readJson(decodeUtf8(claims.slice(5, -(ending?.[0].length ?? 1)))) : undefined;
  if (payload === undefined)
    return malformed("the claims are not the JSON that Go writes, or nest too deeply");
  const expiry = parseDecimal(ending?.[1]) ?? 0;
  return expiry > 0 ? { payload, expiresAt: expiry * 1000 } : contents(payload);
}

/**
 * Signs and verifies the JSON tokens of `github.com/dmitrymomot/go-signature/v2`.
 * @example
 * const signer = createSignature<{ id: number }>({ keys: [generateKey()] });
 * signer.verify(signer.sign({ id: 7 }, { ttl: "1h" })).payload.id; // 7
 */
export function createSignature<T = unknown>(options: SignatureOptions<T>): Signature<T> {
  const settings = readSettings("createSignature", options, ["hash", "mac", "macEncoding", "schema"]);
  const keys = keyRing(options.keys, readMac(options));
  const { schema } = options;
  const validate = readSchema(schema);

  function sign(value: T, signOptions?: { ttl?: string }): string {
    checkOptions("sign", signOptions, ["ttl"]);
    const ttl = signOptions?.ttl === undefined ? undefined : readDuration("ttl", signOptions.ttl);
    const expiry = ttl?.ns ? `,"e":${wholeSeconds(settings.now() + ttl.ms)}` : "";
    const claims = readText("the payload", `{"p":${writeJson(value)}${expiry}}`);
    return settings.limit(`${encodeBase64(claims, "raw-base64url")}.${keys()[0](claims)}`);
  }

  function checkWhole(token: string): Result<unknown> {
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    const keyIndex = keys().findIndex((macOf) => constantTimeEqual(macOf(parts.claims), token, parts.macAt));
    if (keyIndex < 0) return badSignature("hash");
    const claims = parseClaims(parts.claims);
    if (isRejected(claims)) return claims;
    if (claims.expiresAt !== undefined && settings.earliest() > claims.expiresAt)
      return expired(claims.expiresAt);
    return accepted(claims.payload, keyIndex, claims);
  }

  const methods = verifyMethods(settings, [], (token) => {
    const result = checkWhole(token);
    if (!result.ok || !schema) return result as Result<T>;
    const valid = validate(result.payload);
    return valid ? { ...result, payload: valid.value } : malformed("the payload does not match the schema");
  });

  return {
    sign,
    ...methods,
    traits: {
      payload: "json",
      signOptions: ["ttl"],
      verifyOptions: [],
      hasIssuedAt: false,
      verifyWhole: schema && verifyMethods(settings, [], checkWhole).tryVerify,
      ...settings.traits,
    },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result.
 * @example parseUnverified(token).payload; // { id: 7 }
 */
export function parseUnverified(token: unknown): Contents<unknown> {
  return parseOrThrow(token, (token) => {
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    const mac = decodeBase64(token.slice(parts.macAt), "raw-base64url");
    return mac ? parseClaims(parts.claims) : malformed("the MAC is not unpadded base64url");
  });
}
