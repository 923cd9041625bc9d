import { Buffer } from "node:buffer";

/**
 * A Buffer with the undocumented methods that `write` and `toString` dispatch to; the runtime tests run
 * each of them everywhere. The bounds are never left out, since runtimes differ in their defaults.
 */
export interface Memory extends Buffer<ArrayBuffer> {
  latin1Write(text: string, offset: number, length: number): number;
  base64Write(text: string, offset: number, length: number): number;
  base64urlWrite(text: string, offset: number, length: number): number;
  latin1Slice(start: number, end: number): string;
  base64Slice(start: number, end: number): string;
  base64urlSlice(start: number, end: number): string;
}

/** Zeroed, and outside Node's shared pool. */
export function allocate(size: number): Memory {
  return Buffer.alloc(size) as Memory;
}

export const SCRATCH_SIZE = 65_536;

/**
 * Working memory, since allocating costs more than hashing a short token. Pads pass through it, so
 * it is never handed out. Each user writes and reads it within one call that runs no foreign code,
 * which makes re-entry harmless.
 */
export const scratch: Memory = /* @__PURE__ */ allocate(SCRATCH_SIZE);

/** Working memory of at least this size. */
export function room(size: number): Memory {
  return size <= SCRATCH_SIZE ? scratch : allocate(size);
}
