import {
  type ByteString,
  encodeBase64,
  type Hash,
  isBytes,
  readChoice,
  readText,
  refuseAnswer,
  sha1,
  sha256,
  toBytes,
  toHex,
} from "@tokenport/core-crypto";

/** A MAC of your own. Bytes are written as lower-case hex; a string is taken as that text already. */
export type MacFunction = (key: Uint8Array, claims: Uint8Array) => Uint8Array | string;

/** Gives a token's second part: the base64url of the MAC's text, under one key. */
export type KeyedMac = (claims: ByteString) => string;

function fromHash(hash: Hash, key: Uint8Array): KeyedMac {
  const hmac = hash.hmac(key);
  return (claims) => encodeBase64(hmac(claims, "hex"), "raw-base64url");
}

function fromFunction(mac: MacFunction, key: Uint8Array): KeyedMac {
  return (claims) => {
    // A copy, so that a function that wipes its key does not leave us signing with zeros.
    const result = mac(key.slice(), toBytes(claims));
    const text = isBytes(result) ? toHex(result) : result;
    // An empty MAC would match a token that has none.
    if (typeof text === "string" && text !== "")
      return encodeBase64(readText("the result of mac", text), "raw-base64url");
    return refuseAnswer(result, "mac must return bytes or a string, not empty and not a promise");
  };
}

/** Reads the options `hash` and `mac`. */
export function readMac(hash: unknown, mac: MacFunction | undefined): (key: Uint8Array) => KeyedMac {
  if (mac === undefined) {
    const chosen = readChoice("hash", hash ?? "sha256", { sha256, sha1 });
    return (key) => fromHash(chosen, key);
  }
  if (typeof mac !== "function") throw new TypeError("mac must be a function");
  if (hash !== undefined) throw new TypeError("give hash or mac, not both");
  return (key) => fromFunction(mac, key);
}
