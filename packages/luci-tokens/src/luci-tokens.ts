// public = sorted JSON of the embedded strings, "_i" (issue time) and perhaps "_x" (lifetime), in milliseconds
// token  = base64url(version public HMAC-SHA256(secret, frame(version) frame(public) [frame(state)]))
import {
  accepted,
  type ByteString,
  badSignature,
  byte,
  type CommonOptions,
  type Contents,
  checkOptions,
  constantTimeEqual,
  contents,
  decodeBase64,
  encodeBase64,
  expired,
  isRejected,
  type Keys,
  keyRing,
  malformed,
  parseOrThrow,
  type Rejected,
  readDuration,
  readInteger,
  readSettings,
  rejected,
  sha256,
  type Verifier,
  verifyMethods,
} from "@tokenport/core-crypto";
import { type Embedded, parsePublic, writePublic } from "./public.js";
import { frame, frameState, type State } from "./state.js";

export interface LuciTokensOptions extends CommonOptions {
  /** The active secret, then the passive ones. */
  keys: Keys;
  /** How long a token lives, unless it carries a lifetime of its own. */
  ttl: string;
  /** From 0, the default, to 255. Tokens of another version are rejected. */
  version?: number;
}

export interface LuciTokens extends Verifier<Embedded, [options?: { state?: State }]> {
  /** Signs strings, whose keys may not be empty or start with `_`. As in Go, a `ttl` of zero means the default. */
  sign(embedded: Readonly<Embedded>, options?: { state?: State; ttl?: string }): string;
}

const MAC_SIZE = 32;
const ALLOWED_CLOCK_DRIFT = 30_000;
const BAD_LIFETIME = "its lifetime is negative or not a whole number";

function parse(token: string): { version: ByteString; json: ByteString; mac: ByteString } | Rejected {
  const raw = decodeBase64(token, "raw-base64url");
  if (raw === undefined) return malformed("it is not unpadded base64url");
  if (raw.length < MAC_SIZE + 2) return malformed("it is too short");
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
  const settings = readSettings("createLuciTokens", options, ["ttl", "version"]);
  const keys = keyRing(options.keys, sha256.hmac);
  const defaultLifetime = readDuration("ttl", options.ttl).ms;
  const version = byte(readInteger("version", options.version ?? 0, 0, 255));

  function sign(embedded: Embedded, signOptions?: { state?: State; ttl?: string }): string {
    checkOptions("sign", signOptions, ["state", "ttl"]);
    const ttl = signOptions?.ttl === undefined ? undefined : readDuration("ttl", signOptions.ttl);
    const json = writePublic(embedded, settings.now(), ttl?.ns ? ttl.ms : undefined);
    const state = frameState(signOptions?.state);
    if (state === undefined) throw new TypeError("state holds a lone surrogate, which has no UTF-8 form");
    const mac = keys()[0](frame(version).concat(frame(json), state), "binary");
    return settings.limit(encodeBase64(version.concat(json, mac), "raw-base64url"));
  }

  const methods = verifyMethods(settings, ["state"], (token, verifyOptions?: { state?: State }) => {
    const state = frameState(verifyOptions?.state);
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    if (state === undefined) return badSignature("state");
    const message = frame(parts.version).concat(frame(parts.json), state);
    const keyIndex = keys().findIndex((hmac) => constantTimeEqual(hmac(message, "binary"), parts.mac));
    if (keyIndex < 0) return badSignature("state");
    if (parts.version !== version) {
      return rejected(
        "wrong-version",
        `the token has version ${parts.version.charCodeAt(0)}, not ${version.charCodeAt(0)}`,
      );
    }
    const fields = parsePublic(parts.json);
    if (isRejected(fields)) return fields;
    const { embedded, issuedAt, lifetime = defaultLifetime } = fields;
    const earliest = settings.earliest();
    if (issuedAt > earliest + 2 * settings.tolerance + ALLOWED_CLOCK_DRIFT) {
      return rejected("not-yet-valid", "the token was issued in the future");
    }
    if (lifetime < 0) return malformed(BAD_LIFETIME);
    const expiresAt = issuedAt + lifetime;
    return earliest > expiresAt ? expired(expiresAt) : accepted(embedded, keyIndex, { issuedAt, expiresAt });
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
  return parseOrThrow(token, (token) => {
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    const fields = parsePublic(parts.json);
    if (isRejected(fields)) return fields;
    const { embedded, issuedAt, lifetime } = fields;
    if (lifetime !== undefined && lifetime < 0) return malformed(BAD_LIFETIME);
    const expiresAt = lifetime === undefined ? undefined : issuedAt + lifetime;
    return { ...contents(embedded, { issuedAt, expiresAt }), version: parts.version.charCodeAt(0) };
  });
}
