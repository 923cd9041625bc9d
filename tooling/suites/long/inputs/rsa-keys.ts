// RSA keys in DER and in OpenSSH's forms, built field by field so that any one field can be wrong.
import { checkPrimeSync, createPrivateKey, type KeyObject } from "node:crypto";
import type { Random } from "../random.js";
import { base64, bigEndian, buffer, hex } from "./bytes.js";
import { mutateBytes } from "./mutate.js";

/** Each as big-endian bytes with room for a sign bit. */
export type RsaNumbers = Record<"n" | "e" | "d" | "p" | "q" | "dp" | "dq" | "qi", string>;

function inverse(value: bigint, modulus: bigint): bigint {
  let [a, b, x, y] = [value % modulus, modulus, 1n, 0n];
  while (b > 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return ((x % modulus) + modulus) % modulus;
}

/** From the seed, so that a run repeats. It has 1024 bits, the fewest that uua takes and the quickest. */
export function rsaNumbers(random: Random): RsaNumbers {
  const e = 65_537n;
  function prime(): bigint {
    let candidate = BigInt(`0x${hex(random.bytes(64))}`) | (3n << 510n) | 1n;
    while (candidate % e === 1n || !checkPrimeSync(candidate)) candidate += 2n;
    return candidate;
  }
  const [p, q] = [prime(), prime()];
  const d = inverse(e, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  const signed = (value: bigint): string => bigEndian(value, (value.toString(2).length >> 3) + 1);
  return Object.fromEntries(
    Object.entries(numbers).map(([name, value]) => [name, signed(value)]),
  ) as RsaNumbers;
}

export function element(tag: number, content: string, length = content.length): string {
  const size = length < 256 ? 1 : length < 65_536 ? 2 : 4;
  const head =
    length < 128 ? String.fromCharCode(length) : String.fromCharCode(128 + size) + bigEndian(length, size);
  return String.fromCharCode(tag) + head + content;
}

export const field = (content: string, length = content.length): string => bigEndian(length, 4) + content;

export const RSA_ALGORITHM: string = element(48, "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01\x05\0");

export function privateKey({ n, e, d, p, q, dp, dq, qi }: RsaNumbers): KeyObject {
  const der = element(48, ["\0", n, e, d, p, q, dp, dq, qi].map((number) => element(2, number)).join(""));
  return createPrivateKey({ key: buffer(der), format: "der", type: "pkcs1" });
}

export function pem(label: string, bytes: string, lineBreak = "\n"): string {
  const lines = base64(bytes).match(/.{1,64}/g) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ""].join(lineBreak);
}

/** Writes a field that is now and then missing, repeated, of other contents, or of a length that lies. */
function unreliable(
  random: Random,
  content: string,
  write: (content: string, length?: number) => string,
): string {
  if (!random.oneIn(10)) return write(content);
  switch (random.below(5)) {
    case 0:
      return write(content).repeat(random.pick([0, 2]));
    case 1:
      return write(random.pick(["", "\0", "\x01", "\x02", "\x03", "\xff".repeat(129)]));
    case 2:
      return write(content, random.pick([0, content.length + 1, content.length >> 1, 2 ** 31, 2 ** 32 - 1]));
    default:
      return write(mutateBytes(random, content));
  }
}

export function derKey(random: Random, { n, e, d, p, q, dp, dq, qi }: RsaNumbers): string {
  const tagged = (tag: number, content: string): string =>
    unreliable(random, content, (...rest) =>
      element(random.oneIn(60) ? random.pick([2, 3, 4, 48, 160]) : tag, ...rest),
    );
  const numbers = random.oneIn(2) ? [n, e] : ["\0", n, e, d, p, q, dp, dq, qi];
  let key = tagged(48, numbers.map((number) => tagged(2, number)).join(""));
  while (random.oneIn(2)) {
    const algorithm = tagged(48, RSA_ALGORITHM.slice(2));
    const [isEncrypted, isPublic] = [random.oneIn(10), random.oneIn(2)];
    const version = isEncrypted || isPublic ? "" : tagged(2, "\0");
    key = tagged(48, version + algorithm + (isPublic ? tagged(3, `\0${key}`) : tagged(4, key)));
  }
  return random.oneIn(4) ? pem(random.pick(["PRIVATE KEY", "RSA PUBLIC KEY", "CERTIFICATE"]), key) : key;
}

export function openSshKey(random: Random, { n, e, d, p, q, qi }: RsaNumbers): string {
  const fields = (...contents: string[]): string =>
    contents.map((each) => unreliable(random, each, field)).join("");
  const publicKey = fields("ssh-rsa", e, n);
  if (random.oneIn(2)) return `ssh-rsa ${base64(publicKey)} alice@example.com\n`;
  const check = random.bytes(4);
  const secret =
    check + (random.oneIn(30) ? random.bytes(4) : check) + fields("ssh-rsa", n, e, d, qi, p, q, "");
  const count = bigEndian(random.oneIn(30) ? random.below(3) : 1, 4);
  const file = `openssh-key-v1\0${fields("none", "none", "")}${count}${fields(publicKey, secret)}`;
  return pem("OPENSSH PRIVATE KEY", file, random.pick(["\n", "\r\n", "\\n", " "]));
}
