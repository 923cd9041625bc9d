import { type ByteString, copyInto } from "../byte-string.js";

type Bytes = Uint8Array<ArrayBuffer>;

const SCRATCH_SIZE = 65_536;

/**
 * Working memory, since allocating costs more than hashing a short token. It is never handed out. Each
 * user writes and reads it within one call that runs no foreign code, which makes re-entry harmless.
 */
const scratch = /* @__PURE__ */ new Uint8Array(SCRATCH_SIZE);

/** Working memory of at least this size. */
export function room(size: number): Bytes {
  return size <= SCRATCH_SIZE ? scratch : new Uint8Array(size);
}

// jsdom has none.
const encoder = /* @__PURE__ */ (() => (typeof TextEncoder === "function" ? new TextEncoder() : undefined))();

/** The bytes in working memory, good until its next use. */
export function borrow(bytes: ByteString): Bytes {
  const { length } = bytes;
  const memory = room(2 * length);
  // Up to this size, a loop costs less than a call out of JavaScript.
  if (length <= 128 || !encoder) return copyInto(memory, bytes).subarray(0, length);
  // UTF-8 writes a byte above 127 as two, so it is right up to the first such byte. The rest is written again.
  let doubled = encoder.encodeInto(bytes, memory).written - length;
  for (let i = length - 1; doubled > 0; i--) {
    const byte = bytes.charCodeAt(i);
    memory[i] = byte;
    doubled -= byte >> 7;
  }
  return memory.subarray(0, length);
}
