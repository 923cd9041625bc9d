// The command's tarball, with no other of ours beside it.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { run } from "../../support/processes.js";
import { install, tarball, userEnv } from "./tarballs.js";

const cwd = await install([tarball("cli")]);
const tokenport = (...args) => run(`${cwd}/node_modules/.bin/tokenport`, args, { cwd, env: userEnv });

test("it needs no peer, and no other package of ours", () => {
  const manifest = JSON.parse(readFileSync(`${cwd}/node_modules/@tokenport/cli/package.json`, "utf8"));
  expect(manifest.peerDependencies).toBeUndefined();
  expect(readdirSync(`${cwd}/node_modules/@tokenport`)).toEqual(["cli"]);
});

test("it runs every format", async () => {
  const { length } = Object.keys(formats);
  expect((await tokenport("demo")).stdout).toContain(`${length} of ${length}`);
});

test.each([
  ["securecookie", ["--name", "session"], ["--name", "sid"], "wrong-name"],
  ["fst", ["--hash", "sha3-256"], [], "wrong-hash"],
])("it explains a token of %s", async (format, right, wrong, cause) => {
  const token = (await tokenport("sign", format, "--key", "k", ...right, "{}")).stdout.trim();
  const { stdout } = await tokenport("explain", format, "--key", "k", ...wrong, token);
  expect(stdout).toContain(`cause: ${cause}\n`);
});

test("it writes the page", async () => {
  expect((await tokenport("ui", "--out", "-")).stdout).toContain("Content-Security-Policy");
});
