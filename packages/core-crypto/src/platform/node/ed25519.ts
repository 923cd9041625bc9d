import { Buffer } from "node:buffer";
import { createPrivateKey, createPublicKey, sign } from "node:crypto";
import type { Ed25519Key } from "../contract.js";

// RFC 8410, section 7: PKCS#8 is this header and then the seed.
const PKCS8_HEADER = "302e020100300506032b657004220420";

export function ed25519Key(seed: Uint8Array): Ed25519Key {
  // `Buffer.concat` would put the seed into the shared pool.
  const der = Buffer.alloc(48, PKCS8_HEADER, "hex");
  der.set(seed, 16);
  const key = createPrivateKey({ key: der, format: "der", type: "pkcs8" });
  return {
    publicKey: createPublicKey(key).export({ format: "der", type: "spki" }).subarray(-32),
    sign: (message) => sign(null, message, key),
  };
}
