import { expect, test } from "vitest";
import { succeed } from "../../support/processes.js";
import { userEnv } from "../packages/tarballs.js";

test.each([
  ["a test's own", process.env],
  ["a user's", userEnv],
])("npm is pinned to a date in %s environment", async (_whose, env) => {
  expect(await succeed("npm", ["config", "get", "before"], { env })).toMatch(/\b20\d\d\b/);
});
