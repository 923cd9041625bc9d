import { expect, test } from "vitest";
import { root, succeed } from "../testing/processes.js";

test("the clients' types fit ours under strict", async () => {
  const tsc = `${root}node_modules/typescript/bin/tsc`;
  expect(await succeed(process.execPath, [tsc, "-p", `${root}tooling/sql/types`])).toBe("");
});
