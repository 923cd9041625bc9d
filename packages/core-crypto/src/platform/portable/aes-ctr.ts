import { ctr } from "@noble/ciphers/aes.js";
import { toBytes } from "../byte-string.js";
import type { AesCtr } from "../contract.js";
import { fromBytes } from "./codec.js";

/** Takes a key of 16, 24 or 32 bytes. WebCrypto will not do: it is async, and Chromium's takes no key of 24. */
export function aesCtr(secret: Uint8Array): AesCtr {
  const key = Uint8Array.from(secret);
  return (iv, data) => fromBytes(ctr(key, toBytes(iv)).encrypt(toBytes(data)));
}
