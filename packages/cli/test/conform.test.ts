// The command against programs that misbehave. packages/conform tests the verdicts, and tooling/suites/ports real ports.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { describe, expect, test } from "vitest";
import { readPage } from "../../../tooling/support/docs.js";
import { root, run, start } from "../../../tooling/support/processes.js";
import { AT_A_TERMINAL, PROGRAM, tokenport } from "./tokenport.js";

const GOOD_PORT = [process.execPath, `${root}tooling/suites/ports/faulty-port.js`];
const UNSUPPORTED = JSON.stringify('{"result":"unsupported"}');
const script = (code) => [process.execPath, "-e", code];
const onEachLine = (code) =>
  script(`require("readline").createInterface({ input: process.stdin }).on("line", () => { ${code} })`);
const conform = (program, flags = [], options = {}) =>
  tokenport(["conform", "south", ...flags, "--", ...program], options);

test("a good port passes, with counts by kind, and the cases that were not checked are said", async () => {
  const { status, stdout, stderr } = await conform(GOOD_PORT);
  expect(stdout).toMatch(
    /^south, seed 1 +passed +failed +remarks +unsupported\nrecorded good tokens +\d+ +0 +0 +\d+$/m,
  );
  expect(stdout).toMatch(/\nPassed \d{4} cases\. \d+ cases went unchecked as unsupported\.\n$/);
  expect([status, stderr]).toEqual([0, ""]);
});

test("a failure shows both answers, and a request that gives the same answer again", async () => {
  const port = [...GOOD_PORT, "short-mac"];
  const { status, stdout } = await conform(port);
  const [, request, answered] =
    /^Failure: the port accepts a bad token\.\n +case +south\/.*\n +request +(.*)\n +expected +\{"result":"invalid"\}\n +answered +(.*)/m.exec(
      stdout,
    );
  expect((await run(port[0], port.slice(1), { input: `${request}\n` })).stdout).toBe(`${answered}\n`);
  expect(status).toBe(1);
});

test("a port that supports nothing fails", async () => {
  const { status, stdout } = await conform(onEachLine(`console.log(${UNSUPPORTED})`));
  expect(stdout).toContain("Failed: it verified no good token.");
  expect(status).toBe(1);
});

test.each([
  ["is missing", ["./no-such-port"], /^tokenport: \.\/no-such-port could not be started \(ENOENT\)\.\n$/],
  ["is a line for a shell", ["echo hello; true"], /could not be started/],
  [
    "crashes",
    onEachLine('throw new Error("oh no")'),
    /Error: oh no[\s\S]*stopped with status 1[\s\S]*south\/001:\n\{"do"/,
  ],
  [
    "ends after one answer",
    onEachLine(`console.log(${UNSUPPORTED}); process.exit()`),
    /stopped with status 0/,
  ],
  [
    "closes its output",
    script('require("fs").closeSync(1); setInterval(() => {}, 1000)'),
    /closed its output/,
  ],
  ["greets", onEachLine('console.log("ready")'), /answered "ready", but an answer is one JSON object/],
  [
    "answers twice",
    onEachLine(`console.log(${UNSUPPORTED}); console.log(${UNSUPPORTED})`),
    /more than one line/,
  ],
  [
    "prints a last line",
    script(`${onEachLine(`console.log(${UNSUPPORTED})`)[2]}.on("close", () => console.log("bye"))`),
    /more than one line for a request: "bye\\n"/,
  ],
  [
    "floods its output",
    script('for (;;) try { require("fs").writeSync(1, "x".repeat(65536)) } catch {}'),
    /over 1048576 bytes/,
  ],
  ["prints other bytes than UTF-8", onEachLine("process.stdout.write(Buffer.of(255, 10))"), /not UTF-8/],
])("there is no verdict on a program that %s", async (_what, program, message) => {
  const { status, stdout, stderr } = await conform(program);
  expect(stderr).toMatch(message);
  expect([status, stdout]).toEqual([2, ""]);
});

test("a flood of standard error is neither an answer nor kept", async () => {
  const flood = script('for (;;) try { require("fs").writeSync(2, "x".repeat(65536)) } catch {}');
  const { status, stderr } = await conform(flood, ["--timeout", "500ms"]);
  expect(stderr).toContain("gave no answer in 500ms");
  expect(stderr.length).toBeLessThan(6000);
  expect(status).toBe(2);
});

test("at a terminal it shows progress, and what a port prints stays text", async () => {
  const answer = JSON.stringify('{"result":"valid","token":"x","payload":"\u009b2J\u202e"}');
  const port = onEachLine(`console.error("\\x1b]0;title\\x07"); console.log(${answer})`);
  const { stdout, stderr } = await conform(port, [], { node: AT_A_TERMINAL, env: { NO_COLOR: "1" } });
  expect(stderr).toContain("\r\x1b[Ksouth: recorded cases, 1 of ");
  expect(stderr).toContain("\\u001b]0;title\\u0007");
  expect(stdout).toContain("\\u009b2J\\u202e");
  expect(stdout + stderr.replaceAll("\r\x1b[K", "")).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f\u202e]/);
});

