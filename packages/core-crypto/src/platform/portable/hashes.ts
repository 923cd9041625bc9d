import { hmac } from "@noble/hashes/hmac.js";
import { md5 as nobleMd5, sha1 as nobleSha1 } from "@noble/hashes/legacy.js";
import {
  sha224 as nobleSha224,
  sha256 as nobleSha256,
  sha384 as nobleSha384,
  sha512 as nobleSha512,
} from "@noble/hashes/sha2.js";
import { bytesToHex, type CHash } from "@noble/hashes/utils.js";
import { type ByteString, toBytes } from "../byte-string.js";
import type { Hash } from "../contract.js";
import { encodeBase64, fromBytes } from "./codec.js";

function portableHash(hash: CHash): Hash {
  return {
    size: hash.outputLen,
    digest: (message) => fromBytes(hash(toBytes(message))),
    hmac(key) {
      const keyed = hmac.create(hash, key);
      return (message, encoding) => {
        const mac = keyed.clone().update(toBytes(message)).digest();
        if (encoding === "hex") return bytesToHex(mac) as ByteString;
        const bytes = fromBytes(mac);
        return encoding === "binary" ? bytes : (encodeBase64(bytes, "raw-base64url") as ByteString);
      };
    },
  };
}

export const md5: Hash = /* @__PURE__ */ portableHash(nobleMd5);
export const sha1: Hash = /* @__PURE__ */ portableHash(nobleSha1);
export const sha224: Hash = /* @__PURE__ */ portableHash(nobleSha224);
export const sha256: Hash = /* @__PURE__ */ portableHash(nobleSha256);
export const sha384: Hash = /* @__PURE__ */ portableHash(nobleSha384);
export const sha512: Hash = /* @__PURE__ */ portableHash(nobleSha512);
