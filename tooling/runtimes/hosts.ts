// Runs the suite on each runtime. One that is missing throws.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { type BuildOptions, build } from "esbuild";
import { chromium } from "playwright-core";
import { formats } from "../formats.js";
import { folderWith, root, run, succeed } from "../testing/processes.js";
import { readVectors } from "../vectors/files.js";
import { engine } from "./engines.js";
import type { Report } from "./suite.js";

const folder = `${root}tooling/runtimes`;
const PRINT = 'console.log("REPORT", JSON.stringify(await runSuite()))';

async function bundle(main: string, options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: `import { runSuite } from "./suite.js"; ${main}`, resolveDir: folder },
    define: {
      VECTORS: JSON.stringify(JSON.stringify(Object.keys(formats).map((name) => readVectors(name)))),
    },
    bundle: true,
    format: "esm",
    ...options,
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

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
  writeFileSync(script, await bundle(PRINT, { external: ["@tokenport/*"] }));
  return reportOf(command, [...args, script], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  });
}

const WORKERD_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "suite", worker = (
  modules = [(name = "suite.js", esModule = embed "suite.js")],
  compatibilityDate = "2025-01-01",
))]);`;

async function inWorkerd(): Promise<Report> {
  const worker = await bundle(`export default { async test() { ${PRINT} } }`, {
    platform: "neutral",
    conditions: ["workerd", "worker", "browser"],
  });
  return reportOf(engine("workerd"), ["test", "config.capnp"], {
    cwd: folderWith({ "suite.js": worker, "config.capnp": WORKERD_CONFIG }),
  });
}

async function inChromium(): Promise<Report> {
  const executablePath = process.env.CHROMIUM ?? (await succeed("which", ["chromium"])).trim();
  const script = await bundle("globalThis.report = runSuite()", { platform: "browser" });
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
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { timeout: 0 });
    return await page.evaluate(() => (globalThis as unknown as { report: Promise<Report> }).report);
  } finally {
    await browser.close();
    server.close();
  }
}

export const HOSTS: Record<string, () => Promise<Report>> = {
  [`Node ${process.versions.node}`]: () => asScript(process.execPath),
  "Node 24": () => asScript(engine("node")),
  Bun: () => asScript(engine("bun"), "--no-install"),
  Deno: () => asScript(engine("deno"), "run", "--no-lock", "--node-modules-dir=manual"),
  workerd: inWorkerd,
  Chromium: inChromium,
};
