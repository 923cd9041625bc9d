import { createSignedStrings } from "@tokenport/signedstrings";
import { createSouth } from "@tokenport/south";
import { describe, expect, test } from "vitest";
import { tokenport } from "./tokenport.js";

const KEY = "k".repeat(32);
const approved = createSignedStrings({ keys: [KEY] }).sign("approved");
const alice = createSouth({ keys: [KEY] }).sign("alice");
const forged = alice.replace("alice", "admin");
const run = (verb, format, args, input) => tokenport([verb, format, "--key", KEY, ...args], { input });

test.concurrent.each([
  ["signedstrings", `not ${approved}`],
  ["signedstrings", `note: ${approved}`],
  ["signedstrings", `role=admin; x=${approved}`],
  ["south", `${forged} ${alice}`],
  ["south", `Cookie: sid=${alice}; sid=${forged}`],
])("%s rejects a text of which only a part is signed (%#)", async (format, text) => {
  expect(await run("verify", format, [text])).toMatchObject({ status: 1, stdout: "" });
  expect(await run("verify", format, ["--lines"], text)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^1\t(bad-signature|malformed)\t/),
  });
  expect(await run("explain", format, [text])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^cause: /),
  });
});

test("so it does if the text is not UTF-8", async () => {
  const input = Buffer.from(`café\nnote: ${approved}\n`, "latin1");
  expect(await run("verify", "signedstrings", [], input)).toMatchObject({ status: 1, stdout: "" });
});

test("--lines does not search a line that it may have cut", async () => {
  const input = `sid=${alice}; ${"a=1; ".repeat(100_000)}sid=${forged}\n`;
  expect(await run("verify", "south", ["--lines", "--max-token-length", "100"], input)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^1\tmalformed/),
  });
});

test.concurrent.each([["verify"], ["verify", "--lines"], ["explain"]])(
  "--json says when text was left aside (%#)",
  async (verb, ...flags) => {
    const jsonOf = async (input) => (await run(verb, "south", ["--json", ...flags], input)).json();
    expect(await jsonOf(`Cookie: sid=${alice}\n`)).toMatchObject({
      ok: true,
      leftAside: ["a header's name", "a cookie's name"],
      foundUnder: "sid",
    });
    expect(await jsonOf(`${alice}\n`)).not.toHaveProperty("leftAside");
  },
);

describe.concurrent("--exact", () => {
  const statusOf = async (args, input) => (await run("verify", "south", ["--exact", ...args], input)).status;

  test("takes a bare token", async () => {
    expect(await statusOf([alice])).toBe(0);
    expect(await statusOf([], `${alice}\r\n`)).toBe(0);
    expect(await statusOf(["--lines"], `${alice}\n${alice}\n`)).toBe(0);
  });

  test.each([`sid=${alice}`, `Bearer ${alice}`, `"${alice}"`, `${alice} `])(
    "takes nothing else (%#)",
    async (text) => {
      expect([await statusOf([text]), await statusOf([], text), await statusOf(["--lines"], text)]).toEqual([
        1, 1, 1,
      ]);
    },
  );

  test("takes no byte-order mark, and no second line break", async () => {
    expect([await statusOf([], `\ufeff${alice}`), await statusOf([], `${alice}\n\n`)]).toEqual([1, 1]);
  });

  test("works in explain too", async () => {
    expect((await run("explain", "south", ["--exact", `sid=${alice}`])).status).toBe(1);
  });
});
