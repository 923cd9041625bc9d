// A whole payload, to gob and back.
import type { ByteString } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { isMap } from "./dynamic.js";
import { isGoValue } from "./go-value.js";
import { readGob } from "./read.js";
import { SESSION } from "./shape.js";
import { writeGob } from "./write.js";

/** The type of each payload that was read as a GoValue, by its `value`, which a schema's copy still holds. */
const typesRead = new WeakMap<object, string>();

/** A schema copies a GoValue to an ordinary `{ type, value }`. If we signed that copy, Go would find those two keys in place of its session. */
export function refuseCopiedGoValue(payload: unknown): void {
  if (!core.isRecord(payload) || typeof payload.type !== "string" || isGoValue(payload)) return;
  const { type, value } = payload;
  if (typesRead.get(value as object) !== type && !(type === SESSION.name && isMap(value))) return;
  throw new TypeError(
    "the payload is a copy of a GoValue's type and value, and Go would lose the session; " +
      "change it with the middleware's update, or with withChanges on a payload that no schema has copied",
  );
}

export function writePayload(payload: unknown): ByteString {
  refuseCopiedGoValue(payload);
  return writeGob(payload);
}

/** Gives `undefined` for data that Go does not write. */
export function readPayload(data: ByteString): unknown {
  const payload = readGob(data);
  if (isGoValue(payload) && typeof payload.value === "object" && payload.value !== null)
    typesRead.set(payload.value, payload.type);
  return payload;
}

/**
 * Writes one value as a gob stream, as `sign` does. A value that Go would refuse or misread is a `TypeError`.
 * @example await redis.set(key, Buffer.from(encodeGob({ user: "alice" })));
 */
export function encodeGob(value: unknown): Uint8Array {
  return core.toBytes(writePayload(value));
}

/**
 * Reads a gob stream of one value, as `verify` does. Anything else is a `TokenError` with the code `malformed`.
 * @example decodeGob(encodeGob({ user: "alice" })); // { user: "alice" }
 */
export function decodeGob(bytes: Uint8Array): unknown {
  if (!core.isBytes(bytes)) throw new TypeError(`bytes must be a Uint8Array, not ${core.typeName(bytes)}`);
  const value = readPayload(core.fromBytes(bytes));
  if (value === undefined) throw new core.TokenError("malformed", "the data does not decode as gob");
  return value;
}
