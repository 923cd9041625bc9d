import { root, succeed } from "../testing/processes.js";

const folder = `${root}tooling/runtimes/engines`;

export const engine = (name: "node" | "bun" | "deno" | "workerd"): string =>
  `${folder}/node_modules/.bin/${name}`;

/** Installs Node 24, Bun, Deno and workerd from npm. */
export async function setup(): Promise<void> {
  await succeed("npm", ["install", "--no-package-lock", "--no-audit", "--no-fund"], { cwd: folder });
}
