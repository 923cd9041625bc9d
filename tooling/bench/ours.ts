// Our formats, each set up once. Every one that can expire does.
import { formats } from "../support/formats.js";
import type { Contender } from "./tasks.js";

// Not random, since workerd allows no randomness while a module loads.
export const key: Uint8Array<ArrayBuffer> = Uint8Array.from({ length: 32 }, (_, i) => i * 7);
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
const securecookie = formats.securecookie.createSecureCookie({
  keys,
  name: "session",
  maxTokenLength: 2 ** 21,
});
const asText = { as: "text" } as const;

export const HMAC_CONTENDERS: Record<string, Contender> = {
  signedstrings: { sign: (p) => signedstrings.sign(p), verify: (token) => signedstrings.tryVerify(token).ok },
  signature: { sign: (p) => signature.sign(p, hour), verify: (token) => signature.tryVerify(token).ok },
  brief: { sign: (p) => brief.sign(p, hour), verify: (token) => brief.tryVerify(token).ok },
  fst: { sign: (p) => fst.sign(p), verify: (token) => fst.tryVerify(token).ok },
  "brief as text": { sign: (p) => brief.sign(p, hour), verify: (token) => brief.tryVerify(token, asText).ok },
  "fst as text": { sign: (p) => fst.sign(p), verify: (token) => fst.tryVerify(token, asText).ok },
  "luci-tokens": { sign: (p) => luci.sign({ p }), verify: (token) => luci.tryVerify(token).ok },
  securecookie: {
    sign: (p) => securecookie.sign({ p }),
    verify: (token) => securecookie.tryVerify(token).ok,
  },
  south: { sign: (p) => south.sign(p), verify: (token) => south.tryVerify(token).ok },
};

export async function publicKeyContenders(): Promise<Record<string, Contender>> {
  const { rsaKey } = await formats.uua.generateKey();
  const uua = await formats.uua.createUua({ keys: [{ aesKey: key, rsaKey }] });
  return {
    authlink: {
      sign: (p) => authlink.sign(p),
      verify: (token, email) => authlink.tryVerify(token, { email }).ok,
    },
    uua: { sign: (user) => uua.sign({ user }), verify: async (token) => (await uua.tryVerify(token)).ok },
  };
}
