// Our own packages as a port. This shows that every case of every format can be passed, through the protocol.
import { expect, test } from "vitest";
import { checkOurs, problemsOf } from "../../../packages/conform/test/ours.js";
import { formats } from "../../support/formats.js";
import { readAllVectors } from "../../support/vectors/files.js";

const seed = Number(process.env.SEED ?? 1);

test.each(Object.keys(formats))("%s passes strictly, with nothing unsupported", async (format) => {
  const { ok, failures, total, counts } = await checkOurs(format, undefined, { strict: true, seed });
  expect(failures).toEqual([]);
  expect(ok).toBe(true);
  expect(total.unsupported).toBe(0);
  const recordings = readAllVectors(format).groups.flatMap(({ cases }) => cases);
  expect(counts["recorded good tokens"].passed + counts["recorded bad tokens"].passed).toBe(
    recordings.filter(({ result }) => result).length,
  );
  for (const kind of ["our tokens", "the port's tokens", "cuts", "changed bits"])
    expect(counts[kind].passed, kind).toBeGreaterThan(40);
  expect(counts["edges of rules"].passed).toBeGreaterThanOrEqual(3);
});

test("uua's tokens are judged by their claims and their nonce", async () => {
  const tokens = new Map();
  const { failures } = await checkOurs("uua", (answer, request, reference) => {
    // Leaving out the verifying spares the test thousands of RSA operations.
    if (request.do === "verify") return { result: "unsupported" };
    if (request.signOptions) return reference.sign({ ...request, signOptions: undefined });
    if (!tokens.has(request.now)) tokens.set(request.now, answer);
    return tokens.get(request.now);
  });
  expect(problemsOf(failures).sort()).toEqual(["signs other values", "uses a nonce or IV twice"]);
});
