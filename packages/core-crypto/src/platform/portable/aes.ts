import type { AesGcmKey } from "../contract.js";
import { subtleCrypto } from "../globals.js";

export async function aesGcmKey(secret: Uint8Array<ArrayBuffer>): Promise<AesGcmKey> {
  const name = "AES-GCM";
  const key = await subtleCrypto().importKey("raw", secret, name, false, ["encrypt", "decrypt"]);
  return {
    seal: async (iv, plain) => new Uint8Array(await crypto.subtle.encrypt({ name, iv }, key, plain)),
    open: (iv, sealed) =>
      crypto.subtle.decrypt({ name, iv }, key, sealed).then(
        (plain) => new Uint8Array(plain),
        () => undefined,
      ),
  };
}
