import { _encryptBlock, _expandKeyLE } from "@noble/ciphers/aes.js";
import { toBytes } from "../byte-string.js";
import type { AesCtr } from "../contract.js";
import { fromBytes } from "./codec.js";

/**
 * Prepares a key of 16, 24 or 32 bytes. WebCrypto will not do: it is async, and Chromium's takes no key of 24.
 * The block cipher is noble's. Its `ctr` is unrolled for long messages, and would add 2 kB to a bundle.
 * Our build holds its own copy of noble-ciphers, so no update of a user's can change these two functions.
 */
export function aesCtr(secret: Uint8Array): AesCtr {
  const key = _expandKeyLE(secret);
  return (iv, data) => {
    const counter = toBytes(iv);
    const result = toBytes(data);
    for (let at = 0; at < result.length; at += 16) {
      const stream = _encryptBlock(key, counter.slice());
      for (let i = 0; i < 16 && at + i < result.length; i++)
        (result[at + i] as number) ^= stream[i] as number;
      // NIST SP 800-38A, B.1, over the whole block: a byte that passes 255 carries into the one before.
      for (let i = 15; i >= 0 && ++(counter[i] as number) > 255; i--);
    }
    return fromBytes(result);
  };
}
