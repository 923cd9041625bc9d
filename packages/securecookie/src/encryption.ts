// With a block key, data = iv AES-CTR(blockKey, iv, serialised value)
import { type ByteString, fromBytes, randomBytes } from "@tokenport/core-crypto";
import type { Pair } from "./keys.js";

const IV_LENGTH = 16;

export function encrypt({ cipher }: Pair, plain: ByteString): ByteString {
  if (!cipher) return plain;
  if (plain === "") throw new TypeError("the payload is empty, which Go cannot decrypt");
  // Never draw ahead: processes that are restored from one snapshot would all use the same IVs.
  const iv = fromBytes(randomBytes(IV_LENGTH));
  return iv.concat(cipher(iv, plain));
}

export function decrypt({ cipher }: Pair, data: ByteString): ByteString | undefined {
  if (!cipher) return data;
  return data.length > IV_LENGTH ? cipher(data.slice(0, IV_LENGTH), data.slice(IV_LENGTH)) : undefined;
}
