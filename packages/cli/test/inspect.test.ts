import { expect, test } from "vitest";
import { readVectors } from "../../../tooling/vectors/files.js";
import { FORMATS } from "../src/formats.js";
import { candidatesFor } from "../src/readings.js";
import { spellingsOf } from "../src/spellings.js";
import { untag } from "../src/tags.js";
import { recorded, tokenport } from "./tokenport.js";

test.each(Object.keys(FORMATS))("every valid token of %s is ranked first", async (name) => {
  const tokens = readVectors(name).groups.flatMap(({ cases }) =>
    cases.filter(({ result }) => result === "valid").map(({ token }) => untag(token)),
  );
  expect(tokens.length).toBeGreaterThan(10);
  for (const token of tokens) {
    const spellings = typeof token === "string" ? [...spellingsOf(token)] : [{ token, removed: [] }];
    expect((await candidatesFor(spellings, { now: 0 }))[0]?.name, `${token}`).toBe(name);
  }
  const input = tokens.find((token) => typeof token !== "string") ?? tokens[0];
  expect((await tokenport(["inspect", "--json"], { input })).json().candidates[0].format).toBe(name);
});

test("it shows fields, readable times and how long is left, and that nothing was verified", async () => {
  const { token } = recorded("south/001");
  const { stdout } = await tokenport([
    "inspect",
    `sid=${token}; Path=/`,
    "--at",
    "2025-06-01T12:30:00Z",
    "--ttl",
    "2h",
  ]);
  expect(stdout).toMatch(
    /^south\n {2}payload +"alice"\n {2}issuedAt +2025-06-01T12:00:00Z \(30m0s ago\)\n {2}expiresAt .*\(in 1h30m0s\)/,
  );
  expect(stdout).toMatch(/Nothing was verified/);
});

test("junk has no candidates", async () => {
  const result = await tokenport(["inspect", "junk", "--json"]);
  expect([result.status, result.json().candidates]).toEqual([1, []]);
});
