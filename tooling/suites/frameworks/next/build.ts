// Installs, builds and starts Next.js apps as a user would, from the tarballs.
import { cpSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect } from "vitest";
import { readPage } from "../../../support/docs.js";
import { folderWith, freePort, root, run, start, succeed } from "../../../support/processes.js";
import { latestOf } from "../../../support/versions.js";
import { tarball, userEnv } from "../../packages/tarballs.js";
import { NPM_INSTALL } from "../install.js";

/** With none of the variables that hold a key. */
export const nextEnv = {
  ...userEnv,
  NEXT_TELEMETRY_DISABLED: "1",
  NO_COLOR: "1",
  FORCE_COLOR: undefined,
  SESSION_KEY: undefined,
  KEY: undefined,
  REDIS_URL: undefined,
};

const ERROR = /.*(?:⨯|Error|error:).*/g;

export async function install(cwd, packages, more = []) {
  const args = [...NPM_INSTALL, "--prefer-offline", "--no-save", ...packages.map(tarball), ...more];
  await succeed("npm", args, { cwd, env: userEnv });
}

export async function build(cwd) {
  const { status, stdout, stderr } = await run("npm", ["run", "build"], { cwd, env: nextEnv });
  expect([status, (stdout + stderr).match(ERROR)], stdout + stderr).toEqual([0, null]);
}

/** `command` is "start" or "dev". `newErrors` gives those that it has logged since the last call. */
export async function startNext(cwd, command, env, chosenPort) {
  const port = chosenPort ?? (await freePort());
  const args = ["node_modules/next/dist/bin/next", command, "--hostname", "localhost", "--port", `${port}`];
  const next = start(process.execPath, args, { cwd, env: { ...nextEnv, ...env } });
  await next.printed(/Ready/);
  let read = 0;
  function newErrors() {
    const unread = next.output().slice(read);
    read += unread.length;
    return unread.match(ERROR) ?? [];
  }
  return { ...next, url: `http://localhost:${port}`, newErrors };
}

/** Does what the Next.js page says to do on Next.js 15. */
function useNodeRuntime(middleware) {
  const [, setting] = /Add `(.*?)` to that file's `config`/.exec(readPage("docs/frameworks/next.md"));
  writeFileSync(middleware, readFileSync(middleware, "utf8").replace("config = {", `$& ${setting},`));
}

/** Builds a copy of examples/next. `versions` and `config` replace its own. Gives the app's folder. */
export async function buildExample({ versions, config, store }) {
  const cwd = folderWith();
  const filter = (path) => !["node_modules", ".next"].includes(basename(path));
  cpSync(`${root}examples/next`, cwd, { recursive: true, filter });
  cpSync(`${root}tooling/suites/frameworks/next/extra`, cwd, { recursive: true });
  if (config) writeFileSync(`${cwd}/next.config.ts`, `export default ${JSON.stringify(config)};`);

  const manifest = JSON.parse(readFileSync(`${cwd}/package.json`, "utf8"));
  Object.assign(manifest.dependencies, versions);
  writeFileSync(`${cwd}/package.json`, JSON.stringify(manifest));
  if (manifest.dependencies.next.startsWith("15.")) {
    renameSync(`${cwd}/proxy.ts`, `${cwd}/middleware.ts`);
    if (store) useNodeRuntime(`${cwd}/middleware.ts`);
    // The edge runtime, which is the default, cannot load a Redis client.
    else
      writeFileSync(`${cwd}/lib/store.ts`, 'export { memoryStore as store } from "@tokenport/revocation";');
  }

  await install(
    cwd,
    ["core-crypto", "http", "revocation", "securecookie", "south"],
    versions ? [] : latestOf(manifest),
  );
  await build(cwd);
  return cwd;
}
