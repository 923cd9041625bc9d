import { createUua, fromHex } from "@tokenport/uua";
import { expect, test } from "vitest";
import { ALICE, recordedFiles, recording } from "../../../tooling/support/uua-service.js";
import { load } from "./load.js";
import { serve } from "./serve.js";

const { pass, salt } = recording.config;
const GO_TOKEN = recording.exchanges.find(({ comment }) => comment === "verify").body;
const withSecrets = (secrets) => ({
  ...recordedFiles(),
  "uua.json": JSON.stringify({
    ...JSON.parse(recordedFiles()["uua.json"]),
    pass: undefined,
    salt: undefined,
  }),
  ...secrets,
});

test("secrets from PASS_FILE and --salt-file verify Go's token", async () => {
  const files = withSecrets({ p: `${pass}\n`, s: `${salt}\r\n` });
  const service = await serve(["--salt-file", "s"], files, { env: { PASS_FILE: "p" } });
  expect((await service.post("verify", GO_TOKEN)).status).toBe(200);
  expect(service.output()).not.toContain("WARN");
});

test("UUA.yaml is found, and its !!binary pass is used as bytes", async () => {
  const service = await serve([], withSecrets({ "UUA.yaml": "pass: !!binary /wAB\nsalt: eight-bytes" }));
  const { token } = await (await service.post("login", ALICE)).json();
  const key = { pass: Uint8Array.of(255, 0, 1), salt: "eight-bytes", rsaKey: fromHex(recording.rsaKey.$hex) };
  expect((await (await createUua({ keys: [key] })).verify(token)).payload.user).toBe("alice");
});

test.each([
  ["no line break", "é 1", "é 1"],
  ["a byte-order mark and CRLF", "\ufeffé 1\r\n", "é 1"],
  ["UTF-16", Buffer.from("\ufeffé 1\r\n", "utf16le"), "é 1"],
  ["UTF-16 without a mark", Buffer.from("abc\n", "utf16le"), "abc"],
  ["digits", "012345\n", "012345"],
  ["two line breaks", "abc\n\n", "abc\n", /white space/],
  ["spaces", " abc \n", " abc ", /white space/],
  ["random bytes", Buffer.of(0x80, 0xff, 1, 10), Buffer.of(0x80, 0xff, 1), /bytes are used as they are/],
  ["bytes that resemble UTF-16", Buffer.of(65, 0, 0x99, 0x77), Buffer.of(65, 0, 0x99, 0x77), /as they are/],
])("a secret's file with %s", (_what, contents, secret, warning) => {
  const config = load({ secret: contents }, [], { SALT_FILE: "secret" });
  expect(config.salt).toEqual(secret);
  expect(config.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("a secret and its file override each other, and in one source the secret counts", () => {
  const files = { p: "filed", "uua.yaml": "pass: written\nsalt-file: absent" };
  expect(load(files, ["-s", "x"], { PASS_FILE: "p" })).toMatchObject({
    pass: "filed",
    salt: "x",
    warnings: [],
  });
  expect(load(files, ["-s", "x"], { PASS_FILE: "p", PASS: "direct" })).toMatchObject({
    pass: "direct",
    warnings: ["PASS_FILE: ignored, since PASS is given too"],
  });
});

test("the Redis URL may be in a file too", () => {
  const { login } = load({ url: "redis://:a%2Fb@cache\n" }, [], { REDIS_URL_FILE: "url" });
  expect(login.redis).toMatchObject({ host: "cache", options: { password: "a/b" } });
});

test.each([
  [["--pass-file", "empty"], "--pass-file: the file is empty"],
  [["--pass-file", ""], "--pass-file: is empty"],
  [["--salt-file", "hunter2"], "--salt-file: cannot read the file (ENOENT)"],
  [["--salt-file", "."], "--salt-file: cannot read the file (EISDIR)"],
])("%j is refused", (args, message) => {
  expect(() => load({ empty: "\n" }, args)).toThrow(message);
});

test.each([
  ...["yes", "No", "on", "OFF", "y", "true", "false"].map((word) => ["uua.yaml", `pass: ${word}`]),
  ["uua.toml", "salt = true"],
  ["uua.json", '{"pass": false}'],
])("%s with %s gets the advice for a number", (name, contents) => {
  expect(() => load({ [name]: contents })).toThrow(/only one byte of it, so replace the secret/);
});

test("!!binary is read under any key, and a typo in it is refused", () => {
  const yaml = "pass: !!binary |\n  w6kg\n  MQ==\nrsa: !!binary MIL/\naddr: !!binary Ojgw";
  expect(load({ "uua.yaml": yaml })).toMatchObject({
    pass: "é 1",
    rsaKey: { key: Uint8Array.of(0x30, 0x82, 0xff) },
    address: { port: 80 },
  });
  expect(() => load({ "uua.yaml": "gen: 1\npass: !!binary /w_B" })).toThrow(/invalid YAML at line 2/);
  expect(() => load({ "uua.yaml": 'pass: !!binary ""' })).toThrow(/pass: is empty/);
});
