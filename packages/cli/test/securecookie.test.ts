import { createSecureCookie } from "@tokenport/securecookie";
import { describe, expect, test } from "vitest";
import { root, succeed } from "../../../tooling/support/processes.js";
import { recorded, tokenport } from "./tokenport.js";

const go = (number) => recorded(`securecookie/${number}`);
const [plain, gin, encrypted] = [go("002"), go("012"), go("162")];
const [H, B] = Object.values(encrypted.options.keys[0]).map(({ $hex }) => $hex);
const NAME = ["--name", "session"];
const HASH = ["--key-hex", H];
const BLOCK = ["--block-key-hex", B];
const OTHER = "ab".repeat(32);
const base64 = (hex) => Buffer.from(hex, "hex").toString("base64");
const run = (verb, args, more) => tokenport([verb, "securecookie", "--at", plain.now, ...args], more);

describe.concurrent("sign and verify", () => {
  test("sign gives Go's bytes", async () => {
    expect((await run("sign", [...NAME, ...HASH, '{"user":"alice"}'])).stdout).toBe(`${plain.token}\n`);
  });

  test.each([
    [["--key-file", "h", "--block-key-file", "b", "--key-file-encoding", "hex"], {}],
    [[...HASH, "--block-key-base64", base64(B)], {}],
    [["--key-hex", OTHER, "--block-key", "", ...HASH, ...BLOCK], {}],
    [[], { TOKENPORT_KEY_HEX: H, TOKENPORT_BLOCK_KEY_HEX: B }],
    [HASH, { TOKENPORT_BLOCK_KEY_HEX: B }],
    [["--config", "config"], { TOKENPORT_BLOCK_KEY_HEX: OTHER }],
  ])("a block key is given (%#)", async (flags, env) => {
    const files = { h: `${H}\n`, b: `${B}\r\n`, config: JSON.stringify(encrypted.options) };
    const { status, stdout } = await run("verify", [...NAME, ...flags, encrypted.token], { files, env });
    expect([status, stdout]).toEqual([0, expect.stringContaining('"Name":"alice"')]);
  });

  test.each(["TOKENPORT_BLOCK_KEY", "TOKENPORT_BLOCK_KEY_HEX"])(
    "an empty %s is refused",
    async (variable) => {
      const { status, stdout, stderr } = await run("sign", [...NAME, ...HASH, "{}"], {
        env: { [variable]: "" },
      });
      expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(`${variable} is empty`)]);
    },
  );

  test("an edited session keeps the types of the rest", async () => {
    const { stdout } = await run("verify", [...NAME, ...HASH, gin.token]);
    const signed = await run("sign", [...NAME, ...HASH], { input: stdout.replace("a@example", "b@example") });
    const sessions = createSecureCookie({
      keys: [Buffer.from(H, "hex")],
      name: "session",
      now: () => Date.parse(plain.now),
    });
    const { payload } = sessions.verify(gin.token);
    payload.member.value.Email.String = "b@example.com";
    expect(signed.stdout).toBe(`${sessions.sign(payload)}\n`);
  });

  test("bytes go in and out exactly", async () => {
    const [flags, input] = [[...NAME, ...HASH, "--serializer", "bytes"], Buffer.from("007cff", "hex")];
    expect((await run("sign", flags, { input })).stdout).toBe(`${go("194").token}\n`);
    expect((await run("verify", [...flags, go("194").token])).stdoutBytes).toEqual(input);
  });

  test("--lines counts by pair, and judges a cookie by its value", async () => {
    const input = `${go("170").token}\nsession=${go("171").token}\n${go("172").token}\nsession=${go("174").token}\n`;
    const files = { config: JSON.stringify(go("170").options) };
    const { stdout } = await run("verify", ["--config", "config", "--lines"], { files, input });
    expect(stdout).toMatch(/^1\tvalid\tkey 0.*\n2\tvalid\tkey 1.*\n3\tvalid\tkey 2.*\n4\tbad-signature/);
  });

  test("keygen's config encrypts", async () => {
    const files = { config: (await tokenport(["keygen", "securecookie", "--json"])).stdout };
    const { stdout: input } = await run("sign", [...NAME, "--config", "config", '{"a":1}'], { files });
    expect((await tokenport(["inspect"], { input })).stdout).toContain("is encrypted");
    expect((await run("verify", [...NAME, "--config", "config"], { files, input })).stdout).toBe('{"a":1}\n');
  });

  test.each([
    [[...HASH, "{}"], "--name is required"],
    [[...NAME, ...HASH, "--key", "k", ...BLOCK, "{}"], "one --block-key for each key"],
    [[...NAME, ...HASH, "--block-key", "", "{}"], "--block-key is empty"],
    [[...NAME, ...HASH, "--block-key", B, "{}"], "use --block-key-hex"],
    [["--config", "config", ...BLOCK, "{}"], "not beside the keys of --config"],
    [[...NAME, ...HASH, "--block-key-file", "-"], "cannot both come from standard input"],
    [[...NAME, ...HASH, '{"u":{"$go":["main.User",{"Name":"a"}]}}'], "in a third item of $go"],
    [[...NAME, ...HASH, '{"u":{"$go":["main.User",{},"AAAA"]}}'], "keep it as verify printed it"],
    [[...NAME, ...HASH, '{"u":{"$go":["uint8",256]}}'], "does not fit"],
    [[...NAME, ...HASH, '{"u":{"$Go":["uint",7]}}'], 'no tag "$Go"'],
  ])("wrong use is refused (%#)", async (args, message) => {
    const { status, stderr } = await run("sign", args, { files: { config: JSON.stringify(plain.options) } });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

test.concurrent.each([
  "%",
  "session=%",
  "Cookie: a=1; session=%; b=2",
  "Set-Cookie: session=%; Path=/; HttpOnly",
])("inspect shows Go's types from %j", async (wrapping) => {
  const { stdout } = await tokenport(["inspect", wrapping.replace("%", gin.token)]);
  expect(stdout).toMatch(/^securecookie\n.*"userID": uint\(7\).*expiresAt +2025-07-01/s);
});

describe.concurrent("explain names the cause, and its TypeScript verifies the token", () => {
  const pair = { HASH_KEY: H, BLOCK_KEY: B };
  const sessions = createSecureCookie({
    keys: [Buffer.from(H, "hex")],
    name: "shop",
    now: () => Date.parse(plain.now),
  });
  test.each([
    ["missing-name", plain.token, HASH],
    ["wrong-name", `shop=${sessions.sign({ user: "alice" })}`, [...NAME, ...HASH]],
    ["wrong-hash", go("174").token, [...NAME, ...HASH]],
    ["wrong-serializer", go("184").token, [...NAME, ...HASH]],
    ["wrong-serializer", go("194").token, [...NAME, ...HASH]],
    ["wrong-serializer", encrypted.token, [...NAME, ...HASH, ...BLOCK, "--serializer", "json"], pair],
    ["swapped-keys", encrypted.token, [...NAME, "--key-hex", B, "--block-key-hex", H], pair],
    ["unpaired-keys", encrypted.token, [...NAME, ...HASH, "--key-hex", B], pair],
    ["needless-block-key", plain.token, [...NAME, ...HASH, ...BLOCK], pair],
    ["missing-block-key", encrypted.token, [...NAME, ...HASH], pair],
    ["wrong-block-key", encrypted.token, [...NAME, ...HASH, "--block-key-hex", OTHER], pair],
    ["wrong-block-key", encrypted.token, [...NAME, ...HASH, "--block-key-hex", "abcd"], pair],
    ["key-is-hex", encrypted.token, [...NAME, "--key", H, "--block-key", B], pair],
    ["key-is-hex", encrypted.token, [...NAME, "--key", H, ...BLOCK], pair],
    [
      "key-is-base64",
      encrypted.token,
      [...NAME, ...HASH, "--block-key", base64(B)],
      { ...pair, BLOCK_KEY: base64(B) },
    ],
  ])("%s (%#)", async (cause, token, flags, env = { KEY: H }) => {
    const found = (await run("explain", [...flags, token, "--json"])).json();
    expect(found.cause).toBe(cause);
    // A session that could not be read gets a schema that refuses all, so only the keys can be tried.
    const isUnread = cause.endsWith("-block-key") && cause !== "needless-block-key";
    const method = isUnread ? "traits.verifyWhole" : "tryVerify";
    const program = `Date.now = () => ${Date.parse(plain.now)};\n${found.fix.replaceAll("!", "")}
      console.log(tokens.${method}("${token.replace("shop=", "")}").ok)`;
    const options = { cwd: `${root}packages/cli`, env };
    expect(await succeed(process.execPath, ["--input-type=module", "-e", program], options)).toBe("true\n");
  });

  test("a session's set-up has a schema", async () => {
    const { fix } = (await run("explain", [...HASH, plain.token, "--json"])).json();
    expect(fix).toContain("schema: z.preprocess(toPlain, z.object({\n    user: z.string().min(1),\n  })),");
  });

  test("a wrong hash key is not blamed on the block key", async () => {
    const result = await run("explain", [...NAME, "--key-hex", OTHER, ...BLOCK, encrypted.token, "--json"]);
    expect(result.json().cause).toBe("unknown");
  });
});
