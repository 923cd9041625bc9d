// How time grows with the payload, and memory with the number of calls.
import { OURS } from "./contenders.js";
import { ratio } from "./statistics.js";
import { HMAC_FORMATS } from "./targets.js";
import { interleave, payloadsOf, type Task, taskId, tasksOf } from "./tasks.js";

/** The last is about as much as fits the default size limit, once it is in base64. */
export const TENFOLD_SIZES = [75, 750, 7500, 75_000, 750_000];

/** For each format, the cost of each tenfold step, in the worse of signing and verifying. */
export async function tenfoldCosts(): Promise<Record<string, number[]>> {
  const tasks: Task[] = [];
  for (const [name, contender] of Object.entries(OURS)) {
    for (const size of TENFOLD_SIZES)
      tasks.push(...(await tasksOf(name, contender, payloadsOf(size, 8))).slice(0, 2));
  }
  const timings = await interleave(tasks, 11);
  const step = (name: string, size: number): number =>
    Math.max(
      ...(["sign", "verify"] as const).map((operation) =>
        ratio(timings[taskId(name, operation, size)], timings[taskId(name, operation, size / 10)]),
      ),
    );
  return Object.fromEntries(
    Object.keys(OURS).map((name) => [name, TENFOLD_SIZES.slice(1).map((size) => step(name, size))]),
  );
}

async function retainedBytes(): Promise<number> {
  if (!globalThis.gc) throw new Error("run Node with --expose-gc");
  // Twice and with a pause, since the memory behind an ArrayBuffer is freed a little later.
  for (let i = 0; i < 2; i++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** For each format, how many more bytes are retained after a million calls. */
export async function memoryGrowth(): Promise<Record<string, number>> {
  const growth: Record<string, number> = {};
  for (const [name, { sign, verify }] of Object.entries(OURS)) {
    // The public-key formats sign far more slowly, so they verify each token many times.
    const verifications = HMAC_FORMATS.includes(name) ? 1 : 99;
    async function call(times: number): Promise<void> {
      for (let i = 0; i < times; i += 1 + verifications) {
        const token = await sign(`user-${i}`);
        for (let j = 0; j < verifications; j++) await verify?.(token, `user-${i}`);
      }
    }
    await call(10_000);
    const before = await retainedBytes();
    await call(1_000_000);
    growth[name] = (await retainedBytes()) - before;
  }
  return growth;
}
