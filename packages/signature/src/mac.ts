import type { ByteString, Hash } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

/** A MAC of your own. Bytes are written as `macEncoding` says; a string goes into the token as it is. */
export type MacFunction = (key: Uint8Array, claims: Uint8Array) => Uint8Array | string;

/** Gives a token's second part: the base64url of the MAC or of its hex, under one key. */
export type KeyedMac = (claims: ByteString) => string;

interface MacOptions {
  hash?: string;
  mac?: MacFunction;
  macEncoding?: string;
}

function fromHash(hash: Hash, key: Uint8Array, isRaw: boolean): KeyedMac {
  const hmac = hash.hmac(key);
  return (claims) =>
    isRaw ? hmac(claims, "base64url") : core.encodeBase64(hmac(claims, "hex"), "raw-base64url");
}

function fromFunction(mac: MacFunction, key: Uint8Array, isRaw: boolean): KeyedMac {
  return (claims) => {
    // A copy, so that a function that wipes its key does not leave us signing with zeros.
    const result = mac(key.slice(), core.toBytes(claims));
    // An empty MAC would match a token that has none.
    if (!(core.isBytes(result) || typeof result === "string") || result.length === 0)
      return core.refuseAnswer(result, "mac must return bytes or a string, not empty and not a promise");
    const written = core.isBytes(result) && !isRaw ? core.toHex(result) : result;
    return core.encodeBase64(core.readBytes("the result of mac", written), "raw-base64url");
  };
}

export function readMac({ hash, mac, macEncoding = "hex" }: MacOptions): (key: Uint8Array) => KeyedMac {
  const isRaw = core.readChoice("macEncoding", macEncoding, { hex: false, raw: true });
  if (mac === undefined) {
    const chosen = core.readChoice("hash", hash ?? "sha256", { sha256: core.sha256, sha1: core.sha1 });
    return (key) => fromHash(chosen, key, isRaw);
  }
  core.checkFunction("mac", mac);
  if (hash !== undefined) throw new TypeError("give hash or mac, not both");
  return (key) => fromFunction(mac, key, isRaw);
}
