import { readdirSync, readFileSync } from "node:fs";
import { folderWith, root, succeed } from "../../support/processes.js";
import { npmPin } from "../../support/versions.js";

const manifestOf = (name: string): { version: string; private?: boolean } =>
  JSON.parse(readFileSync(`${root}packages/${name}/package.json`, "utf8"));

/** The folders of the published packages. */
export const packageNames: string[] = readdirSync(`${root}packages`).filter(
  (name) => !manifestOf(name).private,
);

/** Where `npm run tarballs` puts a package. */
export function tarball(name: string): string {
  return `${root}tarballs/tokenport-${name}-${manifestOf(name).version}.tgz`;
}

/** A user's environment: without what `npm run` adds, which points into the checkout. Its installs are pinned. */
export const userEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_PATH$|NODE_ENV$|INIT_CWD$)/.test(name)),
  ),
  ...npmPin,
  PATH: process.env.PATH?.split(":")
    .filter((folder) => !folder.startsWith(root))
    .join(":"),
};

/** Installs into an empty folder outside the checkout, and gives that folder. */
export async function install(specifiers: string[], files: Record<string, string> = {}): Promise<string> {
  const cwd = folderWith({ "package.json": "{}", ...files });
  await succeed("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...specifiers], {
    cwd,
    env: userEnv,
  });
  return cwd;
}
