import type { BuildOptions } from "esbuild";
import { folderWith } from "../../support/processes.js";
import { engine } from "./engines.js";
import { printedReport, printing } from "./printed-report.js";

export interface WorkerSetup {
  compatibilityDate: string;
  nodeCompat?: boolean;
}

export const WRANGLER: BuildOptions = { platform: "neutral", conditions: ["workerd", "worker", "browser"] };

/** The main module of a worker that reports the value of an async expression. */
export const reportingWorker = (expression: string): string =>
  `export default { async test() { ${printing(expression)} } }`;

/** Runs a bundle of `reportingWorker`. */
export function inWorkerd<Report>(
  script: string,
  { compatibilityDate, nodeCompat }: WorkerSetup,
): Promise<Report> {
  const config = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = (
  modules = [(name = "main.js", esModule = embed "main.js")],
  compatibilityDate = "${compatibilityDate}",
  compatibilityFlags = [${nodeCompat ? '"nodejs_compat"' : ""}],
))]);`;
  const cwd = folderWith({ "main.js": script, "config.capnp": config });
  return printedReport(engine("workerd"), ["test", "config.capnp"], { cwd });
}
