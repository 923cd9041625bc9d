import { expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { conform } from "./conform.js";

test("the manual's program speaks the protocol", async () => {
  const rejectsAll = 'def verify(options, now, token): return {"result": "invalid"}\n';
  const { status, report } = await conform(
    ["south"],
    ["python3", "-c", rejectsAll + codeBlocks("docs/conform.md", "python")[0]],
  );
  expect(report.counts["our tokens"].failed).toBeGreaterThan(0);
  expect(report.counts["the port's tokens"].unsupported).toBeGreaterThan(0);
  expect(status).toBe(1);
});
