import { markAsUntransferable } from "node:worker_threads";
import { type ByteString, toBytes } from "../byte-string.js";
import { allocate, type Memory } from "./scratch.js";

// V8 keeps arrays up to this size on its heap, where they are cheap.
const SMALL = 64;
const LARGE = 4096;
const SLAB_SIZE = 32_768;

let slab: { memory: Memory; buffer: ArrayBuffer; used: number } | undefined;

/**
 * The bytes of a verified payload, to hand to the caller. An `ArrayBuffer` of its own would cost as
 * much as the HMAC, so those of middling size share a slab, as Node's Buffers do. Unlike Node's pool
 * it holds nothing but such payloads, and no part of it is written twice.
 */
export function toPayload(bytes: ByteString): Uint8Array<ArrayBuffer> {
  const { length } = bytes;
  if (length <= SMALL) return toBytes(bytes);
  if (length > LARGE) {
    const own = allocate(length);
    own.latin1Write(bytes, 0);
    return new Uint8Array(own.buffer);
  }
  // The length is read afresh: a stream can detach a buffer whatever its mark, which leaves it empty.
  if (!slab || slab.used + length > slab.memory.length) {
    const memory = allocate(SLAB_SIZE);
    // Sending one payload to a worker must not take its neighbours away.
    markAsUntransferable(memory.buffer);
    slab = { memory, buffer: memory.buffer, used: 0 };
  }
  const payload = new Uint8Array(slab.buffer, slab.used, slab.memory.latin1Write(bytes, slab.used));
  // Aligned, so that a caller can view the payload as wider numbers.
  slab.used += (length + 7) & ~7;
  return payload;
}
