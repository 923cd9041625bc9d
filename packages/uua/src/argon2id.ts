// Argon2id (RFC 9106) with one pass and a 32-byte tag, on noble's BLAKE2b.
//
// This is the project's only hand-written primitive. It exists because Go takes salts of under eight
// bytes, uua's own docs use one, and the JavaScript libraries all refuse them. It is loaded for such
// salts alone. Each 64-bit word is two 32-bit halves, the low one first.
import { blake2b } from "@noble/hashes/blake2.js";
import { nextTick } from "@noble/hashes/utils.js";

const BLOCK = 256; // halves in a block of 1024 bytes
const SLICES = 4;
const VERSION = 0x13;
const TYPE_ID = 2;
const TAG_SIZE = 32;
// Under ten milliseconds of work, after which the event loop gets a turn.
const BLOCKS_A_TURN = 512;
const WORD = 2 ** 32;

const get = (halves: Uint32Array, index: number): number => halves[index] as number;

const concatBytes = (...parts: Uint8Array[]): Uint8Array =>
  Uint8Array.from(parts.flatMap((part) => [...part]));

function littleEndian(values: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(
    { length: values.length * 4 },
    (_, i) => (values[i >> 2] as number) >>> (8 * (i & 3)),
  );
}

/** The high half of a 32 by 32 bit product. The double is within 2^11 of the truth, so rounding is exact. */
function highProduct(a: number, b: number): number {
  return Math.round((a * b - (Math.imul(a, b) >>> 0)) / WORD);
}

/** One step of GB (section 3.6): a += b + 2 * low(a) * low(b), then d = (d ^ a) rotated right. */
function step(v: Uint32Array, a: number, b: number, d: number, rotation: number): void {
  const aLow = get(v, a);
  const bLow = get(v, b);
  const low = aLow + bLow + 2 * (Math.imul(aLow, bLow) >>> 0);
  v[a] = low;
  v[a + 1] = get(v, a + 1) + get(v, b + 1) + 2 * highProduct(aLow, bLow) + Math.floor(low / WORD);
  // A rotation by 32 or more starts by swapping the halves.
  const swap = rotation >> 5;
  const x = get(v, d + swap) ^ get(v, a + swap);
  const y = get(v, d + 1 - swap) ^ get(v, a + 1 - swap);
  const shift = rotation & 31;
  v[d] = shift ? (x >>> shift) | (y << (32 - shift)) : x;
  v[d + 1] = shift ? (y >>> shift) | (x << (32 - shift)) : y;
}

// The words that each GB of the permutation P takes: four columns, then four diagonals.
const MIXES = [
  0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 0, 5, 10, 15, 1, 6, 11, 12, 2, 7, 8, 13, 3, 4, 9, 14,
];
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
// P runs over each row of a block, then over each column (section 3.5).
const SCHEDULE = Uint32Array.from([
  ...EIGHT.flatMap((row) => MIXES.map((word) => 2 * (16 * row + word))),
  ...EIGHT.flatMap((column) => MIXES.map((word) => 2 * (16 * (word >> 1) + 2 * column + (word & 1)))),
]);

/** The compression function G (section 3.5). `out` may be `x` or `y`. */
function compress(out: Uint32Array, x: Uint32Array, y: Uint32Array, work: Uint32Array): void {
  for (let i = 0; i < BLOCK; i++) out[i] = get(x, i) ^ get(y, i);
  work.set(out);
  for (let i = 0; i < SCHEDULE.length; i += 4) {
    const a = get(SCHEDULE, i);
    const b = get(SCHEDULE, i + 1);
    const c = get(SCHEDULE, i + 2);
    const d = get(SCHEDULE, i + 3);
    step(work, a, b, d, 32);
    step(work, c, d, b, 24);
    step(work, a, b, d, 16);
    step(work, c, d, b, 63);
  }
  for (let i = 0; i < BLOCK; i++) out[i] = get(out, i) ^ get(work, i);
}

/** The variable-length hash H' (section 3.3), for the length of a block. */
function hashToBlock(input: Uint8Array): Uint32Array {
  const bytes = new Uint8Array(1024);
  let digest = concatBytes(littleEndian([1024]), input);
  for (let at = 0; at <= 960; at += 32) {
    digest = blake2b(digest);
    bytes.set(digest, at);
  }
  const view = new DataView(bytes.buffer);
  return Uint32Array.from({ length: BLOCK }, (_, i) => view.getUint32(4 * i, true));
}

/** `memoryKiB` must be a multiple of four times `lanes`. */
export async function argon2idAnySalt(
  pass: Uint8Array,
  salt: Uint8Array,
  memoryKiB: number,
  lanes: number,
): Promise<Uint8Array> {
  const laneLength = memoryKiB / lanes;
  const segmentLength = laneLength / SLICES;
  const memory = new Uint32Array(memoryKiB * BLOCK);
  const work = new Uint32Array(BLOCK);
  const zero = new Uint32Array(BLOCK);
  const block = (lane: number, column: number): Uint32Array =>
    new Uint32Array(memory.buffer, (lane * laneLength + column) * 1024, BLOCK);

  /** Section 3.4.1.2: in the first half of the pass, references do not depend on the password. */
  function addressBlock(lane: number, slice: number, counter: number): Uint32Array {
    const addresses = new Uint32Array(BLOCK);
    addresses.set([0, lane, slice, memoryKiB, 1, TYPE_ID, counter].flatMap((word) => [word, 0]));
    compress(addresses, zero, addresses, work);
    compress(addresses, zero, addresses, work);
    return addresses;
  }

  async function fillSegment(lane: number, slice: number): Promise<void> {
    let addresses: Uint32Array | undefined;
    for (let index = slice === 0 ? 2 : 0; index < segmentLength; index++) {
      const column = slice * segmentLength + index;
      const previous = block(lane, column - 1);
      if (slice < 2 && (!addresses || index % 128 === 0))
        addresses = addressBlock(lane, slice, (index >> 7) + 1);
      const [source, at] = addresses ? [addresses, 2 * (index % 128)] : [previous, 0];
      // Section 3.4.2: pick a lane, then one of its finished blocks, favouring recent ones.
      const j1 = get(source, at);
      const otherLane = slice === 0 ? lane : get(source, at + 1) % lanes;
      const finished = otherLane === lane ? column - 1 : slice * segmentLength - (index === 0 ? 1 : 0);
      const otherColumn = finished - 1 - highProduct(finished, highProduct(j1, j1));
      compress(block(lane, column), previous, block(otherLane, otherColumn), work);
      if (column % BLOCKS_A_TURN === BLOCKS_A_TURN - 1) await nextTick();
    }
  }

  // Section 3.2. The two zeros are the lengths of the secret and of the associated data.
  const parameters = littleEndian([lanes, TAG_SIZE, memoryKiB, 1, VERSION, TYPE_ID, pass.length]);
  const h0 = blake2b(concatBytes(parameters, pass, littleEndian([salt.length]), salt, littleEndian([0, 0])));
  for (let lane = 0; lane < lanes; lane++) {
    for (const column of [0, 1])
      block(lane, column).set(hashToBlock(concatBytes(h0, littleEndian([column, lane]))));
  }
  for (let slice = 0; slice < SLICES; slice++) {
    for (let lane = 0; lane < lanes; lane++) await fillSegment(lane, slice);
  }
  let last = zero;
  for (let lane = 0; lane < lanes; lane++)
    last = last.map((half, i) => half ^ get(block(lane, laneLength - 1), i));
  memory.fill(0);
  return blake2b(concatBytes(littleEndian([TAG_SIZE]), littleEndian(last)), { dkLen: TAG_SIZE });
}
