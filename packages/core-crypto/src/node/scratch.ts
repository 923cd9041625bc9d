import { Buffer } from "node:buffer";

export const SCRATCH_SIZE = 65_536;

/**
 * Working memory, since allocating costs more than hashing a short token. Pads pass through it, so
 * it is outside Node's shared pool and never handed out. Each user writes and reads it within one
 * call that runs no foreign code, which makes re-entry harmless.
 */
export const scratch: Buffer<ArrayBuffer> = /* @__PURE__ */ Buffer.alloc(SCRATCH_SIZE);

/** Working memory of at least this size. */
export function room(size: number): Buffer {
  return size <= SCRATCH_SIZE ? scratch : Buffer.alloc(size);
}
