import { describe, expect, test } from "vitest";
import { AT_A_TERMINAL, recorded, tokenport } from "./tokenport.js";

const APP = ["--app-name", "app", "--redirect-uri", "http://localhost", "--session-duration", "1h"];
const KEY = ["--key", "k".repeat(32)];

describe.concurrent("keygen, sign and verify work together", () => {
  test.each([
    ["signedstrings", ["--prefix", "T-"], ["é 1"], [], "é 1\n"],
    [
      "signature",
      ["--hash", "sha1"],
      ["--ttl", "1h", '{"id":9007199254740993}'],
      [],
      '{"id":9007199254740993}\n',
    ],
    ["brief", ["--time-zone", "Asia/Tokyo"], ["--ttl", "1h", "alice"], [], "alice"],
    ["fst", ["--ttl", "1h", "--postfix", "p"], ["alice"], ["--as", "text"], "alice\n"],
    ["luci-tokens", ["--ttl", "1h", "--version", "250", "--state", "s"], ['{"k":"v"}'], [], '{"k":"v"}\n'],
    ["south", [], ["alice"], [], "alice\n"],
    ["authlink", APP, ["a@b.example"], ["--email", "a@b.example"], "a@b.example\n"],
    [
      "uua",
      [],
      ["--app", "cal", "--generation", "18446744073709551615", "alice"],
      [],
      '{"user":"alice","app":"cal","generation":18446744073709551615}\n',
    ],
  ])("%s", async (format, shared, signArgs, verifyArgs, payload) => {
    const key = (await tokenport(["keygen", format])).stdout;
    const signed = await tokenport(["sign", format, "--key-file", "key", ...shared, ...signArgs], {
      files: { key },
    });
    expect(signed).toMatchObject({ status: 0, stderr: "" });
    const verified = await tokenport(["verify", format, signed.stdout.trim(), ...shared, ...verifyArgs], {
      env: { TOKENPORT_KEY: key.trim() },
    });
    expect(verified).toMatchObject({
      status: 0,
      stdout: payload,
      stderr: expect.stringMatching(/^valid under key 0/),
    });
  });

  test.each([
    [["--hex"], (key) => ["--key-hex", key.trim()]],
    [["--json"], () => ["--config", "out"]],
  ])("keygen %j", async (flags, use) => {
    const out = (await tokenport(["keygen", "south", ...flags])).stdout;
    expect((await tokenport(["sign", "south", "a", ...use(out)], { files: { out } })).stdout).toMatch(
      /^a:\d+:/,
    );
  });
});

describe.concurrent("a config and --at give Go's bytes", () => {
  test.each([
    ["signedstrings/001", ["foo"]],
    ["signature/068", ["--ttl", "1.5s", '{"id":7}']],
    ["brief/017", ["--expires-at", "2028-03-01T00:59:59.000+01:00", "x"]],
    ["brief/053", ["--ttl", "1h", "--values", "uid=some-user-id&host=example.com"]],
    ["fst/052", ["id-???>>5f"]],
    ["luci-tokens/001", ["--state-hex", "7374617465", '{"k":"v"}']],
    ["luci-tokens/001", ["--state-part", "state", '{"k":"v"}']],
    ["luci-tokens/056", ["--token-ttl", "1500ms", '{"k":"v"}']],
    ["south/061", ["--cookie", "bob"]],
    ["authlink/002", ["alice@example.com"]],
  ])("%s %j", async (id, args) => {
    const { format, options, now, token, cookie } = recorded(id);
    const files = { config: Buffer.from(`\ufeff${JSON.stringify(options)}\r\n`, "utf16le") };
    const { stdout } = await tokenport(["sign", format, "--config", "config", "--at", now, ...args], {
      files,
    });
    expect(stdout).toBe(`${cookie ?? token}\n`);
  });
});

