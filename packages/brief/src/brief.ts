// token = base64url(data) "." YYYYMMDDhhmmss "." base64url(HMAC-SHA256(key, data expiry))
// The digits show the expiry on the local clock. The MAC covers the true instant, as a big-endian int64.
import type { ByteString, BytesInput, Contents, Parsed, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { Brief, BriefOptions, ExpiryInput } from "./types.js";
import { decodeValues, encodeValues, isSearchParams, type SearchParams } from "./values.js";

const VIEWS = { ...core.byteViews, values: decodeValues };
const LAYOUT = "expected data.YYYYMMDDhhmmss.mac";

function parse(token: string): { data: ByteString; wall: number; macAt: number } | Rejected {
  const dot = token.indexOf(".");
  if (dot < 0 || token[dot + 15] !== ".") return core.malformed(LAYOUT);
  const data = core.decodeBase64(token.slice(0, dot), "raw-base64url");
  if (data === undefined) return core.malformed("the data is not unpadded base64url");
  const wall = core.parseClockDigits(token, dot + 1);
  if (wall === undefined) return core.malformed("the expiry is not a date and time");
  return { data, wall, macAt: dot + 16 };
}

function readExpiry(expiry: ExpiryInput, now: () => number): number {
  core.checkOptions("sign", expiry, ["ttl", "expiresAt"]);
  const { ttl, expiresAt } = expiry ?? {};
  if ((ttl === undefined) === (expiresAt === undefined)) throw new TypeError("give either ttl or expiresAt");
  if (ttl !== undefined) return core.wholeSeconds(now() + core.readDuration("ttl", ttl).ms);
  const ms = core.typeName(expiresAt) === "Date" ? (expiresAt as Date).getTime() : expiresAt;
  if (typeof ms === "number" && Math.abs(ms) < 1e15) return core.wholeSeconds(ms);
  throw new TypeError("expiresAt must be a valid Date or Unix milliseconds");
}

/**
 * Signs and verifies the expiring tokens of `pals.dev/brief`.
 * @example
 * const mint = createBrief({ keys: [generateKey()], timeZone: "UTC" });
 * mint.verify(mint.sign("alice", { ttl: "1h" }), { as: "text" }).payload; // "alice"
 */
export function createBrief(options: BriefOptions): Brief {
  const settings = core.readSettings("createBrief", options, ["timeZone"]);
  const keys = core.keyRing(options.keys, core.sha256.hmac);
  const zone = core.readTimeZone(options.timeZone);

  function sign(input: BytesInput | SearchParams, expiry: ExpiryInput): string {
    const data = core.readBytes("data", isSearchParams(input) ? encodeValues(input) : input);
    const instant = readExpiry(expiry, settings.now);
    const digits = core.formatClockDigits(zone.toWall(instant));
    const mac = keys()[0](data.concat(core.int64BigEndian(instant)), "base64url");
    return settings.limit(`${core.encodeBase64(data, "raw-base64url")}.${digits}.${mac}`);
  }

  const methods = core.verifyMethods(settings, ["as"], (token, verifyOptions?: { as?: string }) => {
    const as = verifyOptions?.as ?? "bytes";
    const view = core.readChoice<(data: ByteString) => unknown>("as", as, VIEWS);
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    // When summer time ends, the same digits name two instants. Go tries one and rejects its own tokens.
    for (const instant of zone.toInstants(parts.wall)) {
      const message = parts.data.concat(core.int64BigEndian(instant));
      const keyIndex = keys().findIndex((hmac) =>
        core.constantTimeEqual(hmac(message, "base64url"), token, parts.macAt),
      );
      if (keyIndex < 0) continue;
      const expiresAt = instant * 1000;
      if (settings.earliest() > expiresAt) return core.expired(expiresAt);
      const payload = view(parts.data);
      if (payload === undefined) return core.malformed(`the data cannot be read as ${as}`);
      return core.accepted(payload, keyIndex, { expiresAt });
    }
    return core.badSignature("timeZone");
  });

  return {
    sign,
    ...(methods as Pick<Brief, "verify" | "tryVerify">),
    generate: (length, expiry) =>
      sign(core.randomBytes(core.readInteger("length", length, 0, settings.maxTokenLength)), expiry),
    signValues: (values, expiry) => sign(encodeValues(values), expiry),
    traits: {
      payload: "bytes",
      signOptions: ["ttl", "expiresAt"],
      verifyOptions: ["as"],
      hasIssuedAt: false,
      needsTtl: true,
      ...settings.traits,
    },
  };
}

/**
 * Reads a token without a key. Anyone could have written the result, and `expiresAt` is right only
 * in the signer's zone.
 * @example parseUnverified(token, { timeZone: "UTC" }).expiresAt;
 */
export function parseUnverified(token: unknown, options: { timeZone?: string } = {}): Contents<Uint8Array> {
  return core.orThrow(tryParseUnverified(token, options)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(
  token: unknown,
  options: { timeZone?: string } = {},
): Parsed<Contents<Uint8Array>> {
  core.checkOptions("parseUnverified", options, ["timeZone"]);
  const parts = core.tryParse(token, (token) =>
    /\.\d{14}\.[\w-]{43}$/.test(token) ? parse(token) : core.malformed(LAYOUT),
  );
  if (core.isRejected(parts)) return parts;
  const [instant] = core.readTimeZone(options.timeZone).toInstants(parts.wall);
  const expiresAt = instant === undefined ? undefined : instant * 1000;
  return core.parsed(core.contents(core.toBytes(parts.data), { expiresAt }));
}
