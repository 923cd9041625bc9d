// token = base64url(data) "." YYYYMMDDhhmmss "." base64url(HMAC-SHA256(key, data expiry))
// The digits show the expiry on the local clock. The MAC covers the true instant, as a big-endian int64.
import {
  accepted,
  type ByteString,
  type BytesInput,
  badSignature,
  byteViews,
  type CommonOptions,
  type Contents,
  checkOptions,
  constantTimeEqual,
  contents,
  decodeBase64,
  encodeBase64,
  expired,
  formatClockDigits,
  int64BigEndian,
  isRejected,
  type Keys,
  keyRing,
  malformed,
  parseClockDigits,
  parseOrThrow,
  type Rejected,
  randomBytes,
  readBytes,
  readChoice,
  readDuration,
  readInteger,
  readSettings,
  readTimeZone,
  sha256,
  toBytes,
  type ViewVerifier,
  verifyMethods,
  wholeSeconds,
} from "@tokenport/core-crypto";
import { decodeValues, encodeValues, isSearchParams, type SearchParams, type Values } from "./values.js";

export interface BriefOptions extends CommonOptions {
  keys: Keys;
  /** The IANA zone of the Go service. Default the process's, as in Go. */
  timeZone?: string;
}

/** A lifetime, or an instant in Unix milliseconds. */
export type Expiry = { ttl: string; expiresAt?: undefined } | { expiresAt: number; ttl?: undefined };

export interface Brief extends ViewVerifier<{ bytes: Uint8Array; text: string; values: SearchParams }> {
  /** Signs text or bytes. `URLSearchParams` are signed as by `signValues`, so whatever `verify` gives can be signed again. */
  sign(data: BytesInput | SearchParams, expiry: Expiry): string;
  /** Signs `length` random bytes. */
  generate(length: number, expiry: Expiry): string;
  /** Signs values in the encoding of Go's `url.Values`. Read them with `{ as: "values" }`. */
  signValues(values: Values, expiry: Expiry): string;
}

const VIEWS = { ...byteViews, values: decodeValues };
const LAYOUT = "expected data.YYYYMMDDhhmmss.mac";

function parse(token: string): { data: ByteString; wall: number; macAt: number } | Rejected {
  const dot = token.indexOf(".");
  if (dot < 0 || token[dot + 15] !== ".") return malformed(LAYOUT);
  const data = decodeBase64(token.slice(0, dot), "raw-base64url");
  if (data === undefined) return malformed("the data is not unpadded base64url");
  const wall = parseClockDigits(token, dot + 1);
  if (wall === undefined) return malformed("the expiry is not a date and time");
  return { data, wall, macAt: dot + 16 };
}

function readExpiry(expiry: Expiry, now: () => number): number {
  checkOptions("sign", expiry, ["ttl", "expiresAt"]);
  const { ttl, expiresAt } = expiry ?? {};
  if ((ttl === undefined) === (expiresAt === undefined)) throw new TypeError("give either ttl or expiresAt");
  if (ttl !== undefined) return wholeSeconds(now() + readDuration("ttl", ttl).ms);
  if (typeof expiresAt === "number" && Math.abs(expiresAt) < 1e15) return wholeSeconds(expiresAt);
  throw new TypeError("expiresAt must be Unix milliseconds");
}

/**
 * Signs and verifies the expiring tokens of `pals.dev/brief`.
 * @example
 * const mint = createBrief({ keys: [generateKey()], timeZone: "UTC" });
 * mint.verify(mint.sign("alice", { ttl: "1h" }), { as: "text" }).payload; // "alice"
 */
export function createBrief(options: BriefOptions): Brief {
  const settings = readSettings("createBrief", options, ["timeZone"]);
  const keys = keyRing(options.keys, sha256.hmac);
  const zone = readTimeZone(options.timeZone);

  function sign(input: BytesInput | SearchParams, expiry: Expiry): string {
    const data = readBytes("data", isSearchParams(input) ? encodeValues(input) : input);
    const instant = readExpiry(expiry, settings.now);
    const digits = formatClockDigits(zone.toWall(instant));
    const mac = keys()[0](data.concat(int64BigEndian(instant)), "base64url");
    return settings.limit(`${encodeBase64(data, "raw-base64url")}.${digits}.${mac}`);
  }

  const methods = verifyMethods(settings, ["as"], (token, verifyOptions?: { as?: string }) => {
    const as = verifyOptions?.as ?? "bytes";
    const view = readChoice<(data: ByteString) => unknown>("as", as, VIEWS);
    const parts = parse(token);
    if (isRejected(parts)) return parts;
    // When summer time ends, the same digits name two instants. Go tries one and rejects its own tokens.
    for (const instant of zone.toInstants(parts.wall)) {
      const message = parts.data.concat(int64BigEndian(instant));
      const keyIndex = keys().findIndex((hmac) =>
        constantTimeEqual(hmac(message, "base64url"), token, parts.macAt),
      );
      if (keyIndex < 0) continue;
      const expiresAt = instant * 1000;
      if (settings.earliest() > expiresAt) return expired(expiresAt);
      const payload = view(parts.data);
      if (payload === undefined) return malformed(`the data cannot be read as ${as}`);
      return accepted(payload, keyIndex, { expiresAt });
    }
    return badSignature("timeZone");
  });

  return {
    sign,
    ...(methods as Pick<Brief, "verify" | "tryVerify">),
    generate: (length, expiry) =>
      sign(randomBytes(readInteger("length", length, 0, settings.maxTokenLength)), expiry),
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
  checkOptions("parseUnverified", options, ["timeZone"]);
  const { data, wall } = parseOrThrow(token, (token) =>
    /\.\d{14}\.[\w-]{43}$/.test(token) ? parse(token) : malformed(LAYOUT),
  );
  const [instant] = readTimeZone(options.timeZone).toInstants(wall);
  return contents(toBytes(data), { expiresAt: instant === undefined ? undefined : instant * 1000 });
}
