import { root, succeed } from "../testing/processes.js";

export const NPM_INSTALL: string[] = [
  "install",
  "--no-package-lock",
  "--no-audit",
  "--no-fund",
  "--ignore-scripts",
];

/** Installs the frameworks from npm. Next.js is installed with the example, in next/build.ts. */
export async function setup(): Promise<void> {
  await succeed("npm", NPM_INSTALL, { cwd: `${root}tooling/frameworks` });
}
