// Options that both layouts read in the same way.
import { readDuration, readInteger } from "@tokenport/core-crypto";

/** Reads how long a record lasts, in milliseconds. */
export function readLife(name: string, value: unknown): number {
  const { ms } = readDuration(name, value);
  if (ms > 0) return ms;
  throw new TypeError(`${name} must be at least one millisecond, since every record expires`);
}

/** Reads `maxLength`, and gives a function that lets no longer record through. */
export function lengthLimit(maxLength: number): (data: Uint8Array) => Uint8Array {
  readInteger("maxLength", maxLength, 0);
  return (data) => {
    if (maxLength === 0 || data.length <= maxLength) return data;
    throw new TypeError(`the session is too large: its ${data.length} bytes exceed maxLength (${maxLength})`);
  };
}
