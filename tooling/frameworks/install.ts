import { setup as buildOracle } from "../go-oracle/client.js";
import { root, succeed } from "../testing/processes.js";

export const NPM_INSTALL: string[] = [
  "install",
  "--no-package-lock",
  "--no-audit",
  "--no-fund",
  "--ignore-scripts",
];

/** Installs the frameworks from npm, and builds Go's side. A whole app installs its own, in next/ and apps/. */
export async function setup(): Promise<void> {
  await succeed("npm", NPM_INSTALL, { cwd: `${root}tooling/frameworks` });
  buildOracle();
}
