// A stored password is hex(Argon2id(password, salt)) "." hex(salt).
import { randomBytes, timingSafeEqual } from "node:crypto";
import { hashRaw } from "@node-rs/argon2";
import { fromHex, toHex } from "@tokenport/core-crypto";

export interface StoredPassword {
  hash: Uint8Array;
  salt: Uint8Array;
}

// Checked in place of a user who does not exist, so that the answer takes as long.
const NOBODY: StoredPassword = { hash: randomBytes(32), salt: randomBytes(16) };

/** Runs on a worker thread. The algorithm is Argon2id by default. */
function argon2id(password: string, salt: Uint8Array): Promise<Uint8Array> {
  return hashRaw(password, { salt, timeCost: 1, memoryCost: 65_536, parallelism: 4, outputLen: 32 });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return `${toHex(await argon2id(password, salt))}.${toHex(salt)}`;
}

export function parseStoredPassword(line: unknown): StoredPassword | undefined {
  const [, hash, salt] =
    (typeof line === "string" && /^([\da-f]{64})\.([\da-f]{32})$/i.exec(line.trim())) || [];
  return hash ? { hash: fromHex(hash), salt: fromHex(salt) } : undefined;
}

export async function checkPassword(password: string, stored: StoredPassword | undefined): Promise<boolean> {
  const { hash, salt } = stored ?? NOBODY;
  return timingSafeEqual(await argon2id(password, salt), hash) && stored !== undefined;
}

/** Go's `ToLower`, which maps one letter to one letter. JavaScript's also looks at the neighbours of a sigma. */
export function foldName(name: string): string {
  return name.replace(/./gsu, (letter) => [...letter.toLowerCase()][0] ?? letter);
}
