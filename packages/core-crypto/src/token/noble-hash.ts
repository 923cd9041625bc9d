import { fromBytes } from "#platform/codec.js";
import { refuseAnswer } from "../arguments/checks.js";
import { isBytes } from "../arguments/types.js";
import { encodeMac } from "../bytes/hex-and-base64.js";
import { type ByteString, toBytes } from "../platform/byte-string.js";
import type { Hash } from "../platform/contract.js";
import { hmacPads } from "../platform/hmac-pads.js";

/** A hash function as @noble/hashes exports them, such as `sha3_256`. */
export interface HashFunction {
  (message: Uint8Array): Uint8Array;
  readonly outputLen: number;
  readonly blockLen: number;
}

/** Reads an option that holds a hash function of the user's choice. */
export function nobleHash(hash: HashFunction): Hash {
  const { outputLen: size, blockLen } = hash;
  if (!Number.isInteger(size) || !Number.isInteger(blockLen) || size < 16 || size > blockLen) {
    throw new TypeError("hash must be a function from @noble/hashes, with a digest of at least 16 bytes");
  }

  function digest(message: ByteString): ByteString {
    const result = hash(toBytes(message));
    // An empty digest would match a token that has no MAC.
    if (isBytes(result) && result.length === size) return fromBytes(result);
    return refuseAnswer(result, "hash must return outputLen bytes");
  }

  // Only the function itself is used, so the hash may be of any version of noble.
  function hmac(key: Uint8Array): ReturnType<Hash["hmac"]> {
    const pads = hmacPads(key, blockLen, (key) => toBytes(digest(fromBytes(key))));
    const [innerPad, outerPad] = [fromBytes(pads[0]), fromBytes(pads[1])];
    return (message, encoding) =>
      encodeMac(digest(outerPad.concat(digest(innerPad.concat(message)))), encoding);
  }

  return { size, digest, hmac };
}
