import * as core from "@tokenport/core-crypto";
import { decodeGob, encodeGob, type SecureCookie } from "@tokenport/securecookie";

export interface Serializer {
  write(value: unknown): Uint8Array;
  /** Gives `undefined` for data that does not decode. */
  read(data: Uint8Array): unknown;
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
};

/** Unlike securecookie's, redistore's JSON has no line break at its end. */
export const json: Serializer = {
  write: (value) => core.toBytes(core.readText("the session", core.writeJson(value))),
  read: (data) => core.readJson(core.decodeUtf8(core.fromBytes(data))),
};

/** For gorilla's stores whose record is itself a token, with gob inside. */
export function signedBy(tokens: SecureCookie<unknown>): Serializer {
  return {
    write: (value) => core.toBytes(tokens.sign(value) as core.ByteString),
    read(data) {
      const result = tokens.tryVerify(core.fromBytes(data));
      return result.ok ? result.payload : undefined;
    },
  };
}
