// mac   = HMAC(key, value [issued] postfix)
// token = base64url([issued] length(mac) mac value)
// `issued` is a little-endian int64, present only where there is a lifetime.
import {
  accepted,
  type ByteString,
  type BytesInput,
  badSignature,
  byte,
  byteViews,
  type CommonOptions,
  type Contents,
  checkOptions,
  constantTimeEqual,
  contents,
  decodeBase64,
  encodeBase64,
  expired,
  fromBytes,
  type Hash,
  type HashFunction,
  int64LittleEndian,
  isBytes,
  isRejected,
  type Keys,
  keyRing,
  malformed,
  md5,
  NO_BYTES,
  nobleHash,
  orThrow,
  parseOrThrow,
  type Rejected,
  type Result,
  readBytes,
  readChoice,
  readDuration,
  readInt64LittleEndian,
  readSettings,
  sha1,
  sha224,
  sha256,
  sha384,
  sha512,
  toBytes,
  tooLarge,
  unwrap,
  type ViewVerifier,
  verifyMethods,
  wholeSeconds,
} from "@tokenport/core-crypto";

export interface FstOptions extends CommonOptions {
  keys: Keys;
  /** Default `"sha256"`. For any other, give its function from @noble/hashes. */
  hash?: "sha256" | "sha224" | "sha384" | "sha512" | "sha1" | "md5" | HashFunction;
  /** How long a token lives, in whole seconds. As in Go, none or under a second means for ever. */
  ttl?: string;
  /** Signed with the value, but not carried in the token. */
  postfix?: BytesInput;
}

export interface Fst extends ViewVerifier<{ bytes: Uint8Array; text: string }> {
  /** Signs data, which may not be empty. */
  sign(data: BytesInput): string;
  /** Like `sign`, without the base64. `verify` takes these bytes too. */
  signRaw(data: BytesInput): Uint8Array;
}

interface Parts {
  issued: ByteString;
  mac: ByteString;
  value: ByteString;
}

type ViewOption = { as?: string };

const HASHES = { sha256, sha224, sha384, sha512, sha1, md5 };
const NOT_BASE64 = "it is not padded base64url";

function readHash(option: FstOptions["hash"]): Hash {
  const hash = typeof option === "function" ? nobleHash(option) : readChoice("hash", option, HASHES);
  // From 255 on, Go writes the length in several bytes. No standard hash is that long.
  if (hash.size < 255) return hash;
  throw new TypeError("hash must give fewer than 255 bytes");
}

function parse(raw: ByteString, hasIssued: boolean): Parts | Rejected {
  const start = hasIssued ? 9 : 1;
  const end = start + raw.charCodeAt(start - 1);
  // Written so that NaN, from a token with no length byte, fails too.
  if (!(end < raw.length)) return malformed("it ends before its value");
  return { issued: raw.slice(0, start - 1), mac: raw.slice(start, end), value: raw.slice(end) };
}

/**
 * Signs and verifies the tokens of `github.com/Eugene-Usachev/fst`.
 * @example
 * const converter = createFst({ keys: [generateKey()], ttl: "5m" });
 * converter.verify(converter.sign("alice"), { as: "text" }).payload; // "alice"
 */
export function createFst(options: FstOptions): Fst {
  const settings = readSettings("createFst", options, ["hash", "ttl", "postfix"]);
  const { hash = "sha256", ttl = "0s" } = options;
  const keys = keyRing(options.keys, readHash(hash).hmac);
  const lifetime = readDuration("ttl", ttl).seconds;
  const postfix = readBytes("postfix", options.postfix ?? "");

  function build(data: BytesInput, signOptions?: never): ByteString {
    checkOptions("sign", signOptions, []);
    const value = readBytes("data", data);
    if (value.length === 0) throw new TypeError("data must not be empty: Go would reject the token");
    const issued = lifetime > 0 ? int64LittleEndian(wholeSeconds(settings.now())) : NO_BYTES;
    const mac = keys()[0](value.concat(issued, postfix), "binary");
    return issued.concat(byte(mac.length), mac, value);
  }

  function check(raw: ByteString | undefined, verifyOptions?: ViewOption): Result<unknown> {
    const view = readChoice<(value: ByteString) => unknown>("as", verifyOptions?.as ?? "bytes", byteViews);
    const parts = raw === undefined ? malformed(NOT_BASE64) : parse(raw, lifetime > 0);
    if (isRejected(parts)) return parts;
    const message = parts.value.concat(parts.issued, postfix);
    const keyIndex = keys().findIndex((hmac) => constantTimeEqual(hmac(message, "binary"), parts.mac));
    if (keyIndex < 0) return badSignature("hash or postfix");
    let times = {};
    if (lifetime > 0) {
      const issued = readInt64LittleEndian(parts.issued);
      const expiresAt = (issued + lifetime) * 1000;
      if (wholeSeconds(settings.earliest()) > issued + lifetime) return expired(expiresAt);
      times = { issuedAt: issued * 1000, expiresAt };
    }
    const payload = view(parts.value);
    return payload === undefined
      ? malformed("the value cannot be read as text")
      : accepted(payload, keyIndex, times);
  }

  const encoded = verifyMethods(settings, ["as"], (token, verifyOptions?: ViewOption) =>
    check(decodeBase64(token, "base64url"), verifyOptions),
  );

  function tryVerify(token: unknown, verifyOptions?: ViewOption): Result<unknown> {
    if (!isBytes(token)) return encoded.tryVerify(token, verifyOptions);
    checkOptions("verify", verifyOptions, ["as"]);
    if (token.length > settings.maxTokenLength) return tooLarge(settings.maxTokenLength);
    return check(fromBytes(token), verifyOptions);
  }

  return {
    sign: (data, signOptions?: never) => settings.limit(encodeBase64(build(data, signOptions), "base64url")),
    signRaw: (data, signOptions?: never) => toBytes(settings.limit(build(data, signOptions))),
    verify: ((token: unknown, as?: ViewOption) => unwrap(tryVerify(token, as))) as Fst["verify"],
    tryVerify: tryVerify as Fst["tryVerify"],
    traits: {
      payload: "bytes",
      signOptions: [],
      verifyOptions: ["as"],
      hasIssuedAt: lifetime > 0,
      lifetime: lifetime * 1000 || undefined,
      ...settings.traits,
    },
  };
}

/** Nothing in a token says whether it has an issue time. But a time ends in zero bytes, and a MAC all but never does. */
function guessLayout(raw: ByteString | undefined): (Contents<Uint8Array> & { hash: string }) | Rejected {
  if (raw === undefined) return malformed(NOT_BASE64);
  const parts = parse(raw, raw.startsWith("\0\0\0", 5));
  if (isRejected(parts)) return parts;
  const [hash] = Object.entries(HASHES).find(([, { size }]) => size === parts.mac.length) ?? [];
  if (hash === undefined) return malformed("no hash gives a MAC of that length");
  const issuedAt = parts.issued.length > 0 ? readInt64LittleEndian(parts.issued) * 1000 : undefined;
  return { ...contents(toBytes(parts.value), { issuedAt }), hash };
}

/**
 * Reads a token without a key, guessing its hash and whether it has an issue time. Anyone could have
 * written the result.
 * @example parseUnverified(token).hash; // "sha256"
 */
export function parseUnverified(token: unknown): Contents<Uint8Array> & { hash: string } {
  if (isBytes(token)) return orThrow(guessLayout(fromBytes(token)));
  return parseOrThrow(token, (token) => guessLayout(decodeBase64(token, "base64url")));
}
