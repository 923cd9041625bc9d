import { root, succeed } from "../testing/processes.js";
import manifest from "./engines/package.json" with { type: "json" };

const folder = `${root}tooling/runtimes/engines`;

/** The lowest of each major that `engines` admits, two with faults in Buffer or crypto, and a recent one. */
export const NODE_VERSIONS: string[] = Object.keys(manifest.dependencies).flatMap(
  (name) => /(?<=^node-).*/.exec(name) ?? [],
);

export const nodeOf = (version: string): string => `${folder}/node_modules/node-${version}/bin/node`;

export const engine = (name: "bun" | "deno" | "workerd"): string => `${folder}/node_modules/.bin/${name}`;

/** Installs those Nodes, Bun, Deno and workerd from npm. */
export async function setup(): Promise<void> {
  await succeed("npm", ["install", "--no-package-lock", "--no-audit", "--no-fund"], { cwd: folder });
}
