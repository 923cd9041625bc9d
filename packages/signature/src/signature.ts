// claims = {"p":PAYLOAD} or {"p":PAYLOAD,"e":EXPIRY}
// token  = base64url(claims) "." base64url(hex(HMAC(key, claims)))
import type { ByteString, Contents, Parsed, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { readMac } from "./mac.js";
import type { Signature, SignatureOptions } from "./types.js";

function parse(token: string): { claims: ByteString; macAt: number } | Rejected {
  const dot = token.indexOf(".");
  const claims = dot < 0 ? undefined : core.decodeBase64(token.slice(0, dot), "raw-base64url");
  return claims
    ? { claims, macAt: dot + 1 }
    : core.malformed("expected claims.mac, both in unpadded base64url");
}

function parseClaims(claims: ByteString): Contents<unknown> | Rejected {
  // Only the end can hold the expiry. An "e" inside the payload is followed by a second "}".
  const ending = /,"e":(0|-?[1-9]\d{0,18})\}$/.exec(claims.slice(-26));
  const isClaims = claims.startsWith('{"p":') && claims.endsWith("}");
  const payload = isClaims
    ? core.readJson(core.decodeUtf8(claims.slice(5, -(ending?.[0].length ?? 1))))
    : undefined;
  if (payload === undefined)
    return core.malformed("the claims are not the JSON that Go writes, or nest too deeply");
  const expiry = ending ? core.parseDecimal(ending[1]) : 0;
  if (expiry === undefined) return core.malformed("the expiry does not fit Go's int64");
  return expiry > 0 ? { payload, expiresAt: expiry * 1000 } : core.contents(payload);
}

/**
 * Signs and verifies the JSON tokens of `github.com/dmitrymomot/go-signature/v2`.
 * @example
 * const signer = createSignature<{ id: number }>({ keys: [generateKey()] });
 * signer.verify(signer.sign({ id: 7 }, { ttl: "1h" })).payload.id; // 7
 */
export function createSignature<T = unknown>(options: SignatureOptions<T>): Signature<T> {
  const settings = core.readSettings("createSignature", options, ["hash", "mac", "macEncoding", "schema"]);
  const keys = core.keyRing(options.keys, readMac(options));

  function writeClaims(value: unknown, signOptions?: { ttl?: string }): ByteString {
    core.checkOptions("sign", signOptions, ["ttl"]);
    const ttl = signOptions?.ttl === undefined ? undefined : core.readDuration("ttl", signOptions.ttl);
    const expiry = ttl?.ns ? `,"e":${core.wholeSeconds(settings.now() + ttl.ms)}` : "";
    return core.readText("the payload", `{"p":${core.writeJson(value)}${expiry}}`);
  }

  function sign(value: T, signOptions?: { ttl?: string }): string {
    const claims = writeClaims(value, signOptions);
    return settings.limit(`${core.encodeBase64(claims, "raw-base64url")}.${keys()[0](claims)}`);
  }

  function check(token: string): Result<unknown> {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const keyIndex = keys().findIndex((macOf) =>
      core.constantTimeEqual(macOf(parts.claims), token, parts.macAt),
    );
    return keyIndex < 0 ? core.badSignature("hash") : checkClaims(parts.claims, keyIndex);
  }

  function checkClaims(authentic: ByteString, keyIndex: number): Result<unknown> {
    const claims = parseClaims(authentic);
    if (core.isRejected(claims)) return claims;
    if (claims.expiresAt !== undefined && settings.earliest() > claims.expiresAt)
      return core.expired(claims.expiresAt);
    return core.accepted(claims.payload, keyIndex, claims);
  }

  const [methods, verifyWhole, stages] = core.schemaMethods(settings, options.schema, check, {
    preview: (value, signOptions) => checkClaims(writeClaims(value, signOptions), 0),
    keysMayChange: typeof options.keys === "function",
  });

  return {
    sign,
    ...methods,
    traits: {
      payload: "json",
      signOptions: ["ttl"],
      verifyOptions: [],
      hasIssuedAt: false,
      verifyWhole,
      stages,
      ...settings.traits,
    },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result.
 * @example parseUnverified(token).payload; // { id: 7 }
 */
export function parseUnverified(token: unknown): Contents<unknown> {
  return core.orThrow(tryParseUnverified(token)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(token: unknown): Parsed<Contents<unknown>> {
  const contents = core.tryParse(token, (token) => {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const mac = core.decodeBase64(token.slice(parts.macAt), "raw-base64url");
    return mac ? parseClaims(parts.claims) : core.malformed("the MAC is not unpadded base64url");
  });
  return core.parsed(contents);
}
