// mac   = HMAC(key, value [issued] postfix)
// token = base64url([issued] length(mac) mac value)
// `issued` is a little-endian int64, present only where there is a lifetime.
import type { ByteString, BytesInput, Contents, Parsed, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { HASHES, readHash } from "./hashes.js";
import type { Fst, FstOptions } from "./types.js";

interface Parts {
  issued: ByteString;
  mac: ByteString;
  value: ByteString;
}

type ViewOption = { as?: string };

const NOT_BASE64 = "it is not padded base64url";

function parse(raw: ByteString, hasIssued: boolean): Parts | Rejected {
  const start = hasIssued ? 9 : 1;
  const end = start + raw.charCodeAt(start - 1);
  // Written so that NaN, from a token with no length byte, fails too.
  if (!(end < raw.length)) return core.malformed("it ends before its value");
  return { issued: raw.slice(0, start - 1), mac: raw.slice(start, end), value: raw.slice(end) };
}

/**
 * Signs and verifies the tokens of `github.com/Eugene-Usachev/fst`.
 * @example
 * const converter = createFst({ keys: [generateKey()], ttl: "5m" });
 * converter.verify(converter.sign("alice"), { as: "text" }).payload; // "alice"
 */
export function createFst(options: FstOptions): Fst {
  const settings = core.readSettings("createFst", options, ["hash", "ttl", "postfix"]);
  const { hash = "sha256", ttl = "0s" } = options;
  const keys = core.keyRing(options.keys, readHash(hash).hmac);
  const lifetime = core.readDuration("ttl", ttl).seconds;
  const postfix = core.readBytes("postfix", options.postfix ?? "");

  function build(data: BytesInput, signOptions?: never): ByteString {
    core.checkOptions("sign", signOptions, []);
    const value = core.readBytes("data", data);
    if (value.length === 0) throw new TypeError("data must not be empty: Go would reject the token");
    const issued = lifetime > 0 ? core.int64LittleEndian(core.wholeSeconds(settings.now())) : core.NO_BYTES;
    const mac = keys()[0](value.concat(issued, postfix), "binary");
    return issued.concat(core.byte(mac.length), mac, value);
  }

  function check(raw: ByteString | undefined, verifyOptions?: ViewOption): Result<unknown> {
    const view = core.readChoice<(value: ByteString) => unknown>(
      "as",
      verifyOptions?.as ?? "bytes",
      core.byteViews,
    );
    const parts = raw === undefined ? core.malformed(NOT_BASE64) : parse(raw, lifetime > 0);
    if (core.isRejected(parts)) return parts;
    const message = parts.value.concat(parts.issued, postfix);
    const keyIndex = keys().findIndex((hmac) => core.constantTimeEqual(hmac(message, "binary"), parts.mac));
    if (keyIndex < 0) return core.badSignature("hash or postfix");
    let times = {};
    if (lifetime > 0) {
      const issued = core.readInt64LittleEndian(parts.issued);
      const expiresAt = (issued + lifetime) * 1000;
      if (core.wholeSeconds(settings.earliest()) > issued + lifetime) return core.expired(expiresAt);
      times = { issuedAt: issued * 1000, expiresAt };
    }
    const payload = view(parts.value);
    return payload === undefined
      ? core.malformed("the value cannot be read as text")
      : core.accepted(payload, keyIndex, times);
  }

  const encoded = core.verifyMethods(settings, ["as"], (token, verifyOptions?: ViewOption) =>
    check(core.decodeBase64(token, "base64url"), verifyOptions),
  );

  function tryVerify(token: unknown, verifyOptions?: ViewOption): Result<unknown> {
    if (!core.isBytes(token)) return encoded.tryVerify(token, verifyOptions);
    core.checkOptions("verify", verifyOptions, ["as"]);
    if (token.length > settings.maxTokenLength) return core.tooLarge(settings.maxTokenLength);
    return check(core.fromBytes(token), verifyOptions);
  }

  return {
    sign: (data, signOptions?: never) =>
      settings.limit(core.encodeBase64(build(data, signOptions), "base64url")),
    signRaw: (data, signOptions?: never) => core.toBytes(settings.limit(build(data, signOptions))),
    verify: ((token: unknown, as?: ViewOption) => core.unwrap(tryVerify(token, as))) as Fst["verify"],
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
  if (raw === undefined) return core.malformed(NOT_BASE64);
  const parts = parse(raw, raw.startsWith("\0\0\0", 5));
  if (core.isRejected(parts)) return parts;
  const [hash] = Object.entries(HASHES).find(([, { size }]) => size === parts.mac.length) ?? [];
  if (hash === undefined) return core.malformed("no hash gives a MAC of that length");
  const issuedAt = parts.issued.length > 0 ? core.readInt64LittleEndian(parts.issued) * 1000 : undefined;
  return { ...core.contents(core.toBytes(parts.value), { issuedAt }), hash };
}

/**
 * Reads a token without a key, guessing its hash and whether it has an issue time. Anyone could have
 * written the result.
 * @example parseUnverified(token).hash; // "sha256"
 */
export function parseUnverified(token: unknown): Contents<Uint8Array> & { hash: string } {
  return core.orThrow(tryParseUnverified(token)).unverified;
}

/**
 * Like `parseUnverified`, but returns a failure in place of throwing it.
 * @example const result = tryParseUnverified(word); if (result.ok) console.log(result.unverified);
 */
export function tryParseUnverified(token: unknown): Parsed<Contents<Uint8Array> & { hash: string }> {
  if (core.isBytes(token)) return core.parsed(guessLayout(core.fromBytes(token)));
  return core.parsed(core.tryParse(token, (token) => guessLayout(core.decodeBase64(token, "base64url"))));
}
