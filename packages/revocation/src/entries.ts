// The stored format. Entries outlive a release, and Go services read them, so none of this may change.
//
// "t:" hash(token)    the token is revoked or used, whatever the value
// "s:" hash(subject)  the cut-off: tokens issued, or sessions begun, up to this Unix millisecond are revoked
// "d:" hash(subject)  the latest issue time that `sign` has given a token ahead of the clock
//
// hash = raw-base64url(SHA-256(bytes))
import { type ByteString, encodeBase64, fromBytes, isBytes, readBytes, sha256 } from "@tokenport/core-crypto";

export function hashOf(bytes: ByteString): string {
  return encodeBase64(sha256.digest(bytes), "raw-base64url");
}

/** Each format takes one spelling of a token, but fst also takes the bytes behind its base64. */
export function tokenKey(token: unknown): string {
  const text = isBytes(token) ? encodeBase64(fromBytes(token), "base64url") : token;
  return `t:${hashOf(readBytes("token", text))}`;
}

export function cutOffKey(subjectHash: string): string {
  return `s:${subjectHash}`;
}

export function postDateKey(subjectHash: string): string {
  return `d:${subjectHash}`;
}

/** The latest of some stored times, which is before every time if there is none. */
export function latest(times: readonly (number | null)[], start = 0, end = times.length): number {
  let result = Number.NEGATIVE_INFINITY;
  for (let i = start; i < end; i++) result = Math.max(result, times[i] ?? result);
  return result;
}
