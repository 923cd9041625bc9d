import { createSouth } from "@tokenport/south";
import { expect, test } from "vitest";
import { start } from "../../../tooling/support/processes.js";
import { readLines } from "../src/input/lines.js";
import { PROGRAM, tokenport } from "./tokenport.js";

const keys = ["a", "b", "c"].map((letter) => letter.repeat(32));
const args = ["verify", "south", "--lines", ...keys.flatMap((key) => ["--key", key])];
const token = (key, now = Date.now) => createSouth({ keys: [key], now }).sign("id");
const dump = [
  token(keys[0]),
  "",
  `Bearer ${token(keys[1])}`,
  "junk",
  token(keys[1], () => 0),
  token(keys[0]),
].join("\r\n");

test.each([dump, Buffer.from(`\ufeff${dump}\r\n`, "utf16le")])(
  "gives a result a line, then counts by outcome and key",
  async (input) => {
    const { status, stdout, stderr } = await tokenport(args, { input });
    expect(status).toBe(1);
    expect(stdout.replace(/(malformed|expired).*/g, "$1")).toBe(
      '1\tvalid\tkey 0\t"id"\n3\tvalid\tkey 1\t"id"\n4\tmalformed\n5\texpired\n6\tvalid\tkey 0\t"id"\n',
    );
    expect(stderr.replace(/ +/g, " ")).toBe(
      'Removed from some tokens: "Bearer".\ntokens 5\nvalid 3\nmalformed 1\nexpired 1\nvalid under key 0 2\nvalid under key 1 1\nvalid under key 2 0\n',
    );
  },
);

test("--json gives an object a line, and exits 0 if all are valid", async () => {
  const result = await tokenport([...args, "--json"], { input: token(keys[2]) });
  expect([result.status, result.json()]).toEqual([
    0,
    expect.objectContaining({ ok: true, keyIndex: 2, line: 1 }),
  ]);
});

test("shows progress at a terminal", async () => {
  const node = ["--import", "data:text/javascript,process.stderr.isTTY=true;performance.now=Date.now"];
  expect((await tokenport(args, { input: `${dump}\n`, node })).stderr).toMatch(/^\r5 checked\r/);
});

test.each([
  [token(keys[0]), 0],
  ["junk", 1],
])("answers before the input ends, and ends quietly when its reader leaves (%#)", async (first, status) => {
  const running = start(process.execPath, [PROGRAM, ...args]);
  running.child.stdin.write(`${first}\n`);
  await running.printed(/valid|malformed/);
  running.child.stdout.destroy();
  running.child.stdin.write(`${token(keys[0])}\n`.repeat(5000));
  expect(await running.finished).toMatchObject({ status, stderr: "" });
});

test("lines survive any split into chunks, and an endless one is cut", async () => {
  async function linesOf(chunks, maxLength) {
    const lines = [];
    for await (const batch of readLines(chunks, maxLength)) lines.push(...batch);
    return lines;
  }
  const bytes = [...Buffer.from("\ufeffé😀\r\n\r\nb\rc\nd", "utf16le")].map((byte) => Uint8Array.of(byte));
  expect(await linesOf(bytes, 9)).toEqual(["é😀", "", "b", "c", "d"]);
  expect(await linesOf([...Array(99).fill(Buffer.from("xx")), Buffer.from("\ny")], 5)).toEqual([
    "xxxxxx",
    "y",
  ]);
});
