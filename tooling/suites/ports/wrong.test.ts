// A check is worth as much as the mistakes that it catches.
import { describe, expect, test } from "vitest";
import { root } from "../../support/processes.js";
import { conform } from "./conform.js";

const port = (...fault) => [process.execPath, `${root}tooling/suites/ports/faulty-port.js`, ...fault];
const problemsOf = (findings) => findings.map(({ kind, problem }) => `${kind}: ${problem}`);

test.each(["south", "fst", "brief"])("with no mistake, the port of %s passes strictly", async (format) => {
  const { status, report } = await conform([format, "--strict"], port());
  expect(report.failures).toEqual([]);
  expect(report.counts["changed bits"].passed).toBeGreaterThan(2000);
  expect(status).toBe(0);
});

describe.each([
  ["short-mac", ["south", "fst", "brief"], "recorded bad tokens: accepts a bad token"],
  ["short-mac", ["south", "brief"], "cuts: accepts a bad token"],
  ["unchecked-byte", ["south", "fst", "brief"], "changed bits: accepts a bad token"],
  ["expiry-off-by-one", ["south", "fst", "brief"], "edges of time: refuses a good token"],
  ["32-bit-times", ["south", "fst", "brief"], "our tokens: refuses a good token"],
  ["other-byte-order", ["fst", "brief"], "the port's tokens: signs other bytes"],
  ["second-key-ignored", ["south", "fst", "brief"], "our tokens: refuses a good token"],
  ["yes-to-everything", ["south"], "cuts: accepts a bad token"],
])("%s", (fault, formats, problem) => {
  test.each(formats)(`fails in %s, with "${problem}"`, async (format) => {
    const { status, report } = await conform([format], port(fault));
    expect(problemsOf(report.failures)).toContain(problem);
    expect(status).toBe(1);
  });
});

test("a port that hangs gets no verdict, and the request is shown", async () => {
  const { status, report } = await conform(["south", "--timeout", "5s"], port("hangs"));
  expect(report.error).toContain("gave no answer in 5s");
  expect(JSON.parse(report.request).token).toBe("");
  expect(status).toBe(2);
});

test.each(["south", "brief"])(
  "in %s, taking other spare bits as Go does fails only strictly",
  async (format) => {
    const { status, report } = await conform([format], port("spare-bits"));
    expect(problemsOf(report.remarks)).toContain(
      "changed bits: accepts a spelling that Go accepts but never writes",
    );
    expect(status).toBe(0);
    const strict = await conform([format, "--strict"], port("spare-bits"));
    expect(strict.report.failures).toEqual(report.remarks);
    expect(strict.status).toBe(1);
  },
);
