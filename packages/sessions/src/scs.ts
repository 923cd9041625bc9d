// cookie = base64url(32 random bytes), with no padding and no signature
// key    = prefix cookie, or with hashTokenInStore: prefix base64url(SHA-256(cookie))
// record = gob of struct { Deadline time.Time; Values map[string]any }
import type { ByteString, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { goTyping, goValue, isGoValue, type Session, toPlain } from "@tokenport/securecookie";
import { lengthLimit, readLife } from "./options.js";
import { gob } from "./serializers.js";
import { createSessions, SHARED_OPTIONS } from "./sessions.js";
import type { ScsSessions, ScsSessionsOptions, ScsSignOptions } from "./types.js";

interface ScsRecord {
  deadline: Date;
  values: unknown;
}

const RECORD = "struct { Deadline time.Time; Values map[string]any }";
/** 42 characters of six bits, and one that holds the last four. */
const TOKEN = /^[\w-]{42}[AEIMQUYcgkosw048]$/;
const OPTIONS = [...SHARED_OPTIONS, "lifetime", "idleTimeout", "hashTokenInStore"];

const base64 = (bytes: ByteString): string => core.encodeBase64(bytes, "raw-base64url");

function openCookie(token: string): Result<string> {
  return TOKEN.test(token)
    ? core.accepted(token, 0)
    : core.malformed("it is not 32 bytes in unpadded base64url");
}

/**
 * Reads and writes the sessions of `github.com/alexedwards/scs`.
 * @example
 * const sessions = createScsSessions({ store: redisSessionStore(client), idleTimeout: "20m" });
 * const { payload } = await sessions.verify(cookie); // { userID: 7 }
 */
export function createScsSessions(
  options: ScsSessionsOptions & { schema?: undefined },
): ScsSessions<Session, unknown>;
export function createScsSessions<T>(options: ScsSessionsOptions<T>): ScsSessions<T>;
export function createScsSessions(options: ScsSessionsOptions<unknown>): ScsSessions<unknown> {
  // Before the common options, which would let `keys` pass.
  core.checkOptions("createScsSessions", options ?? null, [
    ...OPTIONS,
    "now",
    "clockTolerance",
    "maxTokenLength",
  ]);
  const settings = core.readSettings("createScsSessions", options, OPTIONS);
  const usual = options.store?.storeTraits;
  if (usual?.serializer)
    throw new TypeError("this store's layout is gorilla's, so use createGorillaSessions");
  const {
    prefix = usual?.prefix ?? "scs:session:",
    hashTokenInStore = false,
    maxLength = 1_048_576,
  } = options;
  core.readText("prefix", prefix);
  core.readBoolean("hashTokenInStore", hashTokenInStore);
  const { lifetime: lifetimeText = "24h", idleTimeout = "0s" } = options;
  const lifetime = readLife("lifetime", lifetimeText);
  const idle = core.readDuration("idleTimeout", idleTimeout).ms;
  const limit = lengthLimit(maxLength);
  const typing = goTyping(options.goTypes);
  const blank = goValue(RECORD, {});

  function newRecord(values: unknown, { ttl }: ScsSignOptions = {}): ScsRecord {
    return {
      deadline: new Date(settings.now() + (ttl === undefined ? lifetime : readLife("ttl", ttl))),
      values,
    };
  }

  function encode({ deadline, values }: ScsRecord): Uint8Array {
    if (!core.isRecord(values)) throw new TypeError("a session must be an object of fields");
    return limit(gob.write({ ...blank, value: { Deadline: deadline, Values: typing.withTypes(values) } }));
  }

  function decode(data: Uint8Array): ScsRecord | Rejected {
    const struct = gob.read(data);
    const fields = isGoValue(struct) && core.isRecord(struct.value) ? struct.value : {};
    const { Deadline: deadline, Values: values } = fields;
    if (!(deadline instanceof Date) || (values !== null && !core.isRecord(values)))
      return core.malformed("its record is not an scs session in gob");
    // Go leaves this to the store.
    return settings.earliest() < deadline.getTime()
      ? { deadline, values: typing.remember(values ?? {}) }
      : core.expired(deadline.getTime());
  }

  return createSessions<ScsRecord>(options, settings, {
    idOf: (random) => base64(core.fromBytes(random.subarray(0, 32))),
    cookieOf: (token) => ({ token, id: core.accepted(token, 0) }),
    openCookie,
    openAnyCookie: openCookie,
    prefix,
    keyOf: (token) => prefix + (hashTokenInStore ? base64(core.sha256.digest(token as ByteString)) : token),
    newRecord,
    encode,
    decode,
    withChanges: typing.withChanges,
    ttlOf: ({ deadline }) => Math.max(1, Math.min(deadline.getTime() - settings.now(), idle || Infinity)),
    isRolling: idle > 0,
    // Our cookie lasts until the deadline, where Go's ends with the idle time. Some responses cannot carry a new
    // cookie, and their user must stay logged in. The record's expiry is what ends an idle session.
    traits: { hasIssuedAt: false, lifetime, signOptions: ["ttl"], toPlain },
  });
}
