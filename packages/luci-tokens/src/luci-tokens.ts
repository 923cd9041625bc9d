// public = sorted JSON of the embedded strings, "_i" (issue time) and perhaps "_x" (lifetime), in milliseconds
// token  = base64url(version public HMAC-SHA256(secret, frame(version) frame(public) [frame(state)]))
import type { ByteString, Contents, Parsed, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { type Embedded, parsePublic, writePublic } from "./public.js";
import { frame, frameState, type State } from "./state.js";
import type { LuciTokens, LuciTokensOptions } from "./types.js";

const MAC_SIZE = 32;
const ALLOWED_CLOCK_DRIFT = 30_000;
const BAD_LIFETIME = "its lifetime is negative, too long for Go, or not a whole number";

function parse(token: string): { version: ByteString; json: ByteString; mac: ByteString } | Rejected {
  const raw = core.decodeBase64(token, "raw-base64url");
  if (raw === undefined) return core.malformed("it is not unpadded base64url");
  if (raw.length < MAC_SIZE + 2) return core.malformed("it is too short");
  return { version: raw.slice(0, 1), json: raw.slice(1, -MAC_SIZE), mac: raw.slice(-MAC_SIZE) };
}

/**
 * Signs and verifies the tokens of `go.chromium.org/luci/server/tokens`.
 * @example
 * const kind = createLuciTokens({ keys: [generateKey()], ttl: "30m" });
 * const token = kind.sign({ action: "delete" }, { state: "user:alice" });
 * kind.verify(token, { state: "user:alice" }).payload; // { action: "delete" }
 */
export function createLuciTokens(options: LuciTokensOptions): LuciTokens {
  const settings = core.readSettings("createLuciTokens", options, ["ttl", "version"]);
  const keys = core.keyRing(options.keys, core.sha256.hmac);
  const defaultLifetime = core.readDuration("ttl", options.ttl).ms;
  const version = core.byte(core.readInteger("version", options.version ?? 0, 0, 255));

  function sign(embedded: Embedded = {}, signOptions?: { state?: State; ttl?: string }): string {
    core.checkOptions("sign", signOptions, ["state", "ttl"]);
    const ttl = signOptions?.ttl === undefined ? undefined : core.readDuration("ttl", signOptions.ttl);
    const json = writePublic(embedded, settings.now(), ttl?.ns ? ttl.ms : undefined);
    const state = frameState(signOptions?.state);
    if (state === undefined) throw new TypeError("state holds a lone surrogate, which has no UTF-8 form");
    const mac = keys()[0](frame(version).concat(frame(json), state), "binary");
    return settings.limit(core.encodeBase64(version.concat(json, mac), "raw-base64url"));
  }

  const methods = core.verifyMethods(settings, ["state"], (token, verifyOptions?: { state?: State }) => {
    const state = frameState(verifyOptions?.state);
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    if (state === undefined) return core.badSignature("state");
    const message = frame(parts.version).concat(frame(parts.json), state);
    const keyIndex = keys().findIndex((hmac) => core.constantTimeEqual(hmac(message, "binary"), parts.mac));
    if (keyIndex < 0) return core.badSignature("state");
    if (parts.version !== version) {
      return core.rejected(
        "wrong-version",
        `the token has version ${parts.version.charCodeAt(0)}, not ${version.charCodeAt(0)}`,
      );
    }
    const fields = parsePublic(parts.json);
    if (core.isRejected(fields)) return fields;
    const { embedded, issuedAt, lifetime = defaultLifetime } = fields;
    const earliest = settings.earliest();
    if (issuedAt > earliest + 2 * settings.tolerance + ALLOWED_CLOCK_DRIFT) {
      return core.rejected("not-yet-valid", "the token was issued in the future");
    }
    if (lifetime < 0) return core.malformed(BAD_LIFETIME);
    const expiresAt = issuedAt + lifetime;
    return earliest > expiresAt
      ? core.expired(expiresAt)
      : core.accepted(embedded, keyIndex, { issuedAt, expiresAt });
  });

  return {
    sign,
    ...methods,
    traits: {
      payload: "strings",
      signOptions: ["state", "ttl"],
      verifyOptions: ["state"],
      hasIssuedAt: true,
      lifetime: defaultLifetime,
      ...settings.traits,
      timeStep: 1,
    },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result. It has `expiresAt` only if the
 * token carries its own lifetime.
 * @example parseUnverified(token).payload; // { action: "delete" }
 */
export function parseUnverified(token: unknown): Contents<Embedded> & { version: number } {
  return core.orThrow(tryParseUnverified(token)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(token: unknown): Parsed<Contents<Embedded> & { version: number }> {
  const contents = core.tryParse(token, (token) => {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const fields = parsePublic(parts.json);
    if (core.isRejected(fields)) return fields;
    const { embedded, issuedAt, lifetime } = fields;
    if (lifetime !== undefined && lifetime < 0) return core.malformed(BAD_LIFETIME);
    const expiresAt = lifetime === undefined ? undefined : issuedAt + lifetime;
    return { ...core.contents(embedded, { issuedAt, expiresAt }), version: parts.version.charCodeAt(0) };
  });
  return core.parsed(contents);
}
