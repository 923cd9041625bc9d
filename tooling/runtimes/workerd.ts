import type { BuildOptions } from "esbuild";
import { folderWith } from "../testing/processes.js";

export interface WorkerSetup {
  bundler: BuildOptions;
  compatibilityDate: string;
  nodeCompat?: boolean;
}

export const WRANGLER: BuildOptions = { platform: "neutral", conditions: ["workerd", "worker", "browser"] };

/** A folder in which `workerd test config.capnp` runs the worker's `test` handler. */
export function workerFolder(script: string, { compatibilityDate, nodeCompat }: WorkerSetup): string {
  const config = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [(name = "main", worker = (
  modules = [(name = "main.js", esModule = embed "main.js")],
  compatibilityDate = "${compatibilityDate}",
  compatibilityFlags = [${nodeCompat ? '"nodejs_compat"' : ""}],
))]);`;
  return folderWith({ "main.js": script, "config.capnp": config });
}
