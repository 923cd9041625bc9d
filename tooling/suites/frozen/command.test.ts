// The command still gives each release's exit status and output. Its JSON may gain fields.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { readJson } from "@tokenport/core-crypto";
import { describe, expect, test } from "vitest";
import { root, run } from "../../support/processes.js";
import { install } from "../packages/tarballs.js";
import { corrections } from "./corrections.js";
import { frozen, releases, tarballs } from "./releases.js";

/** These fields are written for people, so their wording may change. */
const PROSE = ["message", "detail", "fix", "note", "tried"];

const tableOf = (release) => JSON.parse(readFileSync(`${frozen}/${release}/command.json`, "utf8"));
const program = `${await install(tarballs.filter((file) => /-cli-[^/]*$/.test(file)))}/node_modules/.bin/tokenport`;

// Most inputs are in several tables, and are run once.
const results = new Map();
function resultOf({ args, input, env = {} }) {
  const call = JSON.stringify([args, input, env]);
  const options = { cwd: `${root}tooling/suites/quick/stored`, input, env };
  if (!results.has(call)) results.set(call, run(process.execPath, [program, ...args], options));
  return results.get(call);
}

const jsonLines = (text) => (text.match(/.+/g) ?? []).map((line) => readJson(line));

/** What today's output must match, given the recorded one. A payload may not gain fields. */
function expected(recorded) {
  if (Array.isArray(recorded)) return recorded.map(expected);
  function expectedField([name, value]) {
    if (name === "payload") return { asymmetricMatch: (today) => isDeepStrictEqual(today, value) };
    if (PROSE.includes(name) && value !== null) return expect.any(value.constructor);
    return expected(value);
  }
  if (typeof recorded !== "object" || recorded === null) return recorded;
  return Object.fromEntries(Object.entries(recorded).map((field) => [field[0], expectedField(field)]));
}

describe.concurrent.each(releases)("the command of %s", (release) => {
  test.each(tableOf(release).map((row) => [row.name, row]))("%s", async (name, row) => {
    const { status, stdout, stderr } = await resultOf(row);
    const correction = corrections.find(
      ({ releases, rows }) => releases.includes(release) && rows.test(name),
    );
    expect(status, stdout + stderr).toBe((correction ?? row).status);
    if (correction) expect(jsonLines(stdout)).toMatchObject([correction.fields]);
    else if (row.args.includes("--json"))
      expect(jsonLines(stdout)).toMatchObject(expected(jsonLines(row.stdout)));
    else expect(stdout).toBe(row.stdout);
  });
});

test.each(corrections)(
  "the correction of $rows names rows, and lets no rejected input pass",
  (correction) => {
    for (const release of correction.releases) {
      const rows = tableOf(release).filter(({ name }) => correction.rows.test(name));
      expect(rows).not.toEqual([]);
      expect(rows.filter(({ status }) => status === 1 && correction.status !== 1)).toEqual([]);
    }
  },
);
