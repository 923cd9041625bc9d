// id     = base32(32 random bytes), with no padding
// cookie = securecookie of the id, as a gob string
// key    = prefix id
// record = gob of map[any]any, or a JSON object, or a securecookie of that gob
import type { Changes, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { SecureCookie, Session } from "@tokenport/securecookie";
import { createSecureCookie, goTyping, isGoValue, toPlain } from "@tokenport/securecookie";
import { lengthLimit, readLife } from "./options.js";
import { gob, json, signedBy } from "./serializers.js";
import { createSessions, SHARED_OPTIONS } from "./sessions.js";
import type { GorillaSessionsOptions, StoredSessions } from "./types.js";

const BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

/** 51 characters of five bits, and one that holds the last bit. */
function idOf(random: Uint8Array): string {
  const characterOf = (byte: number, i: number) => BASE32[byte & (i < 51 ? 0b11111 : 0b10000)];
  return Array.from(random.subarray(0, 52), characterOf).join("");
}

/** Whether Go can decode this into a session's `Values`. It is a `GoValue` if a key is not a string. */
function isSession(values: unknown): boolean {
  return isGoValue(values) ? values.type === "map[interface {}]interface {}" : core.isRecord(values);
}

const changeJson = (values: unknown, changes: Changes): unknown => core.changeFields({}, values, changes);

/** Go code may set `session.ID` to any text, so an id needs no form: the signature vouches for it. */
function openWith(cookies: SecureCookie<unknown>): (token: string) => Result<string> {
  return (token) => {
    const result = cookies.tryVerify(token);
    if (!result.ok || (typeof result.payload === "string" && result.payload !== ""))
      return result as Result<string>;
    return core.malformed("the cookie holds no session id; if Go uses a CookieStore, use createSecureCookie");
  };
}

/** Gives a record's life in milliseconds, or a function that tells it from the plain values. */
function readRecordTtl(recordTtl: unknown, ttl: number): number | ((values: unknown) => number) {
  if (typeof recordTtl === "function") {
    return (values) => {
      const answer: unknown = recordTtl(values);
      if (typeof answer === "string") return readLife("recordTtl", answer);
      return core.refuseAnswer(answer, 'recordTtl must return a duration such as "20m"');
    };
  }
  if (recordTtl !== undefined) return readLife("recordTtl", recordTtl);
  if (ttl > 0) return ttl;
  throw new TypeError(
    'a ttl of "0s" needs recordTtl, since every record expires; for a MaxAge of 0, redistore v2 keeps one for "20m"',
  );
}

/**
 * Reads and writes the sessions of redistore, pgstore and gormstore, which are also Gin's Redis, postgres and gorm stores.
 * @example
 * const sessions = createGorillaSessions({ keys, name: "session", store: redisSessionStore(client) });
 * const { payload } = await sessions.verify(cookie); // { user: "alice", visits: 3 }
 * await sessions.update(cookie, { visits: 4 });
 */
export function createGorillaSessions(
  options: GorillaSessionsOptions & { schema?: undefined },
): StoredSessions<Session, unknown>;
export function createGorillaSessions<T>(options: GorillaSessionsOptions<T>): StoredSessions<T>;
export function createGorillaSessions(options: GorillaSessionsOptions<unknown>): StoredSessions<unknown> {
  const own = [...SHARED_OPTIONS, "name", "ttl", "recordTtl", "serializer"];
  const settings = core.readSettings("createGorillaSessions", options, own);
  const { keys, name, now, clockTolerance, maxTokenLength } = options;
  const { ttl = "720h", maxLength = 4096, goTypes } = options;
  const usual = options.store?.storeTraits;
  const { prefix = usual?.prefix ?? "session_", serializer = usual?.serializer ?? "gob" } = options;
  core.readText("prefix", prefix);
  const limit = lengthLimit(maxLength);

  const cookieOptions = { keys, name, now, clockTolerance, maxTokenLength };
  const cookies = createSecureCookie({ ...cookieOptions, ttl });
  const cookieLife = cookies.traits.lifetime;
  const recordLife = readRecordTtl(options.recordTtl, cookieLife ?? 0);

  // A record is signed whenever its cookie is, so the cookie's age is the only one to check.
  const records = createSecureCookie({ keys, name, now, ttl: "0s", maxTokenLength: Number.MAX_SAFE_INTEGER });
  const serializers = { gob, json, securecookie: signedBy(records) };
  const codec = core.readChoice("serializer", serializer, serializers);
  const isJson = codec === json;
  if (isJson && goTypes !== undefined)
    throw new TypeError("goTypes needs gob, since JSON carries no Go types");
  const typing = goTyping(goTypes);
  const write = (values: unknown): Uint8Array => codec.write(typing.withTypes(values));

  function undecodable(data: Uint8Array): Rejected {
    const [fitting] = Object.entries(serializers).find(([, other]) => isSession(other.read(data))) ?? [];
    const cure = fitting ? `; it needs serializer: "${fitting}"` : "";
    return core.malformed(`its record is not a session in ${serializer}${cure}`);
  }

  return createSessions(options, settings, {
    idOf,
    cookieOf(id) {
      const issuedAt = core.wholeSeconds(settings.now()) * 1000;
      const expiresAt = cookieLife && issuedAt + cookieLife;
      return { token: cookies.sign(id), id: core.accepted(id, 0, { issuedAt, expiresAt }) };
    },
    openCookie: openWith(cookies),
    openAnyCookie: openWith(createSecureCookie({ ...cookieOptions, ttl: "0s" })),
    prefix,
    keyOf: (id) => prefix + id,
    newRecord: (values) => ({ values }),
    encode({ values }) {
      const data = write(values);
      if (!isSession(codec.read(data))) throw new TypeError("a session must be an object of fields");
      return limit(data);
    },
    decode(data) {
      const values = codec.read(data);
      return isSession(values) ? { values: typing.remember(values) } : undecodable(data);
    },
    withChanges: isJson ? changeJson : typing.withChanges,
    // The function sees the values as they will be read back, and so the same ones at a login as at each later save.
    ttlOf: ({ values }) =>
      typeof recordLife === "number" ? recordLife : recordLife(toPlain(codec.read(write(values)))),
    isSigned: serializer === "securecookie",
    traits: {
      hasIssuedAt: true,
      // A session ends with its cookie or its record, whichever is first.
      lifetime: typeof recordLife === "number" ? Math.min(recordLife, cookieLife ?? Infinity) : cookieLife,
      cookieName: name,
      signOptions: [],
      ...(!isJson && { toPlain }),
    },
  });
}
