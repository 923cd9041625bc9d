// Someone with no clone can read the specification and check a port.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { root, succeed } from "../../support/processes.js";
import { install, tarball, userEnv } from "./tarballs.js";

const cwd = await install([tarball("cli")]);
const conform = (...args) =>
  succeed(`${cwd}/node_modules/.bin/tokenport`, ["conform", ...args], { cwd, env: userEnv });

test("the installed command checks a port", async () => {
  const port = [process.execPath, `${root}tooling/suites/ports/faulty-port.js`];
  expect(await conform("fst", "--strict", "--", ...port)).toMatch(/^Passed \d{4} cases/m);
});

test("both --manual and the README carry the protocol and the specification", async () => {
  for (const text of [
    await conform("--manual"),
    readFileSync(`${cwd}/node_modules/@tokenport/cli/README.md`, "utf8"),
  ])
    expect(text).toMatch(/# The protocol\n[\s\S]*# Rules for every format\n/);
});
