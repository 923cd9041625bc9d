// Timing that needs nothing of Node, so that it runs on every runtime.
import { randomBytes, toBase64url } from "@tokenport/core-crypto";
import { Bench } from "tinybench";
import { ratio } from "./statistics.js";

export interface Contender {
  sign(payload: string): string | Promise<string>;
  /** Whether the token is good. The peers that throw are caught. */
  verify?(token: string, payload: string): boolean | Promise<boolean>;
}

export type Operation = "sign" | "verify" | "reject";

export interface Task {
  id: string;
  /** Runs for one turn, and gives nanoseconds a call. */
  time(): Promise<number>;
}

export const TURN_MS = 20;
export const SIZES = [24, 1024];

export const taskId = (name: string, operation: Operation, size: number): string =>
  `${name} ${operation} ${size}`;

export function payloadsOf(size: number, count = 256): string[] {
  return Array.from({ length: count }, () => toBase64url(randomBytes(size)).slice(0, size)).map(flat);
}

/** One piece of memory, as a string from the network is. */
const flat = (text: string): string => new TextDecoder().decode(new TextEncoder().encode(text));

function tamper(token: string): string {
  const at = token.length - 10;
  return flat(token.slice(0, at) + (token[at] === "0" ? "1" : "0") + token.slice(at + 1));
}

/** Times `step` over distinct inputs, in batches that make the timer's own cost negligible. */
export async function timed(
  id: string,
  count: number,
  step: (index: number) => boolean | Promise<boolean>,
): Promise<Task> {
  const probe = step(0);
  const isAsync = probe instanceof Promise;
  await probe;
  let [next, batch] = [0, 1];
  const fail = (): never => {
    throw new Error(`${id} gave a wrong result`);
  };
  const runBatch = isAsync
    ? async () => {
        for (let i = 0; i < batch; i++) if (!(await step(next++ % count))) fail();
      }
    : () => {
        for (let i = 0; i < batch; i++) if (!step(next++ % count)) fail();
      };

  return {
    id,
    async time() {
      const bench = new Bench({ time: TURN_MS, iterations: 2, warmup: false, throws: true });
      const [task] = await bench.add(id, runBatch, { async: isAsync }).run();
      if (task?.result.state !== "completed") return fail();
      const nanoseconds = (task.result.latency.mean * 1e6) / batch;
      batch = Math.ceil(200_000 / nanoseconds);
      return nanoseconds;
    },
  };
}

export async function tasksOf(
  name: string,
  { sign, verify }: Contender,
  payloads: string[],
): Promise<Task[]> {
  const payload = (index: number): string => payloads[index] as string;
  const task = (operation: Operation, step: (index: number) => boolean | Promise<boolean>): Promise<Task> =>
    timed(taskId(name, operation, payload(0).length), payloads.length, step);
  const after = <T>(result: T | Promise<T>, check: (result: T) => boolean): boolean | Promise<boolean> =>
    result instanceof Promise ? result.then(check) : check(result);

  // Reading a character makes the engine join the token's pieces, work that it would otherwise put off.
  const signing = await task("sign", (i) => after(sign(payload(i)), (token) => token.charCodeAt(0) > 0));
  if (!verify) return [signing];
  const good = (await Promise.all(payloads.map((item) => sign(item)))).map(flat);
  const forged = good.map(tamper);
  return [
    signing,
    await task("verify", (i) => verify(good[i] as string, payload(i))),
    await task("reject", (i) => after(verify(forged[i] as string, payload(i)), (ok) => !ok)),
  ];
}

export async function tasksOfAll(
  contenders: Record<string, Contender>,
  sizes: number[],
  operations: Operation[] = ["sign", "verify", "reject"],
): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const size of sizes) {
    const payloads = payloadsOf(size);
    for (const [name, contender] of Object.entries(contenders)) {
      const wanted = operations.map((operation) => taskId(name, operation, size));
      tasks.push(...(await tasksOf(name, contender, payloads)).filter(({ id }) => wanted.includes(id)));
    }
  }
  return tasks;
}

/** Nanoseconds a call for each task, one figure a round. */
export type Timings = Record<string, number[]>;

/** Every task gets one turn a round, so that a change in the machine's speed falls on all alike. */
export async function interleave(tasks: Task[], rounds: number): Promise<Timings> {
  const WARM_UP_ROUNDS = 4;
  const timings: Timings = Object.fromEntries(tasks.map(({ id }) => [id, []]));
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const { id, time } of round % 2 ? tasks.toReversed() : tasks) {
      const nanoseconds = await time();
      if (round >= 0) timings[id]?.push(nanoseconds);
    }
  }
  return timings;
}

/** The rate of `name` over that of `rival`. */
export function speedUp(
  timings: Timings,
  name: string,
  rival: string,
  operation: Operation,
  size: number,
): number {
  return ratio(timings[taskId(rival, operation, size)], timings[taskId(name, operation, size)]);
}
