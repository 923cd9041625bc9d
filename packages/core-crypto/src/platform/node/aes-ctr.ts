import { createCipheriv, createSecretKey } from "node:crypto";
import { type ByteString, copyInto } from "../byte-string.js";
import type { AesCtr } from "../contract.js";
import type { Memory } from "./scratch.js";

/** Prepares a key of 16, 24 or 32 bytes. */
export function aesCtr(secret: Uint8Array): AesCtr {
  const name = `aes-${secret.length * 8}-ctr`;
  const key = createSecretKey(secret);
  const counter = new Uint8Array(16);
  return (iv, data) => {
    const result = createCipheriv(name, key, copyInto(counter, iv)).update(data, "latin1") as Memory;
    return result.latin1Slice(0, result.length) as ByteString;
  };
}