describe("a child of the port ends with the command", () => {
  /** The child holds a connection to the test, which closes only when the child is gone. */
  async function withChild(code, act = () => {}) {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const child = `require("net").connect(${server.address().port}, "127.0.0.1", () => process.send("up"))`;
    const port = `require("child_process").spawn(process.execPath, ["-e", ${JSON.stringify(child)}], { stdio: ["ignore", 1, 2, "ipc"] })
      .on("message", () => { ${code} })`;
    const command = start(process.execPath, [PROGRAM, "conform", "south", "--", ...script(port)]);
    const [socket] = await once(server, "connection");
    const closed = once(socket.resume(), "close");
    act(command);
    const { status } = await command.finished;
    await closed;
    server.close();
    return status;
  }

  test("when the port ends first", async () => expect(await withChild("process.exit()")).toBe(2));
  test("when the port will not end", async () =>
    expect(await withChild(onEachLine(`console.log(${UNSUPPORTED})`)[2])).toBe(1));
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("on %s", async (signal, status) =>
    expect(await withChild("", (command) => command.stop(signal))).toBe(status),
  );
});

test("what follows -- is the program's own", async () => {
  const port = [...script("console.error(process.argv.slice(1).join())"), "--", "--json", "--help", "$HOME"];
  expect((await conform(port)).stderr).toContain("--json,--help,$HOME");
});

test.each([
  [[], /needs a format first: signedstrings, /],
  [["jwt", "--", "x"], /needs a format first/],
  [["south"], /give the port's program after --/],
  [["south", "--seed", "-1", "--", "x"], /--seed must be a whole number/],
  [["south", "--timeout", "5", "--", "x"], /--timeout must be a duration with a unit/],
  [["south", "--timeout", "0s", "--", "x"], /--timeout must be from 1ms to 24h/],
])("%j is wrong use", async (args, message) => {
  const { status, stderr } = await tokenport(["conform", ...args]);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test("--manual prints both pages", async () => {
  const { stdout } = await tokenport(["conform", "--manual"]);
  expect(stdout).toBe(`${readPage("docs/conform.md")}\n${readPage("docs/formats.md")}`);
});

test("no other command loads the cases or the manual", () => {
  const loaded = new Map();
  function load(file) {
    if (loaded.has(file)) return;
    loaded.set(file, readFileSync(`${root}packages/cli/dist/${file}`, "utf8"));
    for (const [, next] of loaded.get(file).matchAll(/(?:from |import\(?\s?)"\.\/([^"]+)"/g))
      if (!next.startsWith("conform-")) load(next);
  }
  load("tokenport.js");
  expect(loaded.size).toBeGreaterThan(10);
  expect(
    [...loaded].filter(([, code]) => /south\/1002|# The formats/.test(code)).map(([file]) => file),
  ).toEqual([]);
});
