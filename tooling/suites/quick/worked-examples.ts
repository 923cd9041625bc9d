// The steps of each worked example in docs/formats.md, computed as that page says and with none of our packages.
import { createCipheriv, createHash, createHmac, createPrivateKey, createPublicKey, sign } from "node:crypto";

export const NOW = 1748779200250;
export const KEY = "a key of 32 bytes, for examples.";
const SECONDS = Math.floor(NOW / 1000);

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hmac = (key, message) => createHmac("sha256", key).update(message).digest();
const sha256 = (data) => createHash("sha256").update(data).digest();
const rawBase64url = (data) => Buffer.from(data).toString("base64url");
const base64url = (data) => Buffer.from(data).toString("base64").replaceAll("+", "-").replaceAll("/", "_");
const counting = (length) => Buffer.from(Array.from({ length }, (_, i) => i));

function bigEndian(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(value));
  return bytes;
}

function secureCookie(data) {
  const signed = `${SECONDS}|${base64url(data)}`;
  const message = `session|${signed}`;
  const mac = hmac(KEY, message);
  return { message, mac, token: base64url(join(signed, "|", mac)) };
}

/**
 * Each gives its lines in order. `given` is the page's own example, for a value that is random or that only
 * a whole library can compute. The test puts those values to our packages.
 */
export const STEPS = {
  signedstrings() {
    const message = "TOKEN-alice";
    const mac = hmac(KEY, message);
    return {
      key: KEY,
      prefix: "TOKEN-",
      text: "alice",
      message,
      mac,
      token: `${message}-${mac.toString("hex")}`,
    };
  },

  signature() {
    const claims = `{"p":{"id":7},"e":${SECONDS + 3600}}`;
    const mac = hmac(KEY, claims);
    const token = `${rawBase64url(claims)}.${rawBase64url(mac.toString("hex"))}`;
    return { key: KEY, now: NOW, ttl: "1h", claims, mac, token };
  },

  brief() {
    const expiry = SECONDS + 3600;
    const message = join("alice", bigEndian(expiry));
    const mac = hmac(KEY, message);
    // In June, Berlin's clock is two hours ahead of UTC.
    const digits = new Date((expiry + 7200) * 1000).toISOString().replace(/\D/g, "").slice(0, 14);
    const token = `${rawBase64url("alice")}.${digits}.${rawBase64url(mac)}`;
    return {
      key: KEY,
      timeZone: "Europe/Berlin",
      now: NOW,
      ttl: "1h",
      data: "alice",
      expiry,
      message,
      mac,
      token,
    };
  },

  fst() {
    const issued = bigEndian(SECONDS).reverse();
    const message = join("alice", issued, "v1");
    const mac = hmac(KEY, message);
    const raw = join(issued, [mac.length], mac, "alice");
    const inputs = { key: KEY, ttl: "5m", postfix: "v1", now: NOW, value: "alice" };
    return { ...inputs, issued, message, mac, raw, token: base64url(raw) };
  },

  "luci-tokens"() {
    const json = `{"_i":"${NOW}","action":"delete"}`;
    const message = ["\x01", json, "alice"].map((part) => `${part.length}\n${part}`).join("");
    const mac = hmac(KEY, message);
    const token = rawBase64url(join("\x01", json, mac));
    return { key: KEY, version: 1, now: NOW, state: "alice", public: json, message, mac, token };
  },

  south() {
    const message = `alice:${SECONDS}`;
    const mac = hmac(KEY, message);
    const token = `${message}:${base64url(mac)}`;
    const cookie = `sessionToken=${token}; Path=/; Max-Age=${168 * 3600}; HttpOnly; Secure`;
    return { key: KEY, now: NOW, id: "alice", message, mac, token, cookie };
  },

  authlink() {
    const secret = join(sha256("one"), sha256("two"));
    const app = `My App|https://example.com/cb|30m0s|${sha256(secret).toString("hex", 0, 12)}`;
    const appId = rawBase64url(app);
    const seed = hmac(secret, appId);
    const pkcs8Header = Buffer.from("302e020100300506032b657004220420", "hex");
    const privateKey = createPrivateKey({ key: join(pkcs8Header, seed), format: "der", type: "pkcs8" });
    const publicKey = createPublicKey(privateKey).export({ format: "der", type: "spki" }).subarray(-32);
    const email = "alice@example.com";
    const expiry = new Date(NOW + 30 * 60_000).toISOString().replace("0Z", "Z");
    const message = sha256(appId + email + expiry);
    const signed = join(message, hmac(join(seed, publicKey), message));
    const token = `${rawBase64url(expiry)}.${rawBase64url(sign(null, signed, privateKey))}`;
    const keys = { "part 1": "one", "part 2": "two", secret, app, appId, seed, "public key": publicKey };
    return { ...keys, now: NOW, email, expiry, message, signed, token };
  },

  uua({ aesKey, rsaKey, signature }) {
    const claims = `{"v":1,"u":"alice","g":1,"a":"calendar","e":${SECONDS + 7200}}`;
    const nonce = counting(12);
    const cipher = createCipheriv("aes-256-gcm", aesKey, nonce);
    const ciphertext = join(cipher.update(claims), cipher.final());
    const tag = cipher.getAuthTag();
    const body = join(nonce, ciphertext, tag).toString("base64");
    const token = `${body}.${signature.toString("base64")}`;
    const keys = { pass: "a pass", salt: "a long salt", aesKey, rsaKey };
    return { ...keys, now: NOW, claims, nonce, ciphertext, tag, body, signature, token };
  },

  securecookie: ({ gob }) => ({ hashKey: KEY, name: "session", now: NOW, gob, ...secureCookie(gob) }),

  "securecookie-encrypted"(_given, { securecookie: { gob } }) {
    const [blockKey, iv] = ["sixteen byte key", counting(16)];
    const data = join(iv, createCipheriv("aes-128-ctr", blockKey, iv).update(gob));
    return { blockKey, iv, data, ...secureCookie(data) };
  },

  redistore({ id }, { securecookie }) {
    const gob = join([id.length + 3, 0x0c, 0, id.length], id);
    const cookie = secureCookie(gob).token;
    return {
      hashKey: KEY,
      name: "session",
      now: NOW,
      id,
      gob,
      cookie,
      key: `session_${id}`,
      record: securecookie.gob,
    };
  },

  scs({ record }) {
    const cookie = rawBase64url(counting(32));
    const keys = {
      key: `scs:session:${cookie}`,
      "hashed key": `scs:session:${rawBase64url(sha256(cookie))}`,
    };
    return { cookie, ...keys, Deadline: "2025-06-02T12:00:00.25Z", Values: '{"user":"alice"}', record };
  },
};
