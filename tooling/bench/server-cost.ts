// The CPU time of a /verify request over that of a bare verification of the same token, in alternating
// rounds. Unlike a rate, CPU time leaves out the load generator and whatever else shares the machine.
import autocannon from "autocannon";
import { root, start } from "../support/processes.js";
import { ALICE, PROBED, recordedFiles, startService, usage } from "../support/uua-service.js";
import { median, ratio } from "./statistics.js";

const ROUNDS = 11;
const WARM_UP_ROUNDS = 2;
const REQUESTS = 6000;
const TARGET = 2;

export async function reportCost(): Promise<void> {
  const service = await startService([], recordedFiles(), PROBED);
  const { token } = await (await service.post("login", ALICE)).json();
  const library = start(process.execPath, ["--import", "tsx", "tooling/bench/server-bare.ts", token], {
    cwd: root,
  });

  async function bare(round: number): Promise<number> {
    library.child.stdin.write(`${REQUESTS}\n`);
    const [, micros] = await library.printed(new RegExp(`round ${round}: (.*)\n`));
    return Number(micros);
  }

  async function served(connections: number): Promise<number> {
    const request = { url: `${service.url}/api/v1/verify`, method: "POST", body: token } as const;
    const before = await usage(service, "cpu");
    const result = await autocannon({ ...request, connections, amount: REQUESTS, sampleInt: 50 });
    const after = await usage(service, "cpu");
    if (result["2xx"] !== REQUESTS) throw new Error("some requests to /verify failed");
    return (after.cpuMicros - before.cpuMicros) / REQUESTS;
  }

  try {
    const rounds: Record<"bare" | "loaded" | "lone", number>[] = [];
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++)
      rounds.push({ bare: await bare(round), loaded: await served(32), lone: await served(1) });
    const times = (kind: keyof (typeof rounds)[0]): number[] =>
      rounds.slice(WARM_UP_ROUNDS).map((round) => round[kind]);

    console.log(`CPU time, median of ${ROUNDS} rounds of ${REQUESTS}`);
    console.log(`  bare verification        ${median(times("bare")).toFixed(1)} µs`);
    for (const [kind, label] of [
      ["loaded", "/verify, 32 connections"],
      ["lone", "/verify, 1 connection  "],
    ] as const) {
      const cost = ratio(times(kind), times("bare"));
      const each = times(kind).map((time, round) => time / (times("bare")[round] ?? Number.NaN));
      const spread = `rounds ${Math.min(...each).toFixed(2)} to ${Math.max(...each).toFixed(2)}`;
      const verdict = `target ${TARGET}: ${cost <= TARGET ? "met" : "MISSED"}`;
      console.log(
        `  ${label}  ${median(times(kind)).toFixed(1)} µs  ${cost.toFixed(2)} times (${spread}), ${verdict}`,
      );
    }
  } finally {
    await Promise.all([service.stop(), library.stop()]);
  }
}
