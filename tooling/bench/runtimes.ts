// Holds the contest on each runtime but this one.
import { mkdirSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { inChromium } from "../runtimes/chromium.js";
import { engine, setup as installEngines, nodeOf } from "../runtimes/engines.js";
import { printedReport, printing } from "../runtimes/printed-report.js";
import { inWorkerd, reportingWorker, WRANGLER } from "../runtimes/workerd.js";
import { root } from "../testing/processes.js";
import type { Timings } from "./tasks.js";

const folder = `${root}tooling/bench`;

async function bundle(main: string, options: BuildOptions): Promise<string> {
  const stdin = { contents: `import { contest } from "./contest.js"; ${main}`, resolveDir: folder };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", ...options, write: false });
  return outputFiles[0]?.text ?? "";
}

export async function timeOtherRuntimes(rounds: number): Promise<Record<string, Timings>> {
  await installEngines();
  const script = `${folder}/dist/contest.js`;
  const withNodePeers = `import { NODE_PEERS } from "./node-peers.js"; ${printing(`contest(${rounds}, NODE_PEERS)`)}`;
  mkdirSync(`${folder}/dist`, { recursive: true });
  writeFileSync(script, await bundle(withNodePeers, { packages: "external" }));
  const atTheEdge = `contest(${rounds})`;
  const worker = await bundle(reportingWorker(atTheEdge), WRANGLER);
  const compatibilityDate = "2026-03-01";
  return {
    "Node 24": await printedReport(nodeOf("24.21.0"), [script]),
    Bun: await printedReport(engine("bun"), ["--no-install", script]),
    workerd: await inWorkerd(worker, { compatibilityDate }),
    "workerd with nodejs_compat": await inWorkerd(worker, { compatibilityDate, nodeCompat: true }),
    Chromium: await inChromium(await bundle(`globalThis.report = ${atTheEdge}`, { platform: "browser" })),
  };
}
