// Jest has a module loader and globals of its own. It gets no configuration here.
import { beforeAll, describe, expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { run } from "../../support/processes.js";
import { bundleSuite } from "../runtimes/bundle.js";
import { install, packageNames, tarball, userEnv } from "./tarballs.js";

const asTest = (withUua) =>
  bundleSuite(
    `test("the recorded cases", async () => {
      const { passed, failures } = await runSuite(${withUua});
      expect(failures).toEqual([]);
      expect(passed).toBeGreaterThan(500);
    }, 600000);`,
    { format: "cjs", external: ["@tokenport/*"] },
  );

const UUA_IN_JSDOM = `const { createUua, generateKey } = require("@tokenport/uua");
test("uua works, or names what is missing", async () => {
  const rsaKey = require("node:crypto").generateKeyPairSync("rsa", { modulusLength: 1024 })
    .privateKey.export({ format: "pem", type: "pkcs8" });
  const user = createUua({ keys: [{ pass: "p", salt: "s", rsaKey }] })
    .then(async (uua) => (await uua.verify(await uua.sign({ user: "alice" }))).payload.user);
  // Jest 29 gives jsdom the portable build, and Jest 30 the Node one.
  if (require.resolve("@tokenport/core-crypto").includes("portable"))
    await expect(user).rejects.toThrow(/no crypto.subtle.*"node"/);
  else expect(await user).toBe("alice");
  await expect(generateKey()).rejects.toThrow(/no crypto.subtle/);
}, 600000);`;

const GLOBAL_LOOKUPS = `const { deriveKey } = require("@tokenport/uua");
test.each(["a long enough salt", "short"])("Argon2id with %j looks no global up in its loop", async (salt) => {
  const original = Object.getOwnPropertyDescriptor(globalThis, "Math");
  let lookups = 0;
  Object.defineProperty(globalThis, "Math", { configurable: true, get: () => (lookups++, original.value) });
  await deriveKey({ pass: "p", salt }).finally(() => Object.defineProperty(globalThis, "Math", original));
  expect(lookups).toBeLessThan(1000);
}, 600000);`;

const libraries = packageNames.filter((name) => name !== "cli" && name !== "uua-server");
const LOADS = `test.each(${JSON.stringify(libraries)})("%s loads", (name) => {
  expect(Object.keys(require("@tokenport/" + name))).not.toEqual([]);
});`;

describe.each(["29", "30"])("Jest %s", { timeout: 600_000 }, (major) => {
  let cwd = "";
  beforeAll(async () => {
    cwd = await install([...libraries.map(tarball), `jest@${major}`, `jest-environment-jsdom@${major}`], {
      "node.test.js": await asTest(true),
      "jsdom.test.js": await asTest(false),
      "uua.test.js": UUA_IN_JSDOM,
      "loads.test.js": LOADS,
      "globals.test.js": GLOBAL_LOOKUPS,
    });
  }, 600_000);

  test.each([
    [
      `runs all ${Object.keys(formats).length} formats under node`,
      ["node.test.js", "loads.test.js", "globals.test.js"],
    ],
    ["runs all but uua under jsdom", ["--env=jsdom", "jsdom.test.js", "uua.test.js", "loads.test.js"]],
  ])("%s", async (_what, args) => {
    const { status, stderr } = await run("node_modules/.bin/jest", ["--runInBand", ...args], {
      cwd,
      env: userEnv,
    });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/Tests: +\d+ passed/)]);
  });
});
