// data  = serialised value, or with a block key: iv AES-CTR(blockKey, iv, serialised value)
// mac   = HMAC(hashKey, name "|" issued "|" base64url(data))
// token = base64url(issued "|" base64url(data) "|" mac)
import type { ByteString, BytesInput, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { decrypt, encrypt } from "./encryption.js";
import { type Pair, readKeys } from "./keys.js";
import { goTyping } from "./plain/go-typing.js";
import { toPlain } from "./plain/to-plain.js";
import { detect, SERIALIZERS, type SerializerName } from "./serializers.js";
import type { SecureCookie, SecureCookieOptions, Session } from "./types.js";

interface Parts {
  issued: number;
  /** The issue time and the data, which the MAC covers. */
  signed: ByteString;
  data: ByteString;
  mac: ByteString;
}

const GO_MAX_LENGTH = 4096;

export function parse(token: string): Parts | Rejected {
  const raw = core.decodeBase64(token, "base64url");
  if (raw === undefined) return core.malformed("it is not padded base64url");
  const first = raw.indexOf("|");
  const second = raw.indexOf("|", first + 1);
  if (second < 0) return core.malformed("expected issued|data|mac");
  const issued = core.parseDecimal(raw.slice(0, first));
  if (issued === undefined) return core.malformed("the issue time is not a whole number");
  const data = core.decodeBase64(raw.slice(first + 1, second), "base64url");
  if (data === undefined) return core.malformed("the data is not padded base64url");
  return { issued, signed: raw.slice(0, second), data, mac: raw.slice(second + 1) };
}

/** The MAC covers neither the block key nor the serialiser, so a wrong one shows only in the data. */
function undecodable(pair: Pair, data: ByteString, serializer: SerializerName): Rejected {
  const actual = detect(decrypt(pair, data) ?? data).serializer;
  let cause = `the likely cause is a ${pair.cipher ? "wrong" : "missing"} block key (blockKey)`;
  if (pair.cipher && detect(data).serializer !== "bytes")
    cause = "it is not encrypted, but the key has a blockKey";
  else if (actual !== "bytes") cause = `it needs serializer: "${actual}"`;
  return core.malformed(`the signature is right, but the data does not decode as ${serializer}; ${cause}`);
}

function readSeconds(name: string, value: unknown): number {
  const { ns, seconds } = core.readDuration(name, value);
  // A duration of under a second would be rounded down to zero, which turns the check off.
  if (ns > 0n && seconds === 0) throw new TypeError(`${name} must be "0s" or at least one second`);
  return seconds;
}

/**
 * Signs and verifies the cookies of `github.com/gorilla/securecookie` and `github.com/gorilla/sessions`.
 * @example
 * const sessions = createSecureCookie({ keys: [{ hashKey, blockKey }], name: "session" });
 * const { payload } = sessions.verify(cookie); // { user: "alice", visits: 3 }
 * sessions.sign(withChanges(payload, { visits: 4 }));
 */
export function createSecureCookie(
  options: SecureCookieOptions & { serializer: "bytes"; schema?: undefined },
): SecureCookie<Uint8Array, BytesInput>;
export function createSecureCookie(
  options: SecureCookieOptions & { schema?: undefined },
): SecureCookie<Session, unknown>;
export function createSecureCookie<T>(options: SecureCookieOptions<T>): SecureCookie<T>;
export function createSecureCookie(options: SecureCookieOptions<unknown>): SecureCookie<unknown> {
  const own = ["name", "ttl", "minAge", "hash", "serializer", "goTypes", "schema"];
  if (options?.maxTokenLength === 0)
    throw new TypeError(
      "maxTokenLength must be at least 1; for Go's MaxLength(0), give Number.MAX_SAFE_INTEGER",
    );
  const settings = core.readSettings("createSecureCookie", options, own, GO_MAX_LENGTH);
  const { name, ttl = "720h", minAge = "0s", hash = "sha256", serializer = "gob", schema } = options;
  const keys = readKeys(options.keys, hash);
  const prefix = `${core.readText("name", name)}|` as ByteString;
  const lifetime = readSeconds("ttl", ttl);
  const youngest = readSeconds("minAge", minAge);
  const codec = core.readChoice("serializer", serializer, SERIALIZERS);
  if (options.goTypes !== undefined && serializer !== "gob")
    throw new TypeError(`goTypes needs the serializer "gob", since "${serializer}" carries no Go types`);
  const { remember, withTypes, withChanges } = goTyping(options.goTypes);
  const read = (data: ByteString): unknown => remember(codec.read(data));
  const write = (payload: unknown): ByteString => codec.write(withTypes(payload));

  function sign(payload: unknown, signOptions?: never): string {
    core.checkOptions("sign", signOptions, []);
    const [pair] = keys();
    const data = encrypt(pair, write(payload));
    const signed =
      `${core.wholeSeconds(settings.now())}|${core.encodeBase64(data, "base64url")}` as ByteString;
    const mac = pair.hmac(prefix.concat(signed), "binary");
    return settings.limit(core.encodeBase64(`${signed}|${mac}` as ByteString, "base64url"));
  }

  function checkTime(issued: number): Rejected | undefined {
    const earliest = settings.earliest();
    if (lifetime && issued + lifetime < core.wholeSeconds(earliest))
      return core.expired((issued + lifetime) * 1000);
    const isEarly = youngest && issued + youngest > core.wholeSeconds(earliest + 2 * settings.tolerance);
    return isEarly ? core.rejected("not-yet-valid", "the token is younger than minAge") : undefined;
  }

  function accept(payload: unknown, keyIndex: number, issued: number): Result<unknown> {
    const expiresAt = lifetime ? (issued + lifetime) * 1000 : undefined;
    return core.accepted(payload, keyIndex, { issuedAt: issued * 1000, expiresAt });
  }

  function check(token: string): Result<unknown> {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const { issued, data } = parts;
    const message = prefix.concat(parts.signed);
    const pairs = keys();
    let signer: Pair | undefined;
    for (let keyIndex = 0; keyIndex < pairs.length; keyIndex++) {
      const pair = pairs[keyIndex] as Pair;
      if (!core.constantTimeEqual(pair.hmac(message, "binary"), parts.mac)) continue;
      const untimely = checkTime(issued);
      if (untimely) return untimely;
      const plain = decrypt(pair, data);
      const payload = plain === undefined ? undefined : read(plain);
      if (payload !== undefined) return accept(payload, keyIndex, issued);
      // A later pair may have the same hash key and another block key.
      signer ??= pair;
    }
    return signer ? undecodable(signer, data, serializer) : core.badSignature("name or hash");
  }

  const [methods, verifyWhole, stages] = core.schemaMethods(settings, schema, check, {
    preview(payload) {
      const issued = core.wholeSeconds(settings.now());
      return checkTime(issued) ?? accept(read(write(payload)), 0, issued);
    },
    keysMayChange: typeof options.keys === "function",
  });

  return {
    sign,
    ...methods,
    traits: {
      ...settings.traits,
      payload: serializer === "bytes" ? "bytes" : "json",
      signOptions: [],
      verifyOptions: [],
      hasIssuedAt: true,
      lifetime: lifetime ? lifetime * 1000 : undefined,
      cookieName: name,
      verifyWhole,
      stages,
      ...(serializer === "gob" && { toPlain, withChanges }),
    },
  };
}
