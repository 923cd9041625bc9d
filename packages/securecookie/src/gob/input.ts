// gob's numbers, strings and messages, in the one spelling that Go writes.
import { type ByteString, decodeUtf8, toBytes } from "@tokenport/core-crypto";
import { narrowed } from "./shape.js";

/** Thrown at bad data, and caught in `readGob`. Made once, since a stack trace costs more than a token. */
export const BAD_DATA: Error = new Error("not gob");

export function check(condition: unknown): asserts condition {
  if (!condition) throw BAD_DATA;
}

const word = new DataView(new ArrayBuffer(8));

export class Input {
  at = 0;
  /** The end of the current message. Nothing is read beyond it. */
  end = 0;
  /** The end of the message that holds the current one, or of the data. */
  limit = 0;

  constructor(readonly data: ByteString) {
    this.end = this.limit = data.length;
  }

  byte(): number {
    check(this.at < this.end);
    return this.data.charCodeAt(this.at++);
  }

  /** Passes over the next byte if it has this value. */
  skip(value: number): boolean {
    const isThere = this.at < this.end && this.data.charCodeAt(this.at) === value;
    if (isThere) this.at++;
    return isThere;
  }

  /** Passes over the next bytes if they are these. */
  skipAll(bytes: string): boolean {
    if (this.at + bytes.length > this.end || !this.data.startsWith(bytes, this.at)) return false;
    this.at += bytes.length;
    return true;
  }

  /** Loads an unsigned integer into `word`: one byte under 128, or the negated count and that many bytes. */
  #load(first: number): void {
    word.setFloat64(0, 0);
    if (first < 128) {
      word.setUint8(7, first);
      return;
    }
    const count = 256 - first;
    check(count <= 8);
    for (let i = 8 - count; i < 8; i++) word.setUint8(i, this.byte());
    check(word.getUint8(8 - count) >= (count === 1 ? 128 : 1));
  }

  /** A `bigint` only from 2^53 on. */
  uint(): number | bigint {
    const first = this.byte();
    if (first < 128) return first;
    this.#load(first);
    const high = word.getUint32(0);
    return high < 0x20_0000 ? high * 0x1_0000_0000 + word.getUint32(4) : word.getBigUint64(0);
  }

  /** The lowest bit says whether the rest is complemented. A `bigint` only where a number is not exact. */
  int(): number | bigint {
    const bits = this.uint();
    if (typeof bits === "number") return bits & 1 ? -(bits + 1) / 2 : bits / 2;
    return narrowed(bits & 1n ? ~(bits >> 1n) : bits >> 1n);
  }

  /** A float64 with its bytes reversed, which must be exact in this many bits. */
  float(bits: number): number {
    this.#load(this.byte());
    const value = word.getFloat64(0, true);
    check(bits === 64 || Object.is(Math.fround(value), value));
    return value;
  }

  /** A number of bytes or items. Each item takes a byte or more, so the data bounds it. */
  count(): number {
    const count = this.uint();
    check(typeof count === "number" && count <= this.data.length - this.at);
    return count;
  }

  bytes(): ByteString {
    const length = this.count();
    const start = this.at;
    this.at += length;
    check(this.at <= this.end);
    return this.data.slice(start, this.at);
  }

  /** A Go string, which is bytes here if it is not UTF-8. */
  text(): string | Uint8Array {
    const bytes = this.bytes();
    return decodeUtf8(bytes) ?? toBytes(bytes);
  }

  /** The name of a type or a field. */
  name(): string {
    const name = this.text();
    check(typeof name === "string");
    return name;
  }

  openMessage(): void {
    this.end = this.limit;
    const length = this.count();
    this.end = this.at + length;
    check(this.end <= this.limit);
  }

  closeMessage(): void {
    check(this.at === this.end);
  }
}
