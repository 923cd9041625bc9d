// Who is timed. Each is set up once, in its fastest form, with no cache of results.
import { createSecretKey, randomBytes } from "node:crypto";
import { type ByteString, sha256 } from "@tokenport/core-crypto";
import cookieSignature from "cookie-signature";
import { createSigner, createVerifier } from "fast-jwt";
import { jwtVerify, SignJWT } from "jose";
import jsonwebtoken from "jsonwebtoken";
import { formats } from "../formats.js";

export interface Contender {
  sign(payload: string): string | Promise<string>;
  /** Whether the token is good. The peers that throw are caught. */
  verify?(token: string, payload: string): boolean | Promise<boolean>;
}

export const key: Buffer = randomBytes(32);
export const app = { name: "bench", redirectUri: "https://example.com/cb", sessionDuration: "1h" };
const keys = [key];
const hour = { ttl: "1h" };

const signedstrings = formats.signedstrings.createSignedStrings({ keys });
const signature = formats.signature.createSignature({ keys });
const brief = formats.brief.createBrief({ keys, timeZone: "Europe/Berlin" });
const fst = formats.fst.createFst({ keys, ...hour });
const luci = formats["luci-tokens"].createLuciTokens({ keys, ...hour });
const south = formats.south.createSouth({ keys });
const authlink = formats.authlink.createAuthlink({ keys: [formats.authlink.secretFromParts(key, key)], app });
const uua = await formats.uua.createUua({ keys: [await formats.uua.generateKey()] });

/** Every format that can expire does, and brief and fst return bytes, which is their slower form. */
export const OURS: Record<string, Contender> = {
  signedstrings: { sign: (p) => signedstrings.sign(p), verify: (token) => signedstrings.tryVerify(token).ok },
  signature: { sign: (p) => signature.sign(p, hour), verify: (token) => signature.tryVerify(token).ok },
  brief: { sign: (p) => brief.sign(p, hour), verify: (token) => brief.tryVerify(token).ok },
  fst: { sign: (p) => fst.sign(p), verify: (token) => fst.tryVerify(token).ok },
  "luci-tokens": { sign: (p) => luci.sign({ p }), verify: (token) => luci.tryVerify(token).ok },
  south: { sign: (p) => south.sign(p), verify: (token) => south.tryVerify(token).ok },
  authlink: {
    sign: (p) => authlink.sign(p),
    verify: (token, email) => authlink.tryVerify(token, { email }).ok,
  },
  uua: { sign: (user) => uua.sign({ user }), verify: async (token) => (await uua.tryVerify(token)).ok },
};

function caught(verify: (token: string) => unknown): (token: string) => boolean {
  return (token) => {
    try {
      return Boolean(verify(token));
    } catch {
      return false;
    }
  };
}

const keyObject = createSecretKey(key);
const cryptoKey = await crypto.subtle.importKey(
  "raw",
  Uint8Array.from(key),
  { name: "HMAC", hash: "SHA-256" },
  false,
  ["sign", "verify"],
);
const fastJwtSign = createSigner({ key, algorithm: "HS256", noTimestamp: true });
const hmac = sha256.hmac(key);

/** The JWTs are HS256 with no time claims, which is the least work that they can do. */
export const PEERS: Record<string, Contender> = {
  "fast-jwt": {
    sign: (p) => fastJwtSign({ p }),
    verify: caught(createVerifier({ key, algorithms: ["HS256"], cache: false })),
  },
  jsonwebtoken: {
    sign: (p) => jsonwebtoken.sign({ p }, keyObject, { noTimestamp: true }),
    verify: caught((token) => jsonwebtoken.verify(token, keyObject, { algorithms: ["HS256"] })),
  },
  jose: {
    sign: (p) => new SignJWT({ p }).setProtectedHeader({ alg: "HS256" }).sign(cryptoKey),
    verify: (token) => jwtVerify(token, cryptoKey, { algorithms: ["HS256"] }).then(Boolean, () => false),
  },
  "cookie-signature": {
    sign: (p) => cookieSignature.sign(p, keyObject),
    verify: (token) => cookieSignature.unsign(token, keyObject) !== false,
  },
  "bare HMAC": { sign: (p) => hmac(p as ByteString, "hex") },
};
