// Sessions whose data is on a server: the cookies that hold only an id, and the gob records under those ids.
import {
  decodeBase64,
  encodeBase64,
  isBytes,
  isRecord,
  isTokenError,
  readText,
  sha256,
} from "@tokenport/core-crypto";
import type { Reading } from "../../model/index.js";
import { toTypedJson } from "./typed-json.js";
import type { Library } from "./types.js";

type Related = Reading & { kind: string };

const sharedBy = (factory: string): string => `${factory} of @tokenport/sessions`;

/** gorilla's stores make an id of 32 random bytes, in base32 with no padding. */
export function storeKeyOf(payload: unknown): string | undefined {
  return typeof payload === "string" && /^[A-Z2-7]{52}$/.test(payload) ? `session_${payload}` : undefined;
}

export const HOLDS_AN_ID = `The cookie holds only an id, so it verifies even after a logout. Its data is in a store, such as Redis or a file: use ${sharedBy("createGorillaSessions")}.`;

/** scs's cookie is 32 random bytes in base64url, with no signature. */
function readScsId(id: string): Related | undefined {
  if (id.length !== 43 || decodeBase64(id, "raw-base64url") === undefined) return undefined;
  const hash = encodeBase64(sha256.digest(readText("the id", id)), "raw-base64url");
  return {
    kind: "scs session id",
    certainty: 0.35,
    fields: { storeKey: `scs:session:${id}`, hashedStoreKey: `scs:session:${hash}` },
    note: `It looks like the cookie of alexedwards/scs, which is only an id. Its data is in a store, under the hashed key with HashTokenInStore, and with no prefix in SQL: use ${sharedBy("createScsSessions")}.`,
  };
}

function decodeRecord({ decodeGob }: Library, bytes: Uint8Array): unknown {
  try {
    return decodeGob(bytes);
  } catch (error) {
    // redis-cli and psql end what they print with a line break.
    if (!isTokenError(error) || bytes.at(-1) !== 0x0a) throw error;
    return decodeGob(bytes.subarray(0, -1));
  }
}

function readRecord(library: Library, bytes: Uint8Array): Related {
  const value = decodeRecord(library, bytes);
  const struct = library.isGoValue(value) ? value.value : value;
  if (isRecord(struct) && struct.Deadline instanceof Date && Object.keys(struct).join() === "Deadline,Values")
    return {
      kind: "scs record",
      certainty: 1,
      fields: { payload: toTypedJson(library, struct.Values ?? {}), expiresAt: struct.Deadline.getTime() },
      note: `A session as alexedwards/scs stores it. To share it, use ${sharedBy("createScsSessions")}.`,
    };
  const isMap = isRecord(struct) || struct instanceof Map;
  return {
    kind: "gob record",
    certainty: 1,
    fields: { payload: toTypedJson(library, value) },
    note: isMap
      ? `redistore and Gin's Redis store keep a session like this. To share it, use ${sharedBy("createGorillaSessions")}.`
      : undefined,
  };
}

export function readStored(library: Library, data: string | Uint8Array): Related | undefined {
  return isBytes(data) ? readRecord(library, data) : readScsId(data);
}
