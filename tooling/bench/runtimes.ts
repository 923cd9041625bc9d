// Holds the contest on each runtime but this one.
import { mkdirSync, writeFileSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { bundle } from "../suites/runtimes/bundle.js";
import { inChromium } from "../suites/runtimes/chromium.js";
import { engine, installEngines, nodeOf } from "../suites/runtimes/engines.js";
import { printedReport, printing } from "../suites/runtimes/printed-report.js";
import { inWorkerd, reportingWorker, WRANGLER } from "../suites/runtimes/workerd.js";
import { root } from "../support/processes.js";
import type { Timings } from "./tasks.js";

const folder = `${root}tooling/bench`;

const bundleContest = (main: string, options: BuildOptions): Promise<string> =>
  bundle("bench", `import { contest } from "./contest.js"; ${main}`, options);

export async function timeOtherRuntimes(rounds: number): Promise<Record<string, Timings>> {
  await installEngines();
  const script = `${folder}/dist/contest.js`;
  const withNodePeers = `import { NODE_PEERS } from "./node-peers.js"; ${printing(`contest(${rounds}, NODE_PEERS)`)}`;
  mkdirSync(`${folder}/dist`, { recursive: true });
  writeFileSync(script, await bundleContest(withNodePeers, { packages: "external" }));
  const atTheEdge = `contest(${rounds})`;
  const worker = await bundleContest(reportingWorker(atTheEdge), WRANGLER);
  const compatibilityDate = "2026-03-01";
  return {
    "Node 24": await printedReport(nodeOf("24.21.0"), [script]),
    Bun: await printedReport(engine("bun"), ["--no-install", script]),
    workerd: await inWorkerd(worker, { compatibilityDate }),
    "workerd with nodejs_compat": await inWorkerd(worker, { compatibilityDate, nodeCompat: true }),
    Chromium: await inChromium(
      await bundleContest(`globalThis.report = ${atTheEdge}`, { platform: "browser" }),
    ),
  };
}
