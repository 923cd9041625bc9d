// id     = base32(32 random bytes), with no padding
// cookie = securecookie of the id, as a gob string
// key    = prefix id
// record = gob of map[any]any, or a JSON object
import type { Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { SecureCookie, Session } from "@tokenport/securecookie";
import { createSecureCookie, isGoValue, toPlain } from "@tokenport/securecookie";
import { gob, json } from "./serializers.js";
import { createSessions, SHARED_OPTIONS } from "./sessions.js";
import type { GorillaSessionsOptions, Sessions } from "./types.js";

const BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
/** 51 characters of five bits, and one that holds the last bit. */
const ID = /^[A-Z2-7]{51}[AQ]$/;

function idOf(random: Uint8Array): string {
  return Array.from(random.subarray(0, 52), (byte, i) => BASE32[byte & (i < 51 ? 0b11111 : 0b10000)]).join(
    "",
  );
}

/** Whether Go can decode this into a session's `Values`. It is a `GoValue` if a key is not a string. */
function isSession(values: unknown): boolean {
  return isGoValue(values) ? values.type === "map[interface {}]interface {}" : core.isRecord(values);
}

function openWith(cookies: SecureCookie<unknown>): (token: string) => Result<string> {
  return (token) => {
    const result = cookies.tryVerify(token);
    if (!result.ok || (typeof result.payload === "string" && ID.test(result.payload)))
      return result as Result<string>;
    return core.malformed("the cookie holds no session id; if Go uses a CookieStore, use createSecureCookie");
  };
}

/**
 * Reads and writes the sessions of `github.com/boj/redistore`, which is also Gin's Redis store.
 * @example
 * const sessions = createGorillaSessions({ keys, name: "session", store: redisSessionStore(client) });
 * const { payload } = await sessions.verify(cookie); // { user: "alice", visits: 3 }
 * await sessions.update(cookie, { visits: 4 });
 */
export function createGorillaSessions(
  options: GorillaSessionsOptions & { schema?: undefined },
): Sessions<Session, unknown>;
export function createGorillaSessions<T>(options: GorillaSessionsOptions<T>): Sessions<T>;
export function createGorillaSessions(options: GorillaSessionsOptions<unknown>): Sessions<unknown> {
  const own = [...SHARED_OPTIONS, "name", "ttl", "serializer", "maxLength"];
  const settings = core.readSettings("createGorillaSessions", options, own);
  const { keys, name, now, clockTolerance, maxTokenLength } = options;
  const { prefix = "session_", ttl = "720h", serializer = "gob", maxLength = 4096 } = options;
  core.readText("prefix", prefix);
  core.readInteger("maxLength", maxLength, 0);
  const lifetime = core.readDuration("ttl", ttl).seconds * 1000;
  if (lifetime === 0) throw new TypeError("ttl must be at least one second, since every record expires");
  const codec = core.readChoice("serializer", serializer, { gob, json });
  const cookieOptions = { keys, name, now, clockTolerance, maxTokenLength };
  const cookies = createSecureCookie({ ...cookieOptions, ttl });

  return createSessions(options, settings, {
    idOf,
    cookieOf(id) {
      const issuedAt = core.wholeSeconds(settings.now()) * 1000;
      return {
        token: cookies.sign(id),
        id: core.accepted(id, 0, { issuedAt, expiresAt: issuedAt + lifetime }),
      };
    },
    openCookie: openWith(cookies),
    openAnyCookie: openWith(createSecureCookie({ ...cookieOptions, ttl: "0s" })),
    keyOf: (id) => prefix + id,
    newRecord: (values) => ({ values }),
    encode({ values }) {
      const data = codec.write(values);
      if (!isSession(codec.read(data))) throw new TypeError("a session must be an object of fields");
      if (maxLength === 0 || data.length <= maxLength) return data;
      throw new TypeError(
        `the session is too large: its ${data.length} bytes exceed maxLength (${maxLength})`,
      );
    },
    decode(data) {
      const values = codec.read(data);
      return isSession(values) ? { values } : core.malformed(`its record is not a session in ${serializer}`);
    },
    withChanges: codec.withChanges,
    ttlOf: () => lifetime,
    traits: {
      hasIssuedAt: true,
      lifetime,
      cookieName: name,
      signOptions: [],
      ...(codec === gob && { toPlain }),
    },
  });
}
