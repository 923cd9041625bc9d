// How time grows with the payload, and memory with the number of calls.
import { HMAC_CONTENDERS, publicKeyContenders } from "./ours.js";
import { ratio } from "./statistics.js";
import { type Findings, figure, table } from "./table.js";
import { type Contender, interleave, payloadsOf, type Task, taskId, tasksOf } from "./tasks.js";

type Contenders = Record<string, Contender>;

/** The last is about as much as fits the default size limit, once it is in base64. */
const TENFOLD_SIZES = [75, 750, 7500, 75_000, 750_000];

/** For each format, the cost of each tenfold step, in the worse of signing and verifying. */
async function tenfoldCosts(contenders: Contenders): Promise<Record<string, number[]>> {
  const tasks: Task[] = [];
  for (const [name, contender] of Object.entries(contenders)) {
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
    Object.keys(contenders).map((name) => [name, TENFOLD_SIZES.slice(1).map((size) => step(name, size))]),
  );
}

export async function retainedBytes(): Promise<number> {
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
async function memoryGrowth(contenders: Contenders): Promise<Record<string, number>> {
  const retained: Record<string, number> = {};
  for (const [name, { sign, verify }] of Object.entries(contenders)) {
    // The public-key formats sign far more slowly, so they verify each token many times.
    const verifications = name in HMAC_CONTENDERS ? 1 : 99;
    async function call(times: number): Promise<void> {
      for (let i = 0; i < times; i += 1 + verifications) {
        const token = await sign(`user-${i}`);
        for (let j = 0; j < verifications; j++) await verify?.(token, `user-${i}`);
      }
    }
    await call(10_000);
    const before = await retainedBytes();
    await call(1_000_000);
    retained[name] = (await retainedBytes()) - before;
  }
  return retained;
}

export async function growth(): Promise<Findings> {
  const everyone = Object.entries({ ...HMAC_CONTENDERS, ...(await publicKeyContenders()) });
  const contenders = Object.fromEntries(everyone.filter(([name]) => !name.endsWith(" as text")));
  const costs = await tenfoldCosts(contenders);
  const memory = await memoryGrowth(contenders);
  const header = [
    "cost of ten times the payload",
    ...TENFOLD_SIZES.slice(1).map((size) => `to ${size / 1000} kB`),
    "kB retained by a million calls",
  ];
  const rows = Object.entries(costs).map(([name, steps]) => [
    name,
    ...steps.map(figure),
    `${Math.round((memory[name] ?? Number.NaN) / 1000)}`,
  ]);
  // The last step is the kernel's page faults, and not our work.
  const value = Math.max(...Object.values(costs).flatMap((steps) => steps.slice(0, -1)));
  return {
    tables: {},
    details: [table(header, rows)],
    targets: [{ what: "the cost of ten times the payload, up to 75 kB, worst format", value, atMost: 12 }],
  };
}
