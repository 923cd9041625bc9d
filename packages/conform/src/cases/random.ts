import { createHash } from "node:crypto";

/** Letters that Go's JSON escapes, that need several bytes, or that some format uses as a separator. */
const AWKWARD = [...'abcXYZ019 -_.:|=%+/"\\<>&\n\t\0\x7fé使😀\u2028\ufeff\ufffd'];

/** Draws values in the tagged JSON of the vectors. The same seed gives the same values. */
export class Random {
  private draws = 0;
  private readonly seed: number;

  constructor(seed: number) {
    this.seed = seed;
  }

  /** A whole number from `min` to `max`, which may be up to 2^48 apart. */
  integer(min: number, max: number): number {
    const digest = createHash("sha256")
      .update(`${this.seed} ${this.draws++}`)
      .digest();
    return min + (digest.readUIntBE(0, 6) % (max - min + 1));
  }

  pick<T>(...choices: T[]): T {
    return choices[this.integer(0, choices.length - 1)] as T;
  }

  list<T>(min: number, max: number, draw: () => T): T[] {
    return Array.from({ length: this.integer(min, max) }, draw);
  }

  text(min = 0, max = 12, letters = AWKWARD): string {
    return this.list(min, max, () => this.pick(...letters)).join("");
  }

  bytes(min: number, max = min): { $hex: string } {
    return { $hex: Buffer.from(this.list(min, max, () => this.integer(0, 255))).toString("hex") };
  }

  /** Each name starts with a letter, since JavaScript reorders names that are numbers and luci-tokens forbids a leading `_`. */
  record<T>(draw: () => T): Record<string, T> {
    return Object.fromEntries(this.list(0, 3, () => [this.pick("a", "Z", "é") + this.text(0, 3), draw()]));
  }
}
