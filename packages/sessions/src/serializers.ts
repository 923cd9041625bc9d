import type { Changes } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { decodeGob, encodeGob, withChanges } from "@tokenport/securecookie";

export interface Serializer {
  write(value: unknown): Uint8Array;
  /** Gives `undefined` for data that does not decode. */
  read(data: Uint8Array): unknown;
  withChanges(values: unknown, changes: Changes): unknown;
}

export const gob: Serializer = {
  write: encodeGob,
  read(data) {
    try {
      return decodeGob(data);
    } catch (error) {
      if (core.isTokenError(error)) return undefined;
      throw error;
    }
  },
  withChanges,
};

/** Unlike securecookie's, redistore's JSON has no line break at its end. */
export const json: Serializer = {
  write: (value) => core.toBytes(core.readText("the session", core.writeJson(value))),
  read: (data) => core.readJson(core.decodeUtf8(core.fromBytes(data))),
  withChanges: (values, changes) => core.changeFields({}, values, changes),
};
