// With a block key, data = iv AES-CTR(blockKey, iv, serialised value)
import { type ByteString, fromBytes, NO_BYTES, randomBytes } from "@tokenport/core-crypto";
import type { Pair } from "./keys.js";

const IV_LENGTH = 16;

/** Random bytes that no IV has used. They are drawn for 64 at a time: a call for each took a fifth of `sign`. */
let unused = NO_BYTES;

function newIv(): ByteString {
  if (unused === "") unused = fromBytes(randomBytes(64 * IV_LENGTH));
  const iv = unused.slice(0, IV_LENGTH);
  unused = unused.slice(IV_LENGTH);
  return iv;
}

export function encrypt({ cipher }: Pair, plain: ByteString): ByteString {
  if (!cipher) return plain;
  if (plain === "") throw new TypeError("the payload is empty, which Go cannot decrypt");
  const iv = newIv();
  return iv.concat(cipher(iv, plain));
}

export function decrypt({ cipher }: Pair, data: ByteString): ByteString | undefined {
  if (!cipher) return data;
  return data.length > IV_LENGTH ? cipher(data.slice(0, IV_LENGTH), data.slice(IV_LENGTH)) : undefined;
}
