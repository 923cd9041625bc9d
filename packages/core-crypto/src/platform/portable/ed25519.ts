import { ed25519 } from "@noble/curves/ed25519.js";
import type { Ed25519Key } from "../contract.js";

export function ed25519Key(seed: Uint8Array): Ed25519Key {
  return { publicKey: ed25519.getPublicKey(seed), sign: (message) => ed25519.sign(message, seed) };
}
