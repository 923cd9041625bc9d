import { expect, test } from "vitest";
import { root, succeed } from "../../support/processes.js";

test("the clients' types fit ours under strict", async () => {
  const tsc = `${root}node_modules/typescript/bin/tsc`;
  expect(await succeed(process.execPath, [tsc, "-p", `${root}tooling/suites/sql/types`])).toBe("");
});
