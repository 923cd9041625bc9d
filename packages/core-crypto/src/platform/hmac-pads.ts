/** What HMAC hashes before the message, and before that digest (RFC 2104). */
export function hmacPads(
  key: Uint8Array,
  blockSize: number,
  digest: (key: Uint8Array) => Uint8Array,
): [inner: Uint8Array, outer: Uint8Array] {
  const block = new Uint8Array(blockSize);
  block.set(key.length > blockSize ? digest(key) : key);
  return [block.map((byte) => byte ^ 0x36), block.map((byte) => byte ^ 0x5c)];
}
