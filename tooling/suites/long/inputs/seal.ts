// Makes authentic tokens around any contents, good or bad. Written from each format's layout, not with its code.
import * as crypto from "node:crypto";
import { base64, bigEndian, buffer, hex, hmac, paddedUrl, rawUrl, utf8 } from "./bytes.js";

/** Gives the MAC of a message. The timing test passes one that is wrong in a chosen byte. */
export type Mac = (message: string) => string;

export function signedstrings(mac: Mac, text: string): string {
  return `${text}-${hex(mac(utf8(text)))}`;
}

export function signature(mac: Mac, claims: string): string {
  return `${rawUrl(claims)}.${rawUrl(hex(mac(claims)))}`;
}

/** brief's digits read as UTC, in milliseconds. */
export const wallOf = (digits: string): number =>
  Date.parse(digits.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3T$4:$5:$6Z")) || 0;

/** `offset` is the zone's, in seconds. Digits that name no time are signed as 1970. */
export function brief(mac: Mac, data: string, digits: string, offset: number): string {
  return `${rawUrl(data)}.${digits}.${rawUrl(mac(data + bigEndian(Math.floor(wallOf(digits) / 1000) - offset, 8)))}`;
}

export function fst(mac: Mac, value: string, issued: bigint): string {
  const time = [...bigEndian(issued, 8)].reverse().join("");
  return paddedUrl(`${time}\x20${mac(value + time)}${value}`);
}

export function luci(mac: Mac, json: string, version = "\0", state = ""): string {
  const frame = (bytes: string): string => `${bytes.length}\n${bytes}`;
  return rawUrl(version + json + mac(frame(version) + frame(json) + (state && frame(state))));
}

export function south(mac: Mac, id: string, created: string): string {
  return `${id}:${created}:${paddedUrl(mac(`${id}:${created}`))}`;
}

const ED25519_PKCS8 = "\x30\x2e\x02\x01\0\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20";

export function authlink(seed: string, appId: string): (email: string, expiry: string) => string {
  const key = crypto.createPrivateKey({ key: buffer(ED25519_PKCS8 + seed), format: "der", type: "pkcs8" });
  const publicKey = crypto
    .createPublicKey(key)
    .export({ format: "der", type: "spki" })
    .toString("latin1")
    .slice(-32);
  return (email, expiry) => {
    const message = crypto
      .createHash("sha256")
      .update(appId + utf8(email) + expiry, "latin1")
      .digest("binary");
    const signed = buffer(message + hmac(seed + publicKey, message));
    return `${rawUrl(expiry)}.${crypto.sign(null, signed, key).toString("base64url")}`;
  };
}

export function uuaBody(aesKey: string, nonce: string, claims: string): string {
  const cipher = crypto.createCipheriv("aes-256-gcm", buffer(aesKey), buffer(nonce));
  const sealed = Buffer.concat([cipher.update(buffer(claims)), cipher.final(), cipher.getAuthTag()]);
  return nonce + sealed.toString("latin1");
}

export function uua(key: crypto.KeyObject, body: string): string {
  const text = base64(body);
  const padding = crypto.constants.RSA_PKCS1_PSS_PADDING;
  return `${text}.${crypto.sign("sha256", buffer(text), { key, padding }).toString("base64")}`;
}

export function securecookie(mac: Mac, name: string, issued: string, data: string): string {
  const signed = `${issued}|${paddedUrl(data)}`;
  return paddedUrl(`${signed}|${mac(`${name}|${signed}`)}`);
}

/** AES-CTR, which encrypts and decrypts alike. */
export function ctr(key: string, iv: string, data: string): string {
  const cipher = crypto.createCipheriv(`aes-${8 * key.length}-ctr`, buffer(key), buffer(iv));
  return cipher.update(buffer(data)).toString("latin1");
}
