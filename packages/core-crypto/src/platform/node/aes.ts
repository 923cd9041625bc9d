import { Buffer } from "node:buffer";
import { createCipheriv, createDecipheriv, createSecretKey } from "node:crypto";
import type { AesGcmKey } from "../contract.js";

const TAG_SIZE = 16;

export async function aesGcmKey(secret: Uint8Array<ArrayBuffer>): Promise<AesGcmKey> {
  const key = createSecretKey(secret);
  return {
    async seal(nonce, plain) {
      const cipher = createCipheriv("aes-256-gcm", key, nonce);
      return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    },
    async open(nonce, sealed) {
      try {
        // Unless it is told the length, Node takes a shortened tag.
        const decipher = createDecipheriv("aes-256-gcm", key, nonce, { authTagLength: TAG_SIZE });
        decipher.setAuthTag(sealed.subarray(-TAG_SIZE));
        const plain = decipher.update(sealed.subarray(0, -TAG_SIZE));
        decipher.final();
        return plain;
      } catch {
        return undefined;
      }
    },
  };
}
