import { root, succeed } from "../../support/processes.js";
import { isReleaseCheck } from "../../support/versions.js";
import manifest from "./engines/package.json" with { type: "json" };

const folder = `${root}tooling/suites/runtimes/engines`;

const LATEST = ["bun@latest", "deno@latest", "workerd@latest", "node-latest@npm:node@latest"];

const nodesIn = (names: object): string[] =>
  Object.keys(names).flatMap((name) => /(?<=^node-).*/.exec(name) ?? []);

/**
 * CI runs the oldest, the newest, and 22.7.0 for its faults in Buffer. The release check adds the lowest of each
 * major between them, one more with faults, a recent one, and "latest".
 */
export const NODE_VERSIONS: string[] = [
  ...nodesIn(manifest.dependencies),
  ...(isReleaseCheck ? [...nodesIn(manifest.devDependencies), "latest"] : []),
];

export const nodeOf = (version: string): string => `${folder}/node_modules/node-${version}/bin/node`;

export const engine = (name: "bun" | "deno" | "workerd"): string => `${folder}/node_modules/.bin/${name}`;

/** Installs the Nodes, Bun, Deno and workerd from npm. `more` are further arguments of `npm install`. */
export async function installEngines(more: string[] = []): Promise<void> {
  const args = ["install", "--no-save", "--no-package-lock", "--no-audit", "--no-fund", ...more];
  await succeed("npm", args, { cwd: folder });
}

export function setup(): Promise<void> {
  return installEngines(isReleaseCheck ? LATEST : ["--omit=dev"]);
}
