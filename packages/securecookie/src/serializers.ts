import type { ByteString } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { readPayload, writePayload } from "./gob/codec.js";

/** Go's `GobEncoder`, `JSONEncoder` and `NopEncoder`. */
export type SerializerName = "gob" | "json" | "bytes";

export interface Serializer {
  write(payload: unknown): ByteString;
  /** Gives `undefined` for data that Go's serialiser does not write. */
  read(data: ByteString): unknown;
}

export const SERIALIZERS: Record<SerializerName, Serializer> = {
  gob: { write: writePayload, read: readPayload },
  json: {
    write: (payload) => core.readText("the payload", `${core.writeJson(payload)}\n`),
    read: (data) => (data.endsWith("\n") ? core.readJson(core.decodeUtf8(data)) : undefined),
  },
  bytes: { write: (payload) => core.readBytes("the payload", payload), read: core.toBytes },
};

/** Finds the serialiser that wrote the data. Encrypted data looks like bytes. */
export function detect(data: ByteString): { serializer: SerializerName; payload: unknown } {
  for (const serializer of ["gob", "json"] as const) {
    const payload = SERIALIZERS[serializer].read(data);
    if (payload !== undefined) return { serializer, payload };
  }
  return { serializer: "bytes", payload: core.toBytes(data) };
}
