import { createSouth, generateKey } from "@tokenport/south";

export const [key, oldKey] = [generateKey(), generateKey()];
export const south = (keys, time = 0) => createSouth({ keys, ttl: "1h", now: () => time });
export const tokens = south([key, oldKey]);
export const ATTRIBUTES = "Path=/; Max-Age=3600; HttpOnly; Secure; SameSite=Lax";

/** One user's tokens: a current one, one that is due for renewal, and an expired one. */
export function sessionOf(user) {
  const oldToken = south([oldKey]).sign(user);
  return {
    token: tokens.sign(user),
    oldToken,
    old: { Cookie: `s=${oldToken}` },
    expired: south([key], -1e7).sign(user),
  };
}

/** Stands in for a wrapper that can revoke: async, and with the trait by which it covers other formats. */
export function revocable(inner, isEnded) {
  const tryVerify = async (token, options) => {
    const result = await inner.tryVerify(token, options);
    return result.ok && (await isEnded(token, result))
      ? { ok: false, code: "revoked", message: "revoked" }
      : result;
  };
  const revocationFor = () => async (token, verified) => isEnded(token, verified);
  return {
    sign: async (...args) => inner.sign(...args),
    tryVerify,
    traits: { ...inner.traits, revocationFor },
  };
}

const TARGETED = ["CDN", "Vercel-CDN", "Netlify-CDN", "Cloudflare-CDN", "Akamai"].map(
  (cdn) => `${cdn}-Cache-Control`,
);

/** Every way in which a handler may ask for caching. */
export const CACHING = {
  "Cache-Control": "public, max-age=9",
  "Surrogate-Control": "max-age=9",
  "X-Accel-Expires": "9",
  ...Object.fromEntries(TARGETED.map((name) => [name, "max-age=9"])),
};

export const cachingOf = ({ headers }) =>
  Object.fromEntries(
    Object.keys(CACHING).flatMap((name) => (headers.has(name) ? [[name, headers.get(name)]] : [])),
  );
