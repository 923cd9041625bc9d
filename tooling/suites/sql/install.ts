import { root, succeed } from "../../support/processes.js";
import { setup as installEngines } from "../runtimes/engines.js";

/** Installs the database clients from npm, and the newer Nodes, which have `node:sqlite`. */
export async function setup(): Promise<void> {
  // Where better-sqlite3 cannot download its binary, it compiles SQLite, which is far quicker unoptimised.
  const env = { ...process.env, CFLAGS: "-O0", CXXFLAGS: "-O0" };
  const install = ["install", "--no-package-lock", "--no-audit", "--no-fund"];
  await Promise.all([succeed("npm", install, { cwd: `${root}tooling/suites/sql`, env }), installEngines()]);
}