test("uua takes its pass, salt and RSA key apart, and --json is tryVerify's result", async () => {
  const { options, now, token, expected } = recorded("uua/001");
  const [{ pass, salt, rsaKey }] = options.keys;
  const files = { rsa: Buffer.from(rsaKey.$hex, "hex") };
  const result = await tokenport(
    ["verify", "uua", token, "--pass", pass, "--salt", salt, "--key-file", "rsa", "--at", now, "--json"],
    { files },
  );
  expect(result.json()).toEqual({ ok: true, ...expected });
});

test("keys keep their order across flags, and a rejected token exits 1", async () => {
  const { hex, token, now } = recorded("south/001");
  const base64 = Buffer.from(hex, "hex").toString("base64");
  expect(
    (
      await tokenport([
        "verify",
        "south",
        token,
        ...KEY,
        "--key-base64",
        base64,
        ...KEY,
        "--at",
        now,
        "--json",
      ])
    ).json().keyIndex,
  ).toBe(1);
  const late = await tokenport(["verify", "south", token, "--json"], { env: { TOKENPORT_KEY_HEX: hex } });
  expect([late.status, late.json().code]).toEqual([1, "expired"]);
});

test("a schema and a MAC come from modules", async () => {
  const files = {
    "mac.mjs": "export default (key, claims) => Uint8Array.of(key.length, claims.length)",
    "schema.mjs": "export default { '~standard': { validate: (value) => ({ value: value + 1 }) } }",
  };
  const { stdout: input } = await tokenport(["sign", "signature", "1", ...KEY, "--mac", "mac.mjs"], {
    files,
  });
  const { stdout } = await tokenport(
    ["verify", "signature", ...KEY, "--mac", "mac.mjs", "--schema", "schema.mjs"],
    { files, input },
  );
  expect([input, stdout]).toEqual(["eyJwIjoxfQ.MjAwNw\n", "2\n"]);
});

test.each([["fst"], ["fst", "--raw"], ["brief", "--ttl", "1h"]])(
  "%s %s carries every byte",
  async (format, ...flags) => {
    const bytes = Buffer.from([0xff, 0xfe, ...Array(256).keys(), 13, 10]);
    const input = (await tokenport(["sign", format, ...KEY, ...flags], { input: bytes })).stdoutBytes;
    expect((await tokenport(["verify", format, ...KEY], { input })).stdoutBytes).toEqual(bytes);
    expect((await tokenport(["verify", format, ...KEY, "--json"], { input })).json().payload).toEqual({
      $hex: bytes.toString("hex"),
    });
  },
);

test("at a terminal, controls are escaped, and colour heeds NO_COLOR", async () => {
  const { stdout: input } = await tokenport(["sign", "fst", ...KEY, "a\x1b[2J\u009b\u202e\n"]);
  const coloured = await tokenport(["verify", "fst", ...KEY], { input, node: AT_A_TERMINAL });
  expect(coloured.stdout).toBe("a\\u001b[2J\\u009b\\u202e\\u000a\n");
  expect(coloured.stderr).toContain("\x1b[32m");
  const plain = await tokenport(["verify", "fst", ...KEY], {
    input,
    node: AT_A_TERMINAL,
    env: { NO_COLOR: "1" },
  });
  expect(plain.stderr).not.toContain("\x1b");
  expect((await tokenport(["inspect"], { input })).stdout).not.toMatch(/[\x1b\u009b\u202e]/);
});

test("a JSON payload is signed in the order of its text", async () => {
  const payload = String.raw`{"b":["\":",{"9":1,"1":2}],"10":9007199254740993,"2":3,"__proto__":4,"":5}`;
  const { stdout } = await tokenport(["sign", "signature", ...KEY, payload.replace(":3", " : 3")]);
  expect(Buffer.from(stdout.split(".")[0], "base64url").toString()).toBe(`{"p":${payload}}`);
});

test("bytes that are not UTF-8 are not signed as values", async () => {
  const input = Buffer.from("a=\xff", "latin1");
  expect((await tokenport(["sign", "brief", ...KEY, "--ttl", "1h", "--values"], { input })).status).toBe(2);
});
