// Runs the long run with tiny counts, so that it cannot rot, and checks that it can fail.
import { expect, test } from "vitest";
import { root, run } from "../../support/processes.js";
import { faultsOf } from "./job.js";
import { emptyReport, Tally } from "./part.js";
import { growth } from "./parts/growth.js";
import { Random } from "./random.js";
import { largestT } from "./welch.js";

async function long(words) {
  const args = ["--import", "tsx", "tooling/suites/long/main.ts", "--seed", "1", ...words.split(" ")];
  const { status, stdout, stderr } = await run(process.execPath, args, { cwd: root });
  return { status, stdout, stderr, failures: stdout.match(/^FAIL .*/gm) ?? [] };
}

test.each(["differential", "fuzz"])(
  "%s is clean, and reaches all that it must",
  { timeout: 600_000 },
  async (kind) => {
    const { status, stdout, failures } = await long(`${kind} --count 2000`);
    expect(failures).toEqual([]);
    expect(stdout).toContain(`| ${kind}/luci-tokens | node | ok | 2,000 |`);
    expect(status).toBe(0);
  },
);

test("every shape and timed input goes as deep as it should", { timeout: 600_000 }, async () => {
  const { stdout, failures } = await long("growth timing --count 200 --size 10000");
  // The verdicts themselves need a quiet machine and the full counts.
  expect(failures.filter((line) => !/times as long|no case ended as: (no )?leak seen$/.test(line))).toEqual(
    [],
  );
  expect(stdout).toMatch(/^\| timing\/south\/control \| portable \| \w+ \| 40 \|.* t = \d/m);
});

test("the bound on time is a failure", async () => {
  const { status, failures } = await long("fuzz/json --count 1000000000 --time 2s");
  expect(failures[0]).toMatch(/^FAIL fuzz\/json \(node\): the time was up/);
  expect(status).toBe(1);
});

test.each(["fuzz/nothing", "--count 0", "--time 5"])("%s is refused", async (words) => {
  const { status, stderr } = await long(words);
  expect([status, stderr.includes("usage:")]).toEqual([2, true]);
});

test("a finding, a short count, too much memory and shallow inputs each fail a part", async () => {
  const tally = new Tally(() => {});
  await tally.check("\ud800", () => BigInt("x"));
  const job = { part: { mustReach: ["accepted"] }, planned: 2 };
  expect(faultsOf(job, { ...tally.report, peakMiB: 513 })).toEqual([
    expect.stringMatching(/^"SyntaxError.* at case 0: "\\ud800"$/),
    "it ran 1 of 2 cases",
    "it took 513 MiB, over 512",
    "no case ended as: accepted",
  ]);
  expect(faultsOf(job, { ...emptyReport(), cases: 2, outcomes: { accepted: 2 } })).toEqual([]);
});

test("a shape that the parser turns away too early is a finding", async () => {
  const tally = new Tally(() => {});
  const part = growth("any", { shape: ["accepted", () => ""] }, () => ({ read: () => "rejected" }));
  await part.run(tally, new Random(""), { size: 100 });
  expect(Object.keys(tally.report.examples)).toEqual(['"Error: expected accepted, not rejected"']);
});

test("cropping finds a small difference under a long tail, and invents none", () => {
  const random = new Random("welch");
  const classes = new Uint8Array(20_000).map(() => random.below(2));
  const times = (leak) =>
    Float64Array.from(classes, (isLast) => random.below(100) + leak * isLast + (random.oneIn(50) ? 1e6 : 0));
  expect(largestT(times(0), classes)).toBeLessThan(4.5);
  expect(largestT(times(10), classes)).toBeGreaterThan(10);
});
