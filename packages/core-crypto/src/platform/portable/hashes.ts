import { md5 as nobleMd5, sha1 as nobleSha1 } from "@noble/hashes/legacy.js";
import {
  sha224 as nobleSha224,
  sha256 as nobleSha256,
  sha384 as nobleSha384,
  sha512 as nobleSha512,
} from "@noble/hashes/sha2.js";
import type { CHash } from "@noble/hashes/utils.js";
import type { ByteString } from "../byte-string.js";
import type { Hash } from "../contract.js";
import { isWorkerd } from "../globals.js";
import { hmacPads } from "../hmac-pads.js";
import { fromBytes, spellMac } from "./codec.js";
import { borrow } from "./scratch.js";

/** From this length on, the call into workerd's own HMAC costs less than it saves. */
const NATIVE_FROM = 256;

function portableHash(name: string, hash: CHash): Hash {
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
      // Under nodejs_compat it is there for the asking. An import would fail everywhere else.
      const native = isWorkerd() && globalThis.process?.getBuiltinModule?.("node:crypto");
      const secret = Uint8Array.from(key);
      return (message, encoding) => {
        if (native && message.length >= NATIVE_FROM)
          return native.createHmac(name, secret).update(borrow(message)).digest(encoding) as ByteString;
        inner._cloneInto(working).update(borrow(message)).digestInto(mac);
        outer._cloneInto(working).update(mac).digestInto(mac);
        return spellMac(mac, encoding) as ByteString;
      };
    },
  };
}

export const md5: Hash = /* @__PURE__ */ portableHash("md5", nobleMd5);
export const sha1: Hash = /* @__PURE__ */ portableHash("sha1", nobleSha1);
export const sha224: Hash = /* @__PURE__ */ portableHash("sha224", nobleSha224);
export const sha256: Hash = /* @__PURE__ */ portableHash("sha256", nobleSha256);
export const sha384: Hash = /* @__PURE__ */ portableHash("sha384", nobleSha384);
export const sha512: Hash = /* @__PURE__ */ portableHash("sha512", nobleSha512);
