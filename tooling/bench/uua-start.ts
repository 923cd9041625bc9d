// What `createUua` costs, with and without Argon2id.
import { createUua, deriveKey, generateKey } from "@tokenport/uua";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, table } from "./table.js";
import { interleave } from "./tasks.js";

export async function uuaStart(): Promise<Findings> {
  const key = await generateKey();
  const starts: Record<string, Parameters<typeof createUua>[0]> = {
    "pass and salt": { keys: [key] },
    "pass and a salt under 8 bytes": { keys: [{ ...key, salt: "short" }] },
    aesKey: { keys: [{ aesKey: await deriveKey(key), rsaKey: key.rsaKey }] },
  };
  const tasks = Object.entries(starts).map(([id, options]) => ({
    id,
    async time() {
      const start = performance.now();
      await createUua(options);
      return (performance.now() - start) * 1e6;
    },
  }));
  const timings = await interleave(tasks, 7);
  const rows = Object.entries(timings).map(([id, times]) => [id, figure(median(times) / 1e6)]);
  const value = ratio(timings["pass and salt"], timings.aesKey);
  return {
    tables: { "uua-start": table(["createUua, with a key of", "ms"], rows) },
    targets: [{ what: "createUua: rate with aesKey over that with a pass", value, atLeast: 50 }],
  };
}
