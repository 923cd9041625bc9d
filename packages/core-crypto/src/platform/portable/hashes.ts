import { md5 as nobleMd5, sha1 as nobleSha1 } from "@noble/hashes/legacy.js";
import {
  sha224 as nobleSha224,
  sha256 as nobleSha256,
  sha384 as nobleSha384,
  sha512 as nobleSha512,
} from "@noble/hashes/sha2.js";
import { bytesToHex, type CHash } from "@noble/hashes/utils.js";
import type { ByteString } from "../byte-string.js";
import type { Hash } from "../contract.js";
import { hmacPads } from "../hmac-pads.js";
import { fromBytes, toRawBase64url } from "./codec.js";
import { borrow } from "./scratch.js";

function portableHash(hash: CHash): Hash {
  return {
    size: hash.outputLen,
    digest: (message) => fromBytes(hash(borrow(message))),
    // RFC 2104. The pads are hashed once, and each call copies those states into one working object, as
    // noble's own PBKDF2 does.
    hmac(key) {
      const [innerPad, outerPad] = hmacPads(key, hash.blockLen, hash);
      const [inner, outer] = [hash.create().update(innerPad), hash.create().update(outerPad)];
      const working = hash.create();
      const mac = new Uint8Array(hash.outputLen);
      return (message, encoding) => {
        inner._cloneInto(working).update(borrow(message)).digestInto(mac);
        outer._cloneInto(working).update(mac).digestInto(mac);
        if (encoding === "binary") return fromBytes(mac);
        return (encoding === "hex" ? bytesToHex(mac) : toRawBase64url(mac)) as ByteString;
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
