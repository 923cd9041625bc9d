// Sessions whose data is on a server: the cookies that hold only an id, and the gob records under those ids.
import {
  decodeBase64,
  encodeBase64,
  isBytes,
  isRecord,
  isTokenError,
  readText,
  sha256,
  toBytes,
} from "@tokenport/core-crypto";
import type { Reading } from "../../model/index.js";
import { fromPrinted } from "./printed-bytes.js";
import { toTypedJson } from "./typed-json.js";
import type { Library } from "./types.js";

type Related = Reading & { kind: string };

/** What a store's id or record shows, with the session as the library decodes it. */
export interface Stored {
  reading: Related;
  session?: unknown;
  isScs?: true;
}

/** scs's id, or the start of a record in hex, in base64 or in redis-cli's escapes. */
export const STORED_OUTLINES: RegExp[] = [
  /^[\w-]{43}$/,
  /^0?x?[\da-f]{2}[7f]f/i,
  /^.[HXn3Pfv/_][89+/_-]/,
  /\\x[7f]f/,
];

const sharedBy = (factory: string): string => `${factory} of @tokenport/sessions`;

/** gorilla's stores make an id of 32 random bytes, in base32 with no padding. */
export function storeKeyOf(payload: unknown): string | undefined {
  return typeof payload === "string" && /^[A-Z2-7]{52}$/.test(payload) ? `session_${payload}` : undefined;
}

export const HOLDS_AN_ID = `The cookie holds only an id, so it verifies even after a logout. Its data is in a store: use ${sharedBy("createGorillaSessions")}, with redisSessionStore for Redis, or postgresSessionStore with the layout "pgstore" or "gormstore" for Gin's postgres or gorm store.`;

/** scs's cookie is 32 random bytes in base64url, with no signature. */
function readScsId(id: string): Stored | undefined {
  if (id.length !== 43 || decodeBase64(id, "raw-base64url") === undefined) return undefined;
  const hash = encodeBase64(sha256.digest(readText("the id", id)), "raw-base64url");
  const reading = {
    kind: "scs session id",
    certainty: 0.35,
    fields: { storeKey: `scs:session:${id}`, hashedStoreKey: `scs:session:${hash}` },
    note: `It looks like the cookie of alexedwards/scs, which is only an id. Its data is in a store, under the hashed key with HashTokenInStore, and with no prefix in SQL: use ${sharedBy("createScsSessions")}.`,
  };
  return { reading, isScs: true };
}

/** Gives `undefined` for bytes that are no gob. */
function decodeRecord(library: Library, bytes: Uint8Array): unknown {
  try {
    return library.decodeGob(bytes);
  } catch (error) {
    if (!isTokenError(error)) throw error;
    return undefined;
  }
}

function readRecord(library: Library, bytes: Uint8Array): Stored | undefined {
  // redis-cli and psql end what they print with a line break.
  const value =
    decodeRecord(library, bytes) ??
    (bytes.at(-1) === 0x0a ? decodeRecord(library, bytes.subarray(0, -1)) : undefined);
  if (value === undefined) return undefined;
  const struct = library.isGoValue(value) ? value.value : value;
  if (
    isRecord(struct) &&
    struct.Deadline instanceof Date &&
    Object.keys(struct).join() === "Deadline,Values"
  ) {
    const session = struct.Values ?? {};
    const reading = {
      kind: "scs record",
      certainty: 1,
      fields: { payload: toTypedJson(library, session), expiresAt: struct.Deadline.getTime() },
      note: `A session as alexedwards/scs stores it. To share it, use ${sharedBy("createScsSessions")}.`,
    };
    return { reading, session, isScs: true };
  }
  const isMap = isRecord(struct) || struct instanceof Map;
  const reading = {
    kind: "gob record",
    certainty: 1,
    fields: { payload: toTypedJson(library, value) },
    note: isMap
      ? `redistore and Gin's Redis store keep a session like this. To share it, use ${sharedBy("createGorillaSessions")}.`
      : undefined,
  };
  return { reading, session: isMap ? value : undefined };
}

/** pgstore keeps a token as its record, in a column of bytes. */
function readSignedRecord(library: Library, token: string): Stored | undefined {
  const parsed = library.tryDescribeUnverified(token);
  if (!parsed.ok) return undefined;
  const { serializer, payload } = parsed.unverified;
  const reading = {
    kind: "pgstore record",
    certainty: 1,
    fields: serializer === "gob" ? { payload: toTypedJson(library, payload) } : { encrypted: true },
    holds: { token, extra: { store: "pgstore" } },
    note: `pgstore, which is Gin's postgres store, keeps a session as a token under the cookie's keys and name. To share it, use ${sharedBy("createGorillaSessions")}, with postgresSessionStore and the layout "pgstore".`,
  };
  return { reading, session: serializer === "gob" ? payload : undefined };
}

/** A session's record starts by defining a type, whose id is 64 or more. A word that merely spells bytes seldom does. */
const STARTS_LIKE_A_RECORD = /^[^\x80-\xff][\x7f\xfe\xff]/;

function readPrinted(library: Library, text: string): Stored | undefined {
  const data = fromPrinted(text);
  if (data === undefined) return undefined;
  return STARTS_LIKE_A_RECORD.test(data)
    ? readRecord(library, toBytes(data))
    : readSignedRecord(library, data);
}

export function readStored(library: Library, data: string | Uint8Array): Stored | undefined {
  return isBytes(data) ? readRecord(library, data) : (readPrinted(library, data) ?? readScsId(data));
}
