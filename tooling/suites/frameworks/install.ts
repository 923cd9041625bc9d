import { setup as buildOracle } from "../../support/go-oracle/client.js";
import { root, succeed } from "../../support/processes.js";
import { latestOf } from "../../support/versions.js";
import manifest from "./package.json" with { type: "json" };

export const NPM_INSTALL: string[] = [
  "install",
  "--no-package-lock",
  "--no-audit",
  "--no-fund",
  "--ignore-scripts",
];

/** Installs the frameworks from npm, and builds Go's side. A whole app installs its own, in next/ and apps/. */
export async function setup(): Promise<void> {
  const cwd = `${root}tooling/suites/frameworks`;
  await succeed("npm", [...NPM_INSTALL, "--no-save", ...latestOf(manifest)], { cwd });
  buildOracle();
}
