// Go's Decode: decrypts the body, and checks nothing else.
import type { AesGcmKey, Result, Verified } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import type { UuaSecrets } from "./aes-key.js";
import { decrypt, wrongSecrets } from "./body.js";
import { parseClaims, type UuaPayload } from "./claims.js";
import { prepareAesKeys } from "./keys.js";

export interface UuaDecoderOptions {
  keys: readonly (UuaSecrets | { aesKey: Uint8Array })[];
  /** Longer tokens are not read. Default 1,048,576. */
  maxTokenLength?: number;
}

export interface UuaDecoder {
  /** Go's `Decode`: decrypts a token or its body alone, and checks neither signature, expiry, generation nor version. */
  decodeUnverified(token: unknown): Promise<Verified<UuaPayload>>;
}

async function decode(keys: readonly AesGcmKey[], token: string): Promise<Result<UuaPayload>> {
  const [body = ""] = token.split(".", 1);
  const sealed = core.decodeBase64(body, "base64");
  if (!sealed) return core.malformed("the body is not padded base64");
  for (const [keyIndex, key] of keys.entries()) {
    const json = await decrypt(key, sealed);
    const claims = json === undefined ? undefined : parseClaims(json);
    if (claims) return core.isRejected(claims) ? claims : core.accepted(claims.payload, keyIndex, claims);
  }
  return wrongSecrets();
}

export function decoderOf(keys: readonly AesGcmKey[], maxTokenLength: number): UuaDecoder {
  return {
    async decodeUnverified(token) {
      const result = core.screen(token, maxTokenLength) ?? (await decode(keys, token as string));
      return core.unwrap(result.ok || typeof token !== "string" ? result : core.withUrlHint(result, token));
    },
  };
}

/**
 * Reads tokens with the pass and salt alone, for a service that has no RSA key. It verifies nothing.
 * @example
 * const decoder = await createUuaDecoder({ keys: [{ pass, salt }] });
 * (await decoder.decodeUnverified(token)).payload.user; // "alice"
 */
export async function createUuaDecoder(options: UuaDecoderOptions): Promise<UuaDecoder> {
  core.checkOptions("createUuaDecoder", options ?? null, ["keys", "maxTokenLength"]);
  const { keys, maxTokenLength = core.DEFAULT_MAX_TOKEN_LENGTH } = options;
  core.readInteger("maxTokenLength", maxTokenLength, 1);
  return decoderOf(await prepareAesKeys(keys), maxTokenLength);
}
