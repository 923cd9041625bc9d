// The Python port: it passes, it fails when a rule is taken out, and its source is clean.
import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, root, run, succeed } from "../../support/processes.js";
import { conform } from "./conform.js";

const cwd = `${root}examples/python`;

test.each(["signedstrings", "signature", "brief", "fst", "luci-tokens", "south"])(
  "%s passes strictly, with nothing unsupported",
  async (format) => {
    const { status, report } = await conform([format, "--strict"], ["python3", "-B", `${cwd}/port.py`]);
    expect(report.failures).toEqual([]);
    expect(report.total.unsupported).toBe(0);
    expect(status).toBe(0);
  },
);

test("the README's example runs", async () => {
  const [example] = codeBlocks("examples/python/README.md", "python");
  expect(await succeed("python3", ["-B", "-c", example], { cwd })).toMatch(/^alice\s*$/);
});

/** A copy of the port in which one piece of one file is replaced. */
function portWith(file, right, wrong) {
  const names = readdirSync(cwd).filter((name) => name.endsWith(".py"));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(`${cwd}/${name}`, "utf8")]));
  expect(files[file]).toContain(right);
  return [
    "python3",
    "-B",
    `${folderWith({ ...files, [file]: files[file].replaceAll(right, wrong) })}/port.py`,
  ];
}

test.each([
  ["fst", "no size check", "common.py", "_length(token) > max_length", "False"],
  ["signedstrings", "a size in code points", "common.py", "if _length(token)", "if len(token)"],
  ["signature", "a depth of 900", "go_json.py", "MAX_DEPTH = 512", "MAX_DEPTH = 900"],
  ["signature", "a depth of 511", "go_json.py", "MAX_DEPTH = 512", "MAX_DEPTH = 511"],
  [
    "brief",
    "the skipped hour",
    "brief.py",
    "datetime.fromtimestamp(instant, self.time_zone) == clock",
    "True",
  ],
  ["luci-tokens", "lone surrogates", "luci_tokens.py", "_well_formed(value)", "value"],
  ["south", "untrimmed cookie names", "south.py", "name.strip(WHITE_SPACE)", "name"],
])("a port of %s with %s fails strictly, at the edges of rules alone", async (format, _what, ...change) => {
  const { status, report } = await conform([format, "--strict"], portWith(...change));
  expect(new Set(report.failures.map(({ kind }) => kind))).toEqual(new Set(["edges of rules"]));
  expect(status).toBe(1);
});

describe("its source", () => {
  const venv = folderWith();
  beforeAll(async () => {
    await succeed("python3", ["-m", "venv", venv]);
    await succeed(`${venv}/bin/pip`, [
      "install",
      "--quiet",
      "-r",
      `${root}tooling/suites/ports/requirements.txt`,
    ]);
  });

  test.each([
    ["ruff", "check", "--no-cache"],
    ["ruff", "format", "--check", "--no-cache"],
    ["mypy", "--strict", "--cache-dir", `${venv}/cache`],
  ])("passes %s %s", async (tool, ...args) => {
    const { status, stdout, stderr } = await run(`${venv}/bin/${tool}`, [...args, "."], { cwd });
    expect(status, stdout + stderr).toBe(0);
  });
});
