// The README's install lines, under sh, with a registry for our scope that records whoever asks it.
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, root, succeed } from "../../support/processes.js";
import { isReleaseCheck } from "../../support/versions.js";
import { install, userEnv } from "./tarballs.js";

const lines = codeBlocks("README.md", "sh").join("").split("\n");
const registry = (await succeed("npm", ["config", "get", "registry"], { env: userEnv })).trim();
const PROGRAM = `import { createSouth, generateKey } from "@tokenport/south";
  const sessions = createSouth({ keys: [generateKey()] });
  console.log(sessions.verify(sessions.sign("alice")).payload);`;

// Yarn 1 cannot be pinned by date. So it, Yarn 4 and pnpm get the workspace's version of the one dependency.
const noble = `${root}packages/core-crypto/node_modules/@noble/hashes/package.json`;
const resolutions = isReleaseCheck
  ? {}
  : { "@noble/hashes": JSON.parse(readFileSync(noble, "utf8")).version };

async function binOf(specifier) {
  return specifier ? `${await install([specifier])}/node_modules/.bin` : dirname(process.execPath);
}

test.for([
  ["npm", "npm", undefined, "node"],
  ["pnpm", "pnpm", "pnpm@10.34.9", "node"],
  ["Yarn 1", "yarn", "yarn@1.22.22", "node"],
  ["Yarn 4", "yarn", "@yarnpkg/cli-dist@4.18.1", "yarn node"],
])("%s installs a format, and asks no registry for our names", async ([, tool, specifier, node], context) => {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  context.onTestFinished(() => server.close());
  await once(server, "listening");
  const ours = `http://127.0.0.1:${server.address().port}`;

  const parent = folderWith({
    "app/package.json": JSON.stringify({ name: "app", private: true, resolutions }),
    "app/main.mjs": PROGRAM,
    "app/.npmrc": `@tokenport:registry=${ours}\nregistry=${registry}\n`,
    "app/.yarnrc.yml": JSON.stringify({
      enableTelemetry: false,
      enableImmutableInstalls: false,
      npmRegistryServer: registry,
      npmScopes: { tokenport: { npmRegistryServer: ours } },
      unsafeHttpWhitelist: ["127.0.0.1", new URL(registry).hostname],
    }),
  });
  symlinkSync(root, join(parent, "tokenport"));
  const env = { ...userEnv, PATH: `${await binOf(specifier)}:${userEnv.PATH}` };
  const sh = (script) => succeed("sh", ["-c", script], { cwd: join(parent, "app"), env });

  await sh(lines.find((line) => line.startsWith(`${tool} `) && line.includes(".tgz")));
  expect([await sh(`${node} main.mjs`), asked]).toEqual(["alice\n", []]);
});
