// Where the formats stand: against the peers on each runtime, and against Go.
import { setup as buildOracle, startOracle } from "../support/go-oracle/client.js";
import { goTasks } from "./go-tasks.js";
import { NODE_PEERS } from "./node-peers.js";
import { HMAC_CONTENDERS, publicKeyContenders } from "./ours.js";
import { timeOtherRuntimes } from "./runtimes.js";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, sizeName, type Target, table } from "./table.js";
import {
  interleave,
  type Operation,
  payloadsOf,
  SIZES,
  speedUp,
  type Timings,
  taskId,
  tasksOfAll,
} from "./tasks.js";
import { webPeers } from "./web-peers.js";

export const THIS_NODE = `Node ${Number.parseInt(process.versions.node, 10)}`;
const ALL_SIZES = [...SIZES, 16_384];
const OUR_NAMES = [...Object.keys(HMAC_CONTENDERS), "authlink", "uua"];

/** The JWT library to beat. fast-jwt needs Node's API. */
export const rivalIn = (timings: Timings): string =>
  taskId("fast-jwt", "verify", 24) in timings ? "fast-jwt" : "jose";

async function timeThisNode(rounds: number): Promise<Timings> {
  buildOracle();
  const go = startOracle();
  const everyone = {
    ...HMAC_CONTENDERS,
    ...(await publicKeyContenders()),
    ...NODE_PEERS,
    ...(await webPeers()),
  };
  const tasks = await tasksOfAll(everyone, ALL_SIZES);
  for (const size of ALL_SIZES) tasks.push(...(await goTasks(go, payloadsOf(size), size === SIZES[0])));
  return interleave(tasks, rounds).finally(go.stop);
}

const namesIn = (timings: Timings): string[] => [
  ...new Set(Object.keys(timings).map((id) => id.replace(/ \w+ \d+$/, ""))),
];

function ratesTable(byRuntime: Record<string, Timings>, operation: Operation): string {
  const names = namesIn(byRuntime[THIS_NODE] ?? {}).filter((name) => !/^(Go|bare) /.test(name));
  function cell(timings: Timings, name: string): string {
    if (!(taskId(name, operation, 24) in timings)) return "";
    const rates = SIZES.map((size) => speedUp(timings, name, rivalIn(timings), operation, size));
    return rates.map((rate) => (rate < 0.95 ? rate.toPrecision(1) : rate.toFixed(1))).join(", ");
  }
  return table(
    [
      operation,
      ...Object.entries(byRuntime).map(([runtime, timings]) => `${runtime}, over ${rivalIn(timings)}`),
    ],
    names.map((name) => [name, ...Object.values(byRuntime).map((timings) => cell(timings, name))]),
  );
}

function timesTable(timings: Timings): string {
  const columns = ALL_SIZES.flatMap((size) =>
    (["sign", "verify", "reject"] as const).map((operation) => ({ size, operation })),
  );
  const cell = (times: number[] | undefined): string => (times ? figure(median(times) / 1000) : "");
  return table(
    ["µs a call", ...columns.map(({ size, operation }) => `${operation} ${sizeName(size)}`)],
    namesIn(timings).map((name) => [
      name,
      ...columns.map(({ size, operation }) => cell(timings[taskId(name, operation, size)])),
    ]),
  );
}

function targetsAt(byRuntime: Record<string, Timings>, size: number): Target[] {
  const here = byRuntime[THIS_NODE] ?? {};
  const rate = (
    runtime: string,
    name: string,
    operation: Operation,
    rival: string,
    atLeast: number,
  ): Target => ({
    what: `${runtime}: ${name} ${operation}, ${sizeName(size)}, over ${rival}`,
    value: speedUp(byRuntime[runtime] ?? {}, name, rival, operation, size),
    atLeast,
  });
  const cost = (name: string, operation: Operation): number[] | undefined =>
    here[taskId(name, operation, size)];
  const edges = Object.keys(byRuntime).filter((runtime) => rivalIn(byRuntime[runtime] ?? {}) === "jose");
  return [
    // securecookie reads gob and two layers of base64, so it need only keep level. It has a part of its own too.
    ...Object.entries(byRuntime).map(([runtime, timings]) =>
      rate(runtime, "securecookie", "verify", rivalIn(timings), 1),
    ),
    ...Object.keys(HMAC_CONTENDERS)
      .filter((name) => name !== "securecookie")
      .flatMap((name) => {
        const readsJson = ["signature", "luci-tokens"].includes(name);
        return [
          rate(THIS_NODE, name, "sign", "fast-jwt", readsJson ? 2 : 3),
          rate(
            THIS_NODE,
            name,
            "verify",
            "fast-jwt",
            readsJson || name === "brief" || name === "fst" ? 2 : 3,
          ),
          ...edges.map((runtime) => rate(runtime, name, "verify", "jose", size === 24 ? 3 : 1.2)),
        ];
      }),
    rate(THIS_NODE, "signedstrings", "verify", "cookie-signature", 2),
    ...(["sign", "verify"] as const).flatMap((operation) => [
      rate(THIS_NODE, "luci-tokens", operation, "Go luci", 1),
      rate(THIS_NODE, "authlink", operation, "Go authlink", 1),
    ]),
    {
      what: `uua verify, ${sizeName(size)}, over Go's Argon2id`,
      value: ratio(here[taskId("Go Argon2id", "sign", 24)], cost("uua", "verify")),
      atLeast: 200,
    },
    {
      what: `a forged token's cost over a good one's, ${sizeName(size)}, worst format`,
      value: Math.max(...OUR_NAMES.map((name) => ratio(cost(name, "reject"), cost(name, "verify")))),
      atMost: 1.2,
    },
  ];
}

export async function standing(
  rounds: number,
  everywhere: boolean,
): Promise<Findings & { byRuntime: Record<string, Timings> }> {
  const here = await timeThisNode(rounds);
  const byRuntime = { [THIS_NODE]: here, ...(everywhere && (await timeOtherRuntimes(rounds))) };
  return {
    byRuntime,
    tables: {},
    details: [ratesTable(byRuntime, "verify"), ratesTable(byRuntime, "sign"), timesTable(here)],
    targets: SIZES.flatMap((size) => targetsAt(byRuntime, size)),
  };
}
