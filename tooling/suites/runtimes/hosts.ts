// Runs the suite on each runtime. One that is missing throws.
import { mkdirSync, writeFileSync } from "node:fs";
import type { BuildOptions } from "esbuild";
import { root } from "../../support/processes.js";
import { bundleSuite } from "./bundle.js";
import { inChromium } from "./chromium.js";
import { engine, NODE_VERSIONS, nodeOf } from "./engines.js";
import { printedReport, printing } from "./printed-report.js";
import type { Report } from "./suite.js";
import { inWorkerd, reportingWorker, type WorkerSetup, WRANGLER } from "./workerd.js";

const folder = `${root}tooling/suites/runtimes`;

/** The packages stay outside the bundle, so that the runtime itself resolves their `exports`. */
async function asScript(command: string, ...args: string[]): Promise<Report> {
  const script = `${folder}/dist/suite.js`;
  mkdirSync(`${folder}/dist`, { recursive: true });
  writeFileSync(script, await bundleSuite(printing("runSuite()"), { external: ["@tokenport/*"] }));
  return printedReport(command, [...args, script], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });
}

async function asWorker(bundler: BuildOptions, setup: WorkerSetup): Promise<Report> {
  return inWorkerd(await bundleSuite(reportingWorker("runSuite()"), bundler), setup);
}

const EDGE_BUNDLERS: Record<string, BuildOptions> = {
  wrangler: WRANGLER,
  OpenNext: { platform: "node", conditions: ["workerd"] },
  // This one gets the Node build, which must then work on workerd's Buffer and crypto.
  "a bundler for Node": { platform: "node" },
};

export const HOSTS: Record<string, () => Promise<Report>> = {
  "this Node": () => asScript(process.execPath),
  ...Object.fromEntries(NODE_VERSIONS.map((version) => [`Node ${version}`, () => asScript(nodeOf(version))])),
  Bun: () => asScript(engine("bun"), "--no-install"),
  Deno: () => asScript(engine("deno"), "run", "--no-lock", "--node-modules-dir=manual"),
  workerd: () => asWorker(WRANGLER, { compatibilityDate: "2025-01-01" }),
  Chromium: async () =>
    inChromium(await bundleSuite("globalThis.report = runSuite()", { platform: "browser" })),
};

for (const [name, bundler] of Object.entries(EDGE_BUNDLERS)) {
  for (const compatibilityDate of ["2025-04-01", "2026-03-01"]) {
    HOSTS[`workerd of ${compatibilityDate} with nodejs_compat, under ${name},`] = () =>
      asWorker(bundler, { compatibilityDate, nodeCompat: true });
  }
}
