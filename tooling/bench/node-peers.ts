// The peers that need Node. Each is set up once, in its fastest form, with no cache of results.
import { createSecretKey } from "node:crypto";
import { type ByteString, sha256 } from "@tokenport/core-crypto";
import cookieSignature from "cookie-signature";
import { createSigner, createVerifier } from "fast-jwt";
import jsonwebtoken from "jsonwebtoken";
import { key as keyBytes } from "./ours.js";
import type { Contender } from "./tasks.js";

const key = Buffer.from(keyBytes);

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
const fastJwtSign = createSigner({ key, algorithm: "HS256", noTimestamp: true });
const hmac = sha256.hmac(key);

/** The JWTs are HS256 with no time claims, which is the least work that they can do. */
export const NODE_PEERS: Record<string, Contender> = {
  "fast-jwt": {
    sign: (p) => fastJwtSign({ p }),
    verify: caught(createVerifier({ key, algorithms: ["HS256"], cache: false })),
  },
  jsonwebtoken: {
    sign: (p) => jsonwebtoken.sign({ p }, keyObject, { noTimestamp: true }),
    verify: caught((token) => jsonwebtoken.verify(token, keyObject, { algorithms: ["HS256"] })),
  },
  "cookie-signature": {
    sign: (p) => cookieSignature.sign(p, keyObject),
    verify: (token) => cookieSignature.unsign(token, keyObject) !== false,
  },
  "bare HMAC": { sign: (p) => hmac(p as ByteString, "hex") },
};
