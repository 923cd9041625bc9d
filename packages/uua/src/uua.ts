// body  = base64(nonce AES-256-GCM(Argon2id(pass, salt), nonce, claims))
// token = body "." base64(RSA-PSS-SHA256(rsaKey, body))
import type { ByteString, Rejected, Result } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { decrypt, encrypt, wrongSecrets } from "./body.js";
import type { UuaInput, UuaPayload } from "./claims.js";
import { parseClaims, readGeneration, VERSION, writeClaims } from "./claims.js";
import { decoderOf } from "./decoder.js";
import { prepareKeys, type UuaKeyInput } from "./keys.js";
import type { Uua, UuaOptions, UuaVerifyOptions } from "./types.js";

const DEFAULT_TTL = "2h";
const LONGEST_TTL = 31_536_000_000_000_000n;

function parse(token: string): { body: ByteString; sealed: ByteString; signature: string } | Rejected {
  const dot = token.indexOf(".");
  const sealed = dot < 0 ? undefined : core.decodeBase64(token.slice(0, dot), "base64");
  if (sealed === undefined) return core.malformed("expected body.signature, both in padded base64");
  return { body: token.slice(0, dot) as ByteString, sealed, signature: token.slice(dot + 1) };
}

/**
 * Makes and verifies the encrypted tokens of `github.com/pzl/uua`. Set-up runs Argon2id once for
 * each key that has no `aesKey`, so keep the instance.
 * @example
 * const uua = await createUua({ keys: [await generateKey()] });
 * (await uua.verify(await uua.sign({ user: "alice" }))).payload.user; // "alice"
 */
export async function createUua(options: UuaOptions<UuaKeyInput>): Promise<Uua> {
  const settings = core.readSettings("createUua", options, ["minGeneration"]);
  const minGeneration = readGeneration("minGeneration", options.minGeneration ?? 0);
  const keys = await prepareKeys(options.keys);
  const { aes, rsa } = keys[0];

  async function sign(payload: UuaInput, signOptions?: { ttl?: string }): Promise<string> {
    core.checkOptions("sign", signOptions, ["ttl"]);
    if (!rsa.sign) throw new TypeError("keys[0].rsaKey is a public key, which can verify but not sign");
    const ttl = core.readDuration("ttl", signOptions?.ttl ?? DEFAULT_TTL);
    // Go silently turns these into two hours.
    if (ttl.ns === 0n || ttl.ns > LONGEST_TTL)
      throw new TypeError("ttl must be above zero and at most 8760h");
    const claims = writeClaims(payload, minGeneration || 1n, core.wholeSeconds(settings.now() + ttl.ms));
    const body = await encrypt(aes, claims);
    return settings.limit(`${body}.${core.toBase64(await rsa.sign(core.toBytes(body)))}`);
  }

  function checkClaims(json: ByteString, keyIndex: number, floor: bigint): Result<UuaPayload> {
    const claims = parseClaims(json);
    if (core.isRejected(claims)) return claims;
    if (settings.earliest() > claims.expiresAt) return core.expired(claims.expiresAt);
    if (claims.payload.generation < minGeneration || claims.payload.generation < floor)
      return core.rejected("revoked", "the token's generation is revoked");
    if (claims.version !== VERSION)
      return core.rejected("wrong-version", `the token has version ${claims.version}, not 1`);
    return core.accepted(claims.payload, keyIndex, claims);
  }

  async function check(token: string, floor: bigint): Promise<Result<UuaPayload>> {
    const parts = parse(token);
    if (core.isRejected(parts)) return parts;
    const signature = core.decodeBase64(parts.signature, "base64");
    if (!signature) return core.malformed("the signature is not padded base64");
    const [bodyBytes, signatureBytes] = [core.toBytes(parts.body), core.toBytes(signature)];
    let failure = core.badSignature();
    // Two keys may share an RSA key and differ in pass or salt, so a good signature does not end the search.
    for (const [keyIndex, key] of keys.entries()) {
      if (!(await key.rsa.verify(bodyBytes, signatureBytes))) continue;
      const json = await decrypt(key.aes, parts.sealed);
      if (json !== undefined) return checkClaims(json, keyIndex, floor);
      failure = wrongSecrets();
    }
    return failure;
  }

  async function tryVerify(token: unknown, verifyOptions?: UuaVerifyOptions): Promise<Result<UuaPayload>> {
    core.checkOptions("verify", verifyOptions, ["minGeneration"]);
    const { minGeneration: given = 0 } = verifyOptions ?? {};
    const floor = readGeneration("minGeneration", given);
    const unfit = core.screen(token, settings.maxTokenLength);
    if (unfit) return unfit;
    const result = await check(token as string, floor);
    return result.ok ? result : core.withUrlHint(result, token as string);
  }

  return {
    sign,
    verify: (token, verifyOptions) => tryVerify(token, verifyOptions).then(core.unwrap),
    tryVerify,
    ...decoderOf(
      keys.map((key) => key.aes),
      settings.maxTokenLength,
    ),
    traits: {
      payload: "claims",
      signOptions: ["ttl"],
      verifyOptions: ["minGeneration"],
      hasIssuedAt: false,
      lifetime: core.readDuration("ttl", DEFAULT_TTL).ms,
      verifyOnly: !rsa.sign,
      ...settings.traits,
    },
  };
}
