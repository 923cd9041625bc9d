// Just enough DER to take the numbers out of an RSA key.
import type { ByteString } from "@tokenport/core-crypto";
import { DAMAGED, ENCRYPTED, KeyFault, NOT_RSA } from "./key-fault.js";

interface Element {
  tag: number;
  content: ByteString;
}

const TAG_LETTERS: Record<number, string> = { 2: "I", 3: "B", 4: "O", 48: "S" };
const RSA_ENCRYPTION_OID = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01";

function readElements(der: ByteString): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < der.length; ) {
    const tag = der.charCodeAt(at++);
    let length = der.charCodeAt(at++);
    if (length > 127) {
      const end = at + length - 128;
      for (length = 0; at < end; at++) length = length * 256 + der.charCodeAt(at);
    }
    if (!(at + length <= der.length)) throw new KeyFault(DAMAGED);
    elements.push({ tag, content: der.slice(at, at + length) });
    at += length;
  }
  return elements;
}

/** Gives n and e, and then d, p, q and qi if the key is private. The kind of key shows in its tags. */
export function readDerKey(der: ByteString, isWrapped = false): ByteString[] {
  const [outer, ...extra] = readElements(der);
  if (outer?.tag !== 48 || extra.length > 0) throw new KeyFault(DAMAGED);
  const elements = readElements(outer.content);
  const shape = elements.map(({ tag }) => TAG_LETTERS[tag] ?? "?").join("");
  const at = (index: number): ByteString => (elements[index] as Element).content;
  const unwrapRsa = (algorithm: ByteString, key: ByteString): ByteString[] => {
    if (algorithm.startsWith(RSA_ENCRYPTION_OID)) return readDerKey(key, true);
    throw new KeyFault(NOT_RSA);
  };

  if (shape === "II") return [at(0), at(1)]; // PKCS#1, public
  if (shape === "IIIIIIIII") return [1, 2, 3, 4, 5, 8].map(at); // PKCS#1, private
  // A wrapper holds PKCS#1. Wrappers within wrappers could go on until the stack ends.
  if (isWrapped && shape !== "IIIIIIIIIS") throw new KeyFault(DAMAGED);
  if (shape === "SB") return unwrapRsa(at(0), at(1).slice(1)); // SubjectPublicKeyInfo
  if (shape.startsWith("ISO")) return unwrapRsa(at(1), at(2)); // PKCS#8
  if (shape === "SO") throw new KeyFault(ENCRYPTED); // PKCS#8, encrypted
  if (shape === "SSB") throw new KeyFault("is a certificate, not a key");
  if (shape === "IIIIIIIIIS") throw new KeyFault("has more than two primes, which is not supported");
  throw new KeyFault(shape.startsWith("IO") || shape === "IIIIII" ? NOT_RSA : DAMAGED); // SEC 1 or DSA
}
