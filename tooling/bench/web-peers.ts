// The peers that run everywhere. Their JWTs are HS256 with no time claims, which is the least work that they can do.
import * as honoJwt from "hono/jwt";
import { jwtVerify, SignJWT } from "jose";
import { key } from "./ours.js";
import type { Contender } from "./tasks.js";

export const prepareKey = (): Promise<CryptoKey> =>
  crypto.subtle.importKey("raw", key, { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);

export async function webPeers(): Promise<Record<string, Contender>> {
  const prepared = await prepareKey();
  return {
    jose: {
      sign: (p) => new SignJWT({ p }).setProtectedHeader({ alg: "HS256" }).sign(prepared),
      verify: (token) => jwtVerify(token, prepared, { algorithms: ["HS256"] }).then(Boolean, () => false),
    },
    "hono/jwt": {
      sign: (p) => honoJwt.sign({ p }, prepared, "HS256"),
      verify: (token) => honoJwt.verify(token, prepared, "HS256").then(Boolean, () => false),
    },
  };
}
