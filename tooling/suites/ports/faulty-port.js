// A port of south, fst and brief on node:crypto alone. With no argument it is right. An argument names one mistake for it to make.
import { createHmac } from "node:crypto";
import { createInterface } from "node:readline";

const [fault] = process.argv.slice(2);
const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

const bytesOf = (value = "") =>
  typeof value === "string" ? Buffer.from(value) : Buffer.from(value.$hex, "hex");
const hmac = (key, message, hash = "sha256") => createHmac(hash, bytesOf(key)).update(message).digest();
const padded = (bytes) => bytes.toString("base64").replaceAll("+", "-").replaceAll("/", "_");
const unpadded = (bytes) => bytes.toString("base64url");
const valid = (payload) => ({ result: "valid", payload });
const [INVALID, EXPIRED, REFUSED] = ["invalid", "expired", "refused"].map((result) => ({ result }));

function milliseconds(duration) {
  const terms = [...duration.matchAll(/([\d.]+)(ms|s|m|h)/g)];
  return terms.reduce((sum, [, count, unit]) => sum + count * UNITS[unit], 0);
}

const seconds = (ms) => Math.floor(ms / 1000);
const narrow = (time) => (fault === "32-bit-times" ? time >>> 0 : time);
const isPast = (now, last) => (fault === "expiry-off-by-one" ? now >= last : now > last);

function decode(text, encode) {
  const bytes = Buffer.from(text, "base64url");
  const isSpareBits =
    fault === "spare-bits" &&
    /^[\w-]+=*$/.test(text) &&
    encode(bytes).replace(/[\w-]/g, "A") === text.replace(/[\w-]/g, "A");
  return encode(bytes) === text || isSpareBits ? bytes : undefined;
}

function int64(time, order) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(narrow(time)));
  return (order === "little") === (fault === "other-byte-order") ? bytes : bytes.reverse();
}

function isAuthentic({ keys, hash }, message, mac) {
  return keys.slice(0, fault === "second-key-ignored" ? 1 : undefined).some((key) => {
    const right = hmac(key, message, hash);
    if (fault === "short-mac") return mac.length >= 2 && right.subarray(0, mac.length).equals(mac);
    if (fault === "unchecked-byte") right[13] = mac[13];
    return right.equals(mac);
  });
}

const south = {
  sign({ options, now, input }) {
    if (/[^!-~]|[",:;\\]/.test(input)) return REFUSED;
    const message = `${input}:${narrow(seconds(now))}`;
    return { token: `${message}:${padded(hmac(options.keys[0], message))}` };
  },
  verify({ options, now, token }) {
    const [, id, created, text] = /^([^:]*):(0|-?[1-9]\d*):([^:]*)$/.exec(token) ?? [];
    const mac = text && decode(text, padded);
    if (!mac || BigInt.asIntN(64, BigInt(created)) !== BigInt(created)) return INVALID;
    if (!isAuthentic(options, `${id}:${created}`, mac)) return INVALID;
    const last = narrow(Number(created)) + seconds(milliseconds(options.ttl ?? "168h"));
    return isPast(seconds(now), last) ? EXPIRED : valid(id);
  },
};

const fstLifetime = ({ ttl = "0s" }) => seconds(milliseconds(ttl));

const fst = {
  sign({ options, now, input }) {
    const value = bytesOf(input);
    if (value.length === 0) return REFUSED;
    const issued = fstLifetime(options) ? int64(seconds(now), "little") : Buffer.alloc(0);
    const mac = hmac(options.keys[0], Buffer.concat([value, issued, bytesOf(options.postfix)]), options.hash);
    return { token: padded(Buffer.concat([issued, Buffer.of(mac.length), mac, value])) };
  },
  verify({ options, now, token }) {
    const raw = typeof token === "string" ? decode(token, padded) : bytesOf(token);
    const lifetime = fstLifetime(options);
    const start = lifetime ? 9 : 1;
    const end = start + raw?.[start - 1];
    if (!(end < raw?.length)) return INVALID;
    const [issued, value] = [raw.subarray(0, start - 1), raw.subarray(end)];
    const message = Buffer.concat([value, issued, bytesOf(options.postfix)]);
    if (!isAuthentic(options, message, raw.subarray(start, end))) return INVALID;
    const isExpired = lifetime && isPast(seconds(now), narrow(Number(issued.readBigInt64LE())) + lifetime);
    return isExpired ? EXPIRED : valid({ $hex: value.toString("hex") });
  },
};

const digitsOf = (expiry) => new Date(expiry * 1000).toISOString().replace(/\D/g, "").slice(0, 14);

const brief = {
  sign({ options, now, input, signOptions: { ttl, expiresAt } }) {
    const [data, expiry] = [bytesOf(input), seconds(expiresAt ?? now + milliseconds(ttl))];
    if (new Date(expiry * 1000).getUTCFullYear() > 9999) return REFUSED;
    const mac = hmac(options.keys[0], Buffer.concat([data, int64(expiry, "big")]));
    return { token: `${unpadded(data)}.${digitsOf(expiry)}.${unpadded(mac)}` };
  },
  verify({ options, now, token }) {
    const [, first = "!", digits = "", last = "!"] = /^([^.]*)\.(\d{14})\.([^.]*)$/.exec(token) ?? [];
    const [data, mac] = [decode(first, unpadded), decode(last, unpadded)];
    const expiry = Date.parse(digits.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6Z")) / 1000;
    if (!data || !mac || Number.isNaN(expiry) || digitsOf(expiry) !== digits) return INVALID;
    if (!isAuthentic(options, Buffer.concat([data, int64(expiry, "big")]), mac)) return INVALID;
    return isPast(now, expiry * 1000) ? EXPIRED : valid({ $hex: data.toString("hex") });
  },
};

function answer(request) {
  const { format, method, options } = request;
  if (fault === "yes-to-everything" && request.do === "verify") return valid("alice");
  if (method || options.maxTokenLength || (options.timeZone ?? "UTC") !== "UTC")
    return { result: "unsupported" };
  return { south, fst, brief }[format][request.do](request);
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  if (fault !== "hangs" || request.token !== "") console.log(JSON.stringify(answer(request)));
}
