// The real securecookie, behind the template that users copy.
import { beforeAll, expect, test } from "vitest";
import { folderWith, root, succeed } from "../../support/processes.js";
import { conform } from "./conform.js";

const port = `${folderWith()}/port`;
beforeAll(async () => {
  await succeed("go", ["build", "-o", port, "."], { cwd: `${root}examples/go-port` });
});

test.each(["1", "2"])("Go's securecookie passes, with the seed %s", async (seed) => {
  const { status, report } = await conform(["securecookie", "--seed", seed], [port]);
  expect(report.failures).toEqual([]);
  expect(status).toBe(0);
  for (const kind of ["recorded signing", "our tokens", "edges of time", "the port's tokens", "cuts"])
    expect(report.counts[kind], kind).toMatchObject({ remarks: 0, unsupported: 0 });
  expect(report.counts["changed bits"].passed).toBeGreaterThan(2000);
  expect(report.remarks.map(({ problem }) => problem)).toContain(
    "accepts a spelling that Go accepts but never writes",
  );
});
