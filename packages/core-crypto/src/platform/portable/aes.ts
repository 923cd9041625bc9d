import type { AesGcmKey } from "../contract.js";
import { needSubtleCrypto } from "../globals.js";

export async function aesGcmKey(secret: Uint8Array<ArrayBuffer>): Promise<AesGcmKey> {
  const name = "AES-GCM";
  needSubtleCrypto();
  const key = await crypto.subtle.importKey("raw", secret, name, false, ["encrypt", "decrypt"]);
  return {
    seal: async (iv, plain) => new Uint8Array(await crypto.subtle.encrypt({ name, iv }, key, plain)),
    open: (iv, sealed) =>
      crypto.subtle.decrypt({ name, iv }, key, sealed).then(
        (plain) => new Uint8Array(plain),
        () => undefined,
      ),
  };
}
