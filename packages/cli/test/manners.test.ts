import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderWith, root, run } from "../../../tooling/support/processes.js";
import { tokenport } from "./tokenport.js";

describe.concurrent("wrong use gets one line, a suggestion and status 2", () => {
  const files = {
    broken: '{"keys": ["hunter2",]}',
    typo: '{"keys": ["hunter2"], "tll": "1h"}',
    single: '{"keys": "hunter2"}',
  };
  test.each([
    [["verfy"], "Did you mean verify?"],
    [["verify"], "needs a format first: signedstrings"],
    [["verify", "fst", "--kye=hunter2"], "unknown option '--kye'"],
    [["verify", "fst", "--state", "x"], "unknown option '--state'"],
    [["verify", "fst", "x", "--key", "k", "--clockTolerance", "5s"], "Did you mean --clock-tolerance?"],
    [["sign", "fst", "--key", "k", "--max_token_length=9"], "unknown option '--max_token_length'"],
    [["sign", "fst", "--key", "k", "hello", "hunter2"], "too many arguments"],
    [["keygen", "fst", "hunter2"], "too many arguments"],
    [["sign", "brief", "x", "--key", "k", "--ttl", "1h", "--generate", "4"], "take no payload"],
    [["sign", "brief", "a=%ff", "--key", "k", "--ttl", "1h", "--values"], "query string of UTF-8"],
    [["sign", "luci-tokens", "{}", "--key", "k"], "--ttl is required"],
    [["verify", "fst", "x", "--config", "single"], "keys in single must be a list"],
    [["verify", "fst", "x", "--key-file", "typo"], "use --config"],
    [["verify", "fst", "x"], "no key was given"],
    [["verify", "fst", "--key", "k"], "no token was given"],
    [["verify", "fst", "--key", "k", "--lines"], "no tokens"],
    [["verify", "fst", "x", "--key-hex", "hunter2"], "not valid hex"],
    [["verify", "fst", "x", "--key-file", "hunter2"], "--key-file (ENOENT)"],
    [["verify", "fst", "x", "--config", "broken"], "broken is not a JSON object"],
    [["verify", "fst", "x", "--config", "typo"], 'no option "tll"'],
    [["verify", "fst", "x", "--config", "typo"], "clockTolerance, maxTokenLength"],
    [["verify", "fst", "x", "--key", "k", "--at", "yesterday"], "--at must be an RFC 3339 time"],
    [["explain", "fst", "x", "--key", "k", "--ttl", "86400"], "--ttl must be a duration with a unit"],
    [["sign", "brief", "x", "--key", "k", "--time-zone", "Mars"], "--time-zone must be"],
    [["sign", "signature", "x", "--key", "k"], "must be JSON"],
    [["sign", "south", "x", "--key", "ab".repeat(32)], "--key-hex"],
    [["sign", "uua", "x", "--key", "hunter2"], "--pass and --salt"],
  ])("%j", async (args, message) => {
    const { status, stdout, stderr } = await tokenport(args, { files });
    expect([status, stdout, stderr]).toEqual([
      2,
      "",
      expect.stringMatching(/^tokenport: .* See "tokenport.* --help"\.\n$/),
    ]);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("hunter2");
  });
});

test("help shows one format's options, an example, and where to keep keys", async () => {
  const { status, stdout } = await tokenport(["verify", "brief", "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /--time-zone.*TOKENPORT_KEY.*last line break.*Example:\n {2}tokenport verify brief/s,
  );
  expect(stdout).not.toMatch(/--hash|--state|--expires-at/);
});

test("only the format in use is loaded", async () => {
  const hook = "export const load = (url, context, next) => (process._rawDebug(url), next(url, context))";
  const register = `import { register } from "node:module"; register(${JSON.stringify(`data:text/javascript,${hook}`)})`;
  const { stderr } = await tokenport(["sign", "south", "a", "--key", "k".repeat(32)], {
    node: ["--import", `data:text/javascript,${register}`],
  });
  const loaded = stderr.match(/^file:.*/gm).map((url) => readFileSync(new URL(url), "utf8"));
  // esbuild marks each bundled file with its path.
  const bundled = new Set(loaded.join("\n").match(/(?<=^\/\/ \.\.\/)[\w-]+(?=\/dist\/)/gm));
  expect([...bundled].sort()).toEqual(["core-crypto", "south"]);
  expect(stderr).not.toContain("@noble");
});

test("the demo shows nine formats", async () => {
  const { status, stdout } = await tokenport(["demo"]);
  expect([status, stdout.match(/yes +same \w+ +rejected/g).length]).toEqual([0, 9]);
});

test("the demo exits 1 when a token does not match", async () => {
  const copy = folderWith({ "package.json": '{"type": "module"}' });
  cpSync(`${root}packages/cli/dist`, copy, { recursive: true });
  symlinkSync(`${root}packages/cli/node_modules`, `${copy}/node_modules`);
  const chunk = `${copy}/${readdirSync(copy).find((name) => name.startsWith("demo"))}`;
  writeFileSync(chunk, readFileSync(chunk, "utf8").replace("TOKEN-foo-4bc0", "TOKEN-foo-5bc0"));
  const { status, stdout } = await run(process.execPath, [`${copy}/tokenport.js`, "demo"]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/NO: bad-signature +DIFFERENT.*8 of 9/s)]);
});

test.concurrent.each([
  [
    ["fst", "x", "--config", "file"],
    '{\n  "keys": ["hunter2"],\n}',
    "line 2, column 22 has a trailing comma",
  ],
  [["fst", "x", "--config", "file"], Buffer.from('{\n\n"keys": ["hunter2é"]}', "latin1"), "on line 3"],
  [["uua", "x", "--key-file", "file"], '{\n"pass": hunter2}', "line 2, column 9"],
  [["signature", '{\n"hunter2",}', "--key", "k"], "", "line 2, column 10"],
])("broken JSON is reported by its line, and not quoted: %j", async (args, file, place) => {
  const { status, stderr } = await tokenport(["sign", ...args], { files: { file } });
  expect([status, stderr]).toEqual([2, expect.stringContaining(place)]);
  expect(stderr).not.toContain("hunter2");
});
