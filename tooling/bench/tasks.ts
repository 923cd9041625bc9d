import { randomBytes } from "node:crypto";
import { Bench } from "tinybench";
import type { Oracle } from "../go-oracle/client.js";
import { app, type Contender, key } from "./contenders.js";

export type Operation = "sign" | "verify" | "reject";

export interface Task {
  id: string;
  /** Runs for one turn, and gives nanoseconds a call. */
  time(): Promise<number>;
}

const TURN_MS = 20;

export const taskId = (name: string, operation: Operation, size: number): string =>
  `${name} ${operation} ${size}`;

export function payloadsOf(size: number, count = 256): string[] {
  return Array.from({ length: count }, () => randomBytes(size).toString("base64url").slice(0, size)).map(
    flat,
  );
}

/** One piece of memory, as a string from the network is. */
const flat = (text: string): string => Buffer.from(text).toString();

function tamper(token: string): string {
  const at = token.length - 10;
  return flat(token.slice(0, at) + (token[at] === "0" ? "1" : "0") + token.slice(at + 1));
}

/** Times `step` over distinct inputs, in batches that make the timer's own cost negligible. */
async function timed(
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

/** Go times itself, so that the pipe to it is not counted. */
export async function goTasks(go: Oracle, payloads: string[], withArgon2: boolean): Promise<Task[]> {
  const size = payloads[0]?.length ?? 0;
  await go.get("bench.prepare", {
    payloads,
    luci: { keys: [key], ttl: "1h" },
    authlink: { parts: [key, key], app },
  });
  const task = (name: string, operation: Operation): Task => ({
    id: taskId(`Go ${name}`, operation, size),
    time: () => go.get("bench.time", { size, name, operation, milliseconds: TURN_MS }),
  });
  const originals = ["luci", "authlink"].flatMap((name) =>
    (["sign", "verify", "reject"] as const).map((operation) => task(name, operation)),
  );
  const argon2 = task("Argon2id", "sign");
  // After a pause, Go's first calls pay for fresh memory, several times over. A busy service's do not.
  async function warmTime(): Promise<number> {
    const times: number[] = [];
    for (let call = 0; call < 6; call++) times.push(await argon2.time());
    return Math.min(...times);
  }
  return [...originals, task("HMAC", "sign"), ...(withArgon2 ? [{ ...argon2, time: warmTime }] : [])];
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
