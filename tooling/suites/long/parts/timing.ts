// Can a clock tell a MAC that is wrong in its first byte from one that is wrong in its last?
import { constantTimeEqual } from "@tokenport/core-crypto";
import { buffer, hmac } from "../inputs/bytes.js";
import { LAYOUTS, type Layout } from "../layouts.js";
import { demand, type Part } from "../part.js";
import type { Random } from "../random.js";
import { largestT } from "../welch.js";

/** The usual threshold for a leak, and the one beyond which dudect calls it certain. */
const [SUSPECT, CERTAIN] = [4.5, 10];
const ROUND = 1000;
const WARM_UP = 10 * ROUND;

interface Target {
  /** A new input, whose MAC goes through `spoil`. */
  make(): string;
  /** Whether the input was turned down for its MAC. */
  rejects(input: string): boolean;
}

type Prepare = (random: Random, spoil: (mac: string) => string) => Target | Promise<Target>;

const comparison: Prepare = (random, spoil) => ({
  // The right MAC and the wrong one. They share a string, so that they lie alike in memory in both classes.
  make() {
    const mac = random.bytes(32);
    return mac + spoil(mac);
  },
  rejects: (input) => !constantTimeEqual(input.slice(0, 32), input, 32),
});

function verification(layout: Layout): Prepare {
  return async (random, spoil) => {
    const key = random.bytes(32);
    const { tokens, holding } = await layout.open(key, (message) => spoil(hmac(key, message)));
    return {
      make: () => holding(random.string(12, "123456789")),
      rejects: (token) => (tokens.tryVerify(token) as { code?: string }).code === "bad-signature",
    };
  };
}

/**
 * Every input is new and is timed once, in a class that is drawn at random. Without the key the two
 * classes look alike, so only the comparison can tell them apart.
 */
async function measure(prepare: Prepare, random: Random, count: number): Promise<number> {
  let wrongAt = 0;
  const target = await prepare(random, (mac) => {
    const bytes = buffer(mac);
    bytes[wrongAt] = (bytes[wrongAt] as number) ^ (1 + random.below(255));
    return bytes.toString("latin1");
  });
  const warmUp = Math.min(WARM_UP, count);
  const classes = new Uint8Array(warmUp + count).map(() => random.below(2));
  const times = new Float64Array(classes.length);
  for (let start = 0; start < classes.length; start += ROUND) {
    const inputs = Array.from(classes.subarray(start, start + ROUND), (isLast) => {
      wrongAt = 31 * isLast;
      // Copied into one flat string, as a server would receive it.
      return buffer(target.make()).toString("latin1");
    });
    for (let i = 0; i < inputs.length; i++) {
      const before = performance.now();
      const isRejected = target.rejects(inputs[i] as string);
      times[start + i] = performance.now() - before;
      demand(isRejected, "an input was not rejected for its MAC");
    }
  }
  return largestT(times.subarray(warmUp), classes.subarray(warmUp));
}

/** The test, and its control: the same test on a build that leaks, which shows that it could have seen a leak. */
function timing(name: string, prepare: Prepare, share: number): Part[] {
  return [false, true].map((isControl) => ({
    name: `timing/${name}${isControl ? "/control" : ""}`,
    planned: (count) => Math.ceil(count * share),
    mustReach: [isControl ? "leak seen" : "no leak seen"],
    isTimed: true,
    isControl,
    async run(tally, random, { count }) {
      const t = await measure(prepare, random, count);
      tally.report.notes.push(`t = ${t.toFixed(1)}`);
      tally.count(t > (isControl ? CERTAIN : SUSPECT) ? "leak seen" : "no leak seen", count);
    },
  }));
}

export const TIMINGS: Part[] = [
  ...timing("comparison", comparison, 1),
  // Beside the cost of a signature, an early exit is too small for the control to be seen.
  ...Object.entries(LAYOUTS).flatMap(([name, layout]) =>
    layout.isSigned ? [] : timing(name, verification(layout), 0.2),
  ),
];
