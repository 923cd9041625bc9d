// The file stands in for a secret store. Both apps read it for every request, so a rotation needs no restart.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { fromBase64, generateKey, type SecureCookieKey, toBase64 } from "@tokenport/securecookie";

function readStored(file: string): { hashKey: string; blockKey: string }[] {
  return JSON.parse(readFileSync(file, "utf8"));
}

export function readKeys(file: string): SecureCookieKey[] {
  return readStored(file).map((pair) => ({
    hashKey: fromBase64(pair.hashKey),
    blockKey: fromBase64(pair.blockKey),
  }));
}

/** Puts a new pair first, keeps the one that was first, and drops any older one. */
export function rotateKeys(file: string): void {
  const pair = { hashKey: toBase64(generateKey()), blockKey: toBase64(generateKey()) };
  const kept = existsSync(file) ? readStored(file).slice(0, 1) : [];
  // Renamed into place, so that Go never reads half a file.
  writeFileSync(`${file}.new`, JSON.stringify([pair, ...kept]), { mode: 0o600 });
  renameSync(`${file}.new`, file);
}
