import * as crypto from "node:crypto";
import { type ByteString, toBytes } from "../byte-string.js";
import type { Hash, Hmac } from "../contract.js";
import { hmacPads } from "../hmac-pads.js";
import { allocate, SCRATCH_SIZE, scratch } from "./scratch.js";

type Digest = (name: string, bytes: Uint8Array, encoding: Parameters<Hmac>[1]) => string;

// The one-shot hash is much the faster, but Node 21 before 21.7 and older workerd lack it.
const hash: Digest =
  crypto.hash ?? ((name, bytes, encoding) => crypto.createHash(name).update(bytes).digest(encoding));

// Making a view costs a tenth of a short hash, so those of short lengths are kept.
const views: (Uint8Array | undefined)[] = /* @__PURE__ */ new Array(512).fill(undefined);
const scratchBuffer = scratch.buffer;

function scratchView(length: number): Uint8Array {
  if (length >= views.length) return new Uint8Array(scratchBuffer, 0, length);
  views[length] ??= new Uint8Array(scratchBuffer, 0, length);
  return views[length];
}

function nodeHash(name: string, blockSize: number, size: number): Hash {
  function digestAfter(prefix: Uint8Array, message: ByteString): ByteString {
    const length = prefix.length + message.length;
    if (length > SCRATCH_SIZE) {
      return crypto.createHash(name).update(prefix).update(message, "latin1").digest("binary") as ByteString;
    }
    scratch.set(prefix);
    scratch.latin1Write(message, prefix.length, message.length);
    // A digest as a string spares the allocation of a Buffer, which costs more than the hash.
    return hash(name, scratchView(length), "binary") as ByteString;
  }

  // RFC 2104 as two one-shot hashes over prepared pads: `createHmac` spends most of its time
  // building an object and preparing the key again.
  function hmac(key: Uint8Array): Hmac {
    const [innerPad, outerPad] = hmacPads(key, blockSize, (key) =>
      toBytes(hash(name, key, "binary") as ByteString),
    );
    const outer = allocate(blockSize + size);
    outer.set(outerPad);

    return (message, encoding) => {
      outer.latin1Write(digestAfter(innerPad, message), blockSize, size);
      return hash(name, outer, encoding) as ByteString;
    };
  }

  const nothing = new Uint8Array();
  return { size, hmac, digest: (message) => digestAfter(nothing, message) };
}

export const md5: Hash = /* @__PURE__ */ nodeHash("md5", 64, 16);
export const sha1: Hash = /* @__PURE__ */ nodeHash("sha1", 64, 20);
export const sha224: Hash = /* @__PURE__ */ nodeHash("sha224", 64, 28);
export const sha256: Hash = /* @__PURE__ */ nodeHash("sha256", 64, 32);
export const sha384: Hash = /* @__PURE__ */ nodeHash("sha384", 128, 48);
export const sha512: Hash = /* @__PURE__ */ nodeHash("sha512", 128, 64);
