import {
  type ByteString,
  checkFunction,
  encodeBase64,
  type Hash,
  isBytes,
  readBytes,
  readChoice,
  refuseAnswer,
  sha1,
  sha256,
  toBytes,
  toHex,
} from "@tokenport/core-crypto";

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
  return (claims) => (isRaw ? hmac(claims, "base64url") : encodeBase64(hmac(claims, "hex"), "raw-base64url"));
}

function fromFunction(mac: MacFunction, key: Uint8Array, isRaw: boolean): KeyedMac {
  return (claims) => {
    // A copy, so that a function that wipes its key does not leave us signing with zeros.
    const result = mac(key.slice(), toBytes(claims));
    // An empty MAC would match a token that has none.
    if (!(isBytes(result) || typeof result === "string") || result.length === 0)
      return refuseAnswer(result, "mac must return bytes or a string, not empty and not a promise");
    const written = isBytes(result) && !isRaw ? toHex(result) : result;
    return encodeBase64(readBytes("the result of mac", written), "raw-base64url");
  };
}

export function readMac({ hash, mac, macEncoding = "hex" }: MacOptions): (key: Uint8Array) => KeyedMac {
  const isRaw = readChoice("macEncoding", macEncoding, { hex: false, raw: true });
  if (mac === undefined) {
    const chosen = readChoice("hash", hash ?? "sha256", { sha256, sha1 });
    return (key) => fromHash(chosen, key, isRaw);
  }
  checkFunction("mac", mac);
  if (hash !== undefined) throw new TypeError("give hash or mac, not both");
  return (key) => fromFunction(mac, key, isRaw);
}
