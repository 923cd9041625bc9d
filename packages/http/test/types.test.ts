import { expect, test } from "vitest";
import { root, run } from "../../../tooling/support/processes.js";

// Next.js generates `strict: false`.
test.each(["tsconfig.json", "tsconfig.loose.json"])(
  "under %s, the programs in types/ compile against the built package, but for the lines that must not",
  async (config) => {
    const tsc = `${root}node_modules/typescript/bin/tsc`;
    const { status, stdout } = await run(process.execPath, [
      tsc,
      "-p",
      `${root}packages/http/test/types/${config}`,
    ]);
    expect([stdout, status]).toEqual(["", 0]);
  },
);
