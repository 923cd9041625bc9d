// Does ten times the input take about ten times as long? Asked of the shapes that cost each parser most.
import { demand, type Part } from "../part.js";
import type { Random } from "../random.js";

/** Linear gives 10 and quadratic 100. Caches and the garbage collector take some of the room between. */
const LIMIT = 30;
/** Nanoseconds a byte. Work this light is a scan, whose ratio shows only which cache the input fits. */
const SCAN = 5;
const ATTEMPTS = 8;

/** What the parser must make of it, an input of about `size` bytes, and a limit in place of the usual one. */
export type Shape = [outcome: string, make: (size: number) => string, limit?: number];

export interface Parser {
  /** Names the outcome, which proves that the shape went as deep as it was meant to. */
  read(input: string): string | Promise<string>;
  /** Puts a shape into a token. */
  wrap?(contents: string): string;
}

/** Nanoseconds of processor time for one call. Unlike the wall clock, it stops while others run. */
async function costOf(call: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  for (let calls = 1; ; calls++) {
    await call();
    const { user, system } = process.cpuUsage(before);
    if (user + system >= 10_000) return (1000 * (user + system)) / calls;
  }
}

/** How many times as long `size` bytes take as a tenth of them, or 0 for a scan. */
async function ratioAt(size: number, { read, wrap }: Parser, shape: Shape): Promise<number> {
  const [expected, make, limit = LIMIT] = shape;
  const inputs = [make(Math.floor(size / 10)), make(size)].map((input) => wrap?.(input) ?? input);
  for (const input of inputs) {
    const outcome = await read(input);
    demand(outcome === expected, `expected ${expected}, not ${outcome}`);
  }
  const [small, large] = inputs as [string, string];
  let [smallCost, largeCost] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  // Noise only adds, so the least of each counts. The first readings also pay for compiling.
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    largeCost = Math.min(largeCost, await costOf(() => read(large)));
    if (largeCost < SCAN * size) return 0;
    smallCost = Math.min(smallCost, await costOf(() => read(small)));
    if (attempt > 1 && largeCost <= limit * smallCost) return largeCost / smallCost;
  }
  throw new Error(`${size} bytes take ${Math.round(largeCost / smallCost)} times as long as a tenth of them`);
}

export function growth(
  name: string,
  shapes: Record<string, Shape>,
  open: (random: Random) => Parser | Promise<Parser>,
): Part {
  return {
    name: `growth/${name}`,
    planned: () => Object.keys(shapes).length,
    mustReach: [],
    async run(tally, random, { size }) {
      const parser = await open(random);
      let worst = { ratio: 0, title: "" };
      for (const [title, shape] of Object.entries(shapes)) {
        await tally.check(title, async () => {
          // The smaller step comes first, since a quadratic parser might never finish the larger.
          for (const step of [Math.floor(size / 10), size]) {
            const ratio = await ratioAt(step, parser, shape);
            if (ratio > worst.ratio) worst = { ratio, title };
          }
          return shape[2] ? "within its own limit" : "linear";
        });
      }
      if (worst.title)
        tally.report.notes.push(`at worst ${worst.ratio.toFixed(1)} times, for ${worst.title}`);
    },
  };
}
