import { describe, expect, test } from "vitest";
import { recorded, tokenport } from "./tokenport.js";

const KEY = "0123456789abcdefghijklmnopqrstuv";
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const signWith = (args, files) =>
  tokenport(["sign", "south", "a", "--at", "2025-01-01T00:00:00Z", ...args], { files });

describe.concurrent("a pasted token", () => {
  const { hex, token, now } = recorded("south/001");
  test.each([
    [`\ufeff${token}\r\n`, "a byte-order mark, line breaks"],
    [utf16(`${token}\r\n\r\n`), "the UTF-16 encoding, line breaks"],
    [`\n  "${token}" \n`, "line breaks, white space, quotes"],
    [`'Authorization: bearer ${token}'`, 'quotes, a header\'s name, "Bearer"'],
    [`Cookie: x=100%; sid="${token}"; y=z`, "a header's name, a cookie's name"],
    [`sessionToken=${token}; Path=/; HttpOnly`, "a cookie's name"],
  ])("%o verifies", async (input, removed) => {
    const { stdout, stderr } = await tokenport(["verify", "south", "--key-hex", hex, "--at", now], { input });
    expect([stdout, stderr.split("\n")[0]]).toEqual(["alice\n", `Removed from the token: ${removed}.`]);
  });

  test.each([" Bearer x", "id=7", ""])("is left alone if it verifies as given: %o", async (text) => {
    const signed = (await tokenport(["sign", "signedstrings", "--key", KEY, text])).stdout.slice(0, -1);
    expect(await tokenport(["verify", "signedstrings", signed, "--key", KEY])).toMatchObject({
      stdout: `${text}\n`,
      stderr: "valid under key 0\n",
    });
  });
});

describe.concurrent("a key file", async () => {
  const { stdout: expected } = await signWith(["--key", KEY]);
  test.each([
    [KEY, [], ""],
    [`${KEY}\n`, [], ""],
    [
      `\ufeff\r\n${KEY} \r\n \r\n`,
      [],
      "Removed from the key file: a byte-order mark, line breaks or spaces.\n",
    ],
    [utf16(`${KEY}\r\n`), [], "Removed from the key file: the UTF-16 encoding, line breaks or spaces.\n"],
    [`${Buffer.from(KEY).toString("hex")}\n`, ["--key-file-encoding", "hex"], ""],
  ])("%o gives the key", async (key, flags, stderr) => {
    expect(await signWith(["--key-file", "key", ...flags], { key })).toMatchObject({
      stdout: expected,
      stderr,
    });
  });

  test.each([
    [Buffer.from([65, 0, ...Array(29).fill(200), 10]), []],
    [Buffer.from([0xff, 0xfe, ...Array(30).fill(77)]), []],
    [Buffer.from(`${KEY.slice(1)}\n`), ["--key-file-encoding", "exact"]],
  ])("%o keeps every byte", async (key, flags) => {
    const { stdout } = await signWith(["--key-hex", key.toString("hex")]);
    expect(await signWith(["--key-file", "key", ...flags], { key })).toMatchObject({ status: 0, stdout });
  });
});

test("a key file in a code page is taken as bytes, with a warning that `exact` silences", async () => {
  const files = { key: Buffer.from("clé secrète\r\n", "latin1") };
  const sign = (...flags) => tokenport(["sign", "fst", "x", "--key-file", "key", ...flags], { files });
  const [guessed, exact] = [await sign(), await sign("--key-file-encoding", "exact")];
  expect(guessed).toMatchObject({ stdout: exact.stdout, stderr: expect.stringContaining("not UTF-8") });
  expect(exact).toMatchObject({ status: 0, stderr: "" });
});
