import type { Hash } from "@tokenport/core-crypto";
import { md5, nobleHash, readChoice, sha1, sha224, sha256, sha384, sha512 } from "@tokenport/core-crypto";
import type { FstOptions } from "./types.js";

export const HASHES = { sha256, sha224, sha384, sha512, sha1, md5 };

export function readHash(option: FstOptions["hash"]): Hash {
  const hash = typeof option === "function" ? nobleHash(option) : readChoice("hash", option, HASHES);
  // From 255 on, Go writes the length in several bytes. No standard hash is that long.
  if (hash.size < 255) return hash;
  throw new TypeError("hash must give fewer than 255 bytes");
}
