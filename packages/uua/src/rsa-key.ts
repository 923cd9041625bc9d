// Reads an RSA key in the forms that people keep. Parsing it here gives one answer on every runtime.
import type { ByteString, RsaNumbers } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";
import { readDerKey } from "./der.js";
import { DAMAGED, ENCRYPTED, KeyFault } from "./key-fault.js";
import { OPENSSH_MAGIC, readOpenSshPrivateKey, readOpenSshPublicKey } from "./openssh.js";

export interface RsaKey {
  numbers: RsaNumbers;
  bits: number;
}

/** A `KeyObject` of `node:crypto`, spelt so that a project without Node's types still compiles. */
export interface RsaKeyObject {
  readonly type: string;
  export(options: { format: "der"; type: "pkcs8" | "spki" }): Uint8Array;
}

function isKeyObject(key: unknown): key is RsaKeyObject {
  return typeof (key as Partial<RsaKeyObject> | undefined)?.export === "function";
}

function exportDer(name: string, key: RsaKeyObject): Uint8Array {
  if (key.type === "secret") throw new TypeError(`${name} is a symmetric key, not an RSA key`);
  return key.export({ format: "der", type: key.type === "public" ? "spki" : "pkcs8" });
}

function decodeBody(body: string): ByteString {
  const bytes = core.decodeBase64(body.replace(/\s/g, ""), "base64");
  if (!bytes) throw new KeyFault(DAMAGED);
  return bytes;
}

/** Two searches, since one pattern would look for the end again from every beginning. */
function pemBody(text: string, beginning: RegExp): string | undefined {
  const match = beginning.exec(text);
  if (!match) return undefined;
  const start = match.index + match[0].length;
  const end = text.indexOf("-----END", start);
  return end < 0 ? undefined : text.slice(start, end);
}

function readTextKey(text: string): ByteString[] {
  // An environment variable often holds the key on one line, with a literal \n for each break.
  const lines = text.replace(/\\[rn]/g, "\n");
  const body = pemBody(lines, /-----BEGIN [A-Z ]*KEY-----/) ?? pemBody(lines, /-----BEGIN [A-Z ]+-----/);
  if (body === undefined) {
    const [, blob = ""] = /^\s*(?:ssh|ecdsa|sk)-\S+\s+(\S+)/.exec(lines) ?? [];
    return readOpenSshPublicKey(decodeBody(blob));
  }
  if (body.includes("Proc-Type:")) throw new KeyFault(ENCRYPTED);
  const bytes = decodeBody(body);
  return bytes.startsWith(OPENSSH_MAGIC) ? readOpenSshPrivateKey(bytes) : readDerKey(bytes);
}

function toJwkNumber(value: bigint): string {
  const hex = value.toString(16);
  return core.toBase64url(core.fromHex(hex.length % 2 ? `0${hex}` : hex));
}

function assemble(integers: ByteString[]): RsaKey {
  const [n = 0n, e = 0n, d, p = 0n, q = 0n, qi = 0n] = integers.map((bytes) =>
    BigInt(`0x0${core.toHex(core.toBytes(bytes))}`),
  );
  const bits = n.toString(2).length;
  if (bits < 1024) throw new KeyFault(`has ${bits} bits, and at least 1024 are needed`);
  if (n % 2n === 0n || e % 2n === 0n || e < 3n) throw new KeyFault(DAMAGED);
  const numbers = { n: toJwkNumber(n), e: toJwkNumber(e) };
  if (d === undefined) return { numbers, bits };

  // Node imports inconsistent numbers without a word, and would then sign what nobody can verify.
  if (p < 3n || q < 3n || p * q !== n || (qi * q) % p !== 1n) throw new KeyFault(DAMAGED);
  const [dp, dq] = [d % (p - 1n), d % (q - 1n)];
  if ((e * dp) % (p - 1n) !== 1n || (e * dq) % (q - 1n) !== 1n) throw new KeyFault(DAMAGED);
  const secret = Object.entries({ d, p, q, dp, dq, qi }).map(([name, value]) => [name, toJwkNumber(value)]);
  return { numbers: { ...numbers, ...Object.fromEntries(secret) }, bits };
}

export function readRsaKey(name: string, key: unknown): RsaKey {
  const bytes = core.readSecret(name, isKeyObject(key) ? exportDer(name, key) : key);
  // A file that was read without an encoding gives bytes, whatever it holds.
  const text = core.decodeTextFile(core.toBytes(bytes));
  try {
    return assemble(text === undefined || bytes.startsWith("\x30") ? readDerKey(bytes) : readTextKey(text));
  } catch (error) {
    throw error instanceof KeyFault ? new TypeError(`${name} ${error.message}`) : error;
  }
}
