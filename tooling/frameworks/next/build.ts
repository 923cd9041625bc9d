// Installs and builds a copy of examples/next, as a user would, from the tarballs.
import { cpSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { tarball, userEnv } from "../../packages/tarballs.js";
import { folderWith, root, succeed } from "../../testing/processes.js";
import { NPM_INSTALL } from "../install.js";

const PACKAGES = ["core-crypto", "http", "revocation", "south"];

export const nextEnv: NodeJS.ProcessEnv = {
  ...userEnv,
  NEXT_TELEMETRY_DISABLED: "1",
  SESSION_KEY: undefined,
  REDIS_URL: undefined,
};

/** `versions` replaces the example's own. Gives the app's folder. */
export async function buildExample(versions: Record<string, string>): Promise<string> {
  const cwd = folderWith();
  const filter = (path: string): boolean => !["node_modules", ".next"].includes(basename(path));
  cpSync(`${root}examples/next`, cwd, { recursive: true, filter });
  cpSync(`${root}tooling/frameworks/next/routes`, `${cwd}/app`, { recursive: true });

  const manifest = JSON.parse(readFileSync(`${cwd}/package.json`, "utf8"));
  Object.assign(manifest.dependencies, versions);
  writeFileSync(`${cwd}/package.json`, JSON.stringify(manifest));
  if (manifest.dependencies.next.startsWith("15.")) {
    renameSync(`${cwd}/proxy.ts`, `${cwd}/middleware.ts`);
    // That middleware runs on the edge runtime, which cannot load a Redis client.
    writeFileSync(`${cwd}/lib/store.ts`, 'export { memoryStore as store } from "@tokenport/revocation";');
  }

  await succeed("npm", [...NPM_INSTALL, "--prefer-offline", "--no-save", ...PACKAGES.map(tarball)], {
    cwd,
    env: userEnv,
  });
  await succeed("npm", ["run", "build"], { cwd, env: nextEnv });
  return cwd;
}
