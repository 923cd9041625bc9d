// Makes a user's app: a new project from a folder here, the files of the framework's page, and our tarballs.
// Each folder also has routes for the tests alone, such as /slow, which waits for a request to GATE, and /short,
// which takes the page's forms with `auth.login`, `auth.update` and `auth.logout`.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { titledFiles } from "../../../support/docs.js";
import { folderWith, root, succeed } from "../../../support/processes.js";
import { latestOf } from "../../../support/versions.js";
import { install, tarball, userEnv } from "../../packages/tarballs.js";
import { NPM_INSTALL } from "../install.js";

const PACKAGES = ["core-crypto", "http", "securecookie", "sessions"];

/** An environment with no key, and a Node that all four frameworks support. */
export async function appEnv(): Promise<NodeJS.ProcessEnv> {
  const bin = `${await install(["node@24.21.0"])}/node_modules/.bin`;
  const inherited = Object.entries(userEnv).filter(([name]) => !/^(KEY$|BLOCK_KEY$|TEST$|VITEST)/.test(name));
  return {
    ...Object.fromEntries(inherited),
    PATH: `${bin}:${userEnv.PATH}`,
    ASTRO_TELEMETRY_DISABLED: "1",
    NUXT_TELEMETRY_DISABLED: "1",
  };
}

function projectOf(name: string): string {
  const cwd = folderWith(titledFiles(`docs/frameworks/${name}.md`));
  cpSync(`${root}tooling/suites/frameworks/apps/${name}`, cwd, { recursive: true });
  return cwd;
}

/** The SvelteKit app with version 2's manifest and tsconfig, and the one change that the page asks for. */
function svelteKit2Project(): string {
  const cwd = projectOf("sveltekit");
  cpSync(`${root}tooling/suites/frameworks/apps/sveltekit-2`, cwd, { recursive: true });
  const hooks = `${cwd}/src/hooks.server.ts`;
  writeFileSync(hooks, readFileSync(hooks, "utf8").replace("@sveltejs/kit/hooks", "@sveltejs/kit"));
  return cwd;
}

/** Gives the app's folder. */
export async function installApp(name: string, env: NodeJS.ProcessEnv): Promise<string> {
  const cwd = name === "sveltekit-2" ? svelteKit2Project() : projectOf(name);
  const manifest = JSON.parse(readFileSync(`${cwd}/package.json`, "utf8"));
  const added = [...latestOf(manifest), "zod@4", "@types/node@24", ...PACKAGES.map(tarball)];
  await succeed("npm", [...NPM_INSTALL, "--prefer-offline", "--engine-strict", ...added], { cwd, env });
  return cwd;
}
