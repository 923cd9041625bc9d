import { fromBytes } from "#platform/codec.js";
import { refuseAnswer } from "../arguments/checks.js";
import { isBytes } from "../arguments/types.js";
import { encodeMac } from "../bytes/hex-and-base64.js";
import { type ByteString, toBytes } from "../platform/byte-string.js";
import type { Hash } from "../platform/contract.js";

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

  // RFC 2104. noble's own HMAC would have to be loaded by every format, and of the same version as the hash.
  function hmac(key: Uint8Array): ReturnType<Hash["hmac"]> {
    const block = new Uint8Array(blockLen);
    block.set(key.length > blockLen ? toBytes(digest(fromBytes(key))) : key);
    const innerPad = fromBytes(block.map((byte) => byte ^ 0x36));
    const outerPad = fromBytes(block.map((byte) => byte ^ 0x5c));
    return (message, encoding) =>
      encodeMac(digest(outerPad.concat(digest(innerPad.concat(message)))), encoding);
  }

  return { size, digest, hmac };
}
