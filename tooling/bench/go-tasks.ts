import type { Oracle } from "../support/go-oracle/client.js";
import { app, key } from "./ours.js";
import { type Operation, type Task, TURN_MS, taskId } from "./tasks.js";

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
