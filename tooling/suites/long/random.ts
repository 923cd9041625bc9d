import { createHash } from "node:crypto";

/** A seeded source of choices (sfc32). fast-check would spend more on an input than the parser does. */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: string) {
    this.#state = new Int32Array(Uint8Array.from(createHash("sha256").update(seed).digest()).buffer, 0, 4);
  }

  /** From 0 up to, but not including, `limit`, which is at most 2^32. */
  below(limit: number): number {
    const state = this.#state;
    const b = state[1] as number;
    const c = state[2] as number;
    const result = ((state[0] as number) + b + (state[3] as number)) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    state[3] = (state[3] as number) + 1;
    return Math.floor(((result >>> 0) / 2 ** 32) * limit);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(choices: ArrayLike<T>): T {
    return choices[this.below(choices.length)] as T;
  }

  /** From none to `most` items. */
  list<T>(most: number, make: () => T): T[] {
    const items: T[] = [];
    for (let left = this.below(most + 1); left > 0; left--) items.push(make());
    return items;
  }

  /** Exactly `length` picks, joined. */
  string(length: number, pieces: ArrayLike<string>): string {
    let text = "";
    for (let i = 0; i < length; i++) text += this.pick(pieces);
    return text;
  }

  /** One byte to a character, as everywhere in this folder. */
  bytes(length: number): string {
    let bytes = "";
    for (let i = 0; i < length; i++) bytes += String.fromCharCode(this.below(256));
    return bytes;
  }
}
