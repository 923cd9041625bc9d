// Runs the suite on each runtime. One that is missing throws.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { BuildOptions } from "esbuild";
import { launchChromium } from "../testing/browser.js";
import { root, run } from "../testing/processes.js";
import { bundleSuite } from "./bundle.js";
import { engine, NODE_VERSIONS, nodeOf } from "./engines.js";
import type { Report } from "./suite.js";
import { type WorkerSetup, WRANGLER, workerFolder } from "./workerd.js";

const folder = `${root}tooling/runtimes`;
const PRINT = 'console.log("REPORT", JSON.stringify(await runSuite()))';

async function reportOf(...call: Parameters<typeof run>): Promise<Report> {
  const { stdout, stderr } = await run(...call);
  const [, json] = /REPORT (.*)/.exec(stdout + stderr) ?? [];
  if (!json) throw new Error(`${call[0]} gave no report:\n${stdout}${stderr}`);
  return JSON.parse(json);
}

/** The packages stay outside the bundle, so that the runtime itself resolves their `exports`. */
async function asScript(command: string, ...args: string[]): Promise<Report> {
  const script = `${folder}/dist/suite.js`;
  mkdirSync(`${folder}/dist`, { recursive: true });
  writeFileSync(script, await bundleSuite(PRINT, { external: ["@tokenport/*"] }));
  return reportOf(command, [...args, script], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });
}

async function inWorkerd(setup: WorkerSetup): Promise<Report> {
  const worker = await bundleSuite(`export default { async test() { ${PRINT} } }`, setup.bundler);
  return reportOf(engine("workerd"), ["test", "config.capnp"], { cwd: workerFolder(worker, setup) });
}

async function inChromium(): Promise<Report> {
  const script = await bundleSuite("globalThis.report = runSuite()", { platform: "browser" });
  // WebCrypto needs a secure origin, which loopback is. The policy forbids compiling WebAssembly.
  const server = createServer(({ url }, response) => {
    const isScript = url === "/suite.js";
    response.writeHead(200, {
      "Content-Type": `text/${isScript ? "javascript" : "html"}; charset=utf-8`,
      "Content-Security-Policy": "default-src 'self'",
    });
    response.end(isScript ? script : '<script type="module" src="/suite.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { timeout: 0 });
    return await page.evaluate(() => (globalThis as unknown as { report: Promise<Report> }).report);
  } finally {
    await browser.close();
    server.close();
  }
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
  workerd: () => inWorkerd({ bundler: WRANGLER, compatibilityDate: "2025-01-01" }),
  Chromium: inChromium,
};

for (const [name, bundler] of Object.entries(EDGE_BUNDLERS)) {
  for (const compatibilityDate of ["2025-04-01", "2026-03-01"]) {
    HOSTS[`workerd of ${compatibilityDate} with nodejs_compat, under ${name},`] = () =>
      inWorkerd({ bundler, compatibilityDate, nodeCompat: true });
  }
}
