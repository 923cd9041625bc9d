import { createCipheriv, createSecretKey } from "node:crypto";
import { toBytes } from "../byte-string.js";
import type { AesCtr } from "../contract.js";
import { fromBytes } from "./codec.js";

/** Prepares a key of 16, 24 or 32 bytes. */
export function aesCtr(secret: Uint8Array): AesCtr {
  const name = `aes-${secret.length * 8}-ctr`;
  const key = createSecretKey(secret);
  return (iv, data) => fromBytes(createCipheriv(name, key, toBytes(iv)).update(data, "latin1"));
}
