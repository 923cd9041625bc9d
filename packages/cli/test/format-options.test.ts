import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { root, succeed } from "../../../tooling/support/processes.js";
import { recorded, tokenport } from "./tokenport.js";

describe.concurrent("a derived uua key", async () => {
  const { options, now, token } = recorded("uua/001");
  const [key] = options.keys;
  const files = { key: JSON.stringify(key), rsa: Buffer.from(key.rsaKey.$hex, "hex") };
  const derived = (await tokenport(["keygen", "uua", "--derive", "--key-file", "key"], { files })).json();

  test("holds neither the pass nor the salt", () => {
    expect(derived).toEqual({ aesKey: { $hex: expect.stringMatching(/^[\da-f]{64}$/) }, rsaKey: key.rsaKey });
  });

  test.each([
    [["--key-file", "derived"]],
    [["--config", "config"]],
    [["--aes-key", derived.aesKey.$hex, "--key-file", "rsa"]],
    [[], { TOKENPORT_KEY: JSON.stringify(derived) }],
  ])("verifies Go's token (%#)", async (flags, env) => {
    const more = { derived: JSON.stringify(derived), config: JSON.stringify({ keys: [derived] }) };
    const result = await tokenport(["verify", "uua", token, "--at", now, ...flags], {
      files: { ...files, ...more },
      env,
    });
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("user-42") });
  });

  test("comes from a pass and salt alone", async () => {
    const result = await tokenport(["keygen", "uua", "--pass", key.pass, "--salt", key.salt]);
    expect(result.json()).toEqual({ aesKey: derived.aesKey });
  });

  test("keeps the other options of a config", async () => {
    const config = { keys: [derived], minGeneration: 7 };
    const result = await tokenport(["keygen", "uua", "--config", "-", "--json"], {
      input: JSON.stringify(config),
    });
    expect(result.json()).toEqual(config);
  });

  test.each([
    [["keygen", "uua", "--derive"], "no key was given"],
    [["sign", "uua", "a", "--key", JSON.stringify({ ...derived, aesKey: derived.aesKey.$hex })], '{"$hex"'],
  ])("is not made up, and its encoding is not guessed (%#)", async (args, message) => {
    expect(await tokenport(args)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe.concurrent("fst's hashes", () => {
  function tokenUnder(hash) {
    const mac = createHmac(hash.replace(/(?<=blake2.)-/, ""), "k")
      .update("x")
      .digest();
    return Buffer.concat([Buffer.of(mac.length), mac, Buffer.from("x")])
      .toString("base64")
      .replaceAll("+", "-")
      .replaceAll("/", "_");
  }

  test.each([
    "sha512-224",
    "sha512-256",
    "sha3-224",
    "sha3-256",
    "sha3-384",
    "sha3-512",
    "blake2s-256",
    "blake2b-512",
    "ripemd160",
  ])("%s agrees with OpenSSL", async (hash) => {
    const { stdout } = await tokenport(["sign", "fst", "x", "--key", "k", "--hash", hash]);
    expect(stdout).toBe(`${tokenUnder(hash)}\n`);
  });

  test("explain finds one, and the printed set-up really verifies", async () => {
    const token = tokenUnder("sha3-256");
    const files = { config: '{"keys": ["k"], "hash": "sha512-256"}' };
    const { cause, fix } = (
      await tokenport(["explain", "fst", token, "--config", "config", "--json"], { files })
    ).json();
    const program = `${fix.replaceAll("!", "")}\nconsole.log(tokens.verify("${token}", { as: "text" }).payload)`;
    const printed = await succeed(process.execPath, ["--input-type=module", "-e", program], {
      cwd: `${root}packages/cli`,
      env: { KEY: "k" },
    });
    expect([cause, printed]).toEqual(["wrong-hash", "x\n"]);
  });
});

test.concurrent.each([
  [["verify", "signature", "--key", "k", "--mac-encoding", "raw"], /^1\n$/],
  [["explain", "signature", "--key", "k"], /wrong-mac-encoding.*macEncoding: "raw"/s],
  [["explain", "signature", "--key", "k", "--hash", "sha1"], /wrong-mac-encoding.*hash: "sha256"/s],
  [["inspect"], /macEncoding +"raw"/],
])("a raw MAC: %j", async (args, output) => {
  expect(
    (await tokenport([...args, "eyJwIjoxfQ.SpRSom1kMo3zlwKxbsprP0zbWfdnJZiN-lfYk4cEHAw"])).stdout,
  ).toMatch(output);
});

test.concurrent.each([
  [["--no-cookie-secure"], /; HttpOnly\n$/],
  [["--no-cookie-http-only"], /Max-Age=\d+; Secure\n$/],
  [["--config", "config"], /Max-Age=\d+\n$/],
])("south's cookie with %j", async (flags, ending) => {
  const files = { config: '{"cookieSecure": false, "cookieHttpOnly": false}' };
  const { stdout } = await tokenport(["sign", "south", "a", "--key", "k".repeat(32), "--cookie", ...flags], {
    files,
  });
  expect(stdout).toMatch(ending);
});
