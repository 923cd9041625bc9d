import { createAuthlink } from "@tokenport/authlink";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignedStrings } from "@tokenport/signedstrings";
import { describe, expect, test } from "vitest";
import { root, succeed } from "../../../tooling/support/processes.js";
import { recorded, tokenport } from "./tokenport.js";

const base64 = (hex, alphabet = "base64") => Buffer.from(hex, "hex").toString(alphabet);

/** Explains a recorded token under its own options, with one mistake. */
async function explain(id, mistake, flags = []) {
  const original = recorded(id);
  const {
    format = original.format,
    token = original.token,
    now = original.now,
    ...options
  } = mistake(original);
  const files = { config: JSON.stringify({ ...original.options, ...options }) };
  const result = await tokenport(
    ["explain", format, token, "--config", "config", "--at", now, "--json", ...flags],
    { files },
  );
  return { ...result, ...result.json(), original };
}

describe.concurrent("the cause", () => {
  const email = ["--email", "alice@example.com"];
  test.each([
    ["key-is-hex", "south/001", ({ hex }) => ({ keys: [hex] }), "keys: [fromHex(process.env.KEY!)]"],
    [
      "key-is-hex",
      "south/001",
      ({ hex }) => ({ keys: ["ab".repeat(32), hex] }),
      "fromHex(process.env.KEY_2!)",
    ],
    ["key-is-base64", "brief/002", ({ hex }) => ({ keys: [base64(hex, "base64url")] }), "fromBase64url("],
    ["key-is-base64", "luci-tokens/002", ({ hex }) => ({ keys: [base64(hex)] }), "version: 1"],
    [
      "key-is-text",
      "signedstrings/064",
      ({ options }) => ({ keys: [{ $hex: options.keys[0] }] }),
      "keys: [process.env.KEY!]",
    ],
    ["key-line-break", "fst/001", () => ({ keys: ["secret\n"] }), 'replace(/[\\r\\n]+$/, "")'],
    [
      "key-line-break",
      "uua/001",
      ({
        options: {
          keys: [key],
        },
      }) => ({ keys: [{ ...key, salt: `${key.salt}\r\n` }] }),
      "await createUua",
    ],
    [
      "key-line-break",
      "authlink/058",
      ({
        options: {
          keys: [
            {
              $secretParts: [a, b],
            },
          ],
        },
      }) => ({ keys: [{ $secretParts: [a, `${b}\n`] }] }),
      "secretFromParts(process.env.PART!, ",
      email,
    ],
    ["key-white-space", "fst/001", () => ({ keys: [" secret "] }), "process.env.KEY!.trim()"],
    ["wrong-hash", "signature/001", () => ({ hash: undefined }), 'hash: "sha1"'],
    ["wrong-hash", "fst/001", () => ({ hash: "sha512" }), 'hash: "sha256"'],
    ["wrong-time-zone", "brief/056", () => ({ timeZone: "UTC" }), 'timeZone: "Europe/Berlin"'],
    ["wrong-prefix", "signedstrings/001", () => ({ prefixes: ["token-"] }), "createSignedStrings"],
    ["wrong-prefix", "signedstrings/053", () => ({ separator: undefined }), 'separator: "::"'],
    [
      "wrong-key-derivation",
      "authlink/002",
      () => ({ keyDerivation: undefined }),
      'keyDerivation: "insecure-v0.0.1"',
      email,
    ],
    ["wrong-postfix", "fst/001", () => ({ postfix: "p" }), "KEY!],\n});"],
    ["ttl-mismatch", "fst/052", () => ({ ttl: undefined }), 'ttl: "1h", // a guess'],
    ["ttl-mismatch", "fst/001", () => ({ ttl: "5m" }), "KEY!],\n});"],
    ["url-mangled", "south/003", ({ token }) => ({ token: token.replace("+", " ") }), "createSouth"],
    ["url-mangled", "south/004", ({ token }) => ({ token: encodeURIComponent(token) }), "createSouth"],
    [
      "url-mangled",
      "uua/001",
      ({ token }) => ({ token: token.replaceAll("+", " ").replaceAll("=", "%3D") }),
      "createUua",
    ],
    ["wrong-format", "south/001", () => ({ format: "fst" }), '"@tokenport/south"'],
    ["wrong-format", "fst/001", () => ({ format: "south" }), '"@tokenport/fst"'],
    [
      "wrong-format",
      "luci-tokens/002",
      () => ({ format: "south", version: undefined }),
      'ttl: "30m",\n  version: 1',
    ],
    ["expired", "south/020", () => ({}), "Sign a new token"],
    ["not-yet-valid", "luci-tokens/031", () => ({}), "clocks"],
    ["wrong-version", "luci-tokens/062", () => ({}), "version: 2"],
    ["wrong-version", "luci-tokens/002", () => ({ version: undefined }), "version: 1"],
    ["wrong-version", "luci-tokens/071", () => ({ version: 1 }), "version: 0"],
    ["wrong-version", "uua/043", () => ({}), "the version that the signer uses"],
    ["revoked", "uua/049", () => ({}), "minGeneration"],
    ["too-large", "south/001", () => ({ maxTokenLength: 9 }), "maxTokenLength"],
  ])("is %s for %s", async (cause, id, mistake, fix, flags) => {
    const result = await explain(id, mistake, flags);
    expect(result).toMatchObject({ status: 1, ok: false, cause, fix: expect.stringContaining(fix) });
    for (const secret of JSON.stringify(result.original.options.keys).match(/[\da-zA-Z]{12,}/g) ?? []) {
      expect(result.stdout + result.stderr).not.toContain(secret);
    }
  });
});

test("a line break that Go's key has is found, and the printed set-up really verifies", async () => {
  const key = "k".repeat(32);
  const token = createSignedStrings({ keys: [`${key}\n`] }).sign("x");
  for (const [flag, KEY] of [
    ["--key", key],
    ["--key-hex", Buffer.from(key).toString("hex")],
  ]) {
    const { cause, fix } = (await tokenport(["explain", "signedstrings", token, flag, KEY, "--json"])).json();
    const program = `${fix.replaceAll("!", "")}\nconsole.log(tokens.verify("${token}").payload)`;
    const printed = await succeed(process.execPath, ["--input-type=module", "-e", program], {
      cwd: `${root}packages/cli`,
      env: { KEY },
    });
    expect([cause, printed]).toEqual(["key-line-break", "x\n"]);
  }
});

test("a key whose accents are composed another way is found", async () => {
  const key = "é".repeat(16);
  const args = [createSignedStrings({ keys: [key] }).sign("x"), "--key", key.normalize("NFD"), "--json"];
  expect((await tokenport(["explain", "signedstrings", ...args])).json()).toMatchObject({
    cause: "key-unicode-form",
    fix: expect.stringContaining('process.env.KEY!.normalize("NFC")'),
  });
});

test("a key that is not the hex it was said to be is explained, not refused", async () => {
  const { token } = recorded("fst/001");
  expect((await tokenport(["explain", "fst", token, "--key-hex", "secret"])).stdout).toMatch(
    /^cause: key-is-text\n/,
  );
});

test("a token that has also expired still gets its cause", async () => {
  const { cause, detail } = await explain("south/001", ({ hex }) => ({
    keys: [hex],
    now: "2030-01-01T00:00:00Z",
  }));
  expect([cause, detail]).toEqual(["key-is-hex", expect.stringMatching(/but it expired at 2025-06-08/)]);
});

test("a valid token has no cause", async () => {
  expect(await explain("south/001", () => ({}))).toMatchObject({
    status: 0,
    ok: true,
    cause: null,
    fix: null,
  });
});

test("a key that merely looks like hex is not blamed", async () => {
  const result = await explain("south/001", () => ({ keys: ["ab".repeat(32)] }));
  expect(result).toMatchObject({
    status: 1,
    cause: "unknown",
    fix: null,
    tried: expect.arrayContaining(["the key read as hex"]),
  });
});

describe.concurrent("what is signed but not carried", () => {
  const key = "k".repeat(64);
  const app = { name: "app", redirectUri: "http://localhost", sessionDuration: "1h" };
  async function explainLink(signed, given) {
    const files = { config: JSON.stringify({ keys: [key], app }) };
    const token = createAuthlink({ keys: [key], app }).sign(signed);
    const args = ["explain", "authlink", token, "--config", "config", "--email", given, "--json"];
    return (await tokenport(args, { files })).json();
  }

  test.each([
    ["pat@example.com", "Pat@example.com"],
    ["Pat.Lee@example.com", "pat.lee@EXAMPLE.com"],
    ["pat+x@example.com", "pat x@example.com"],
    ["pat+x@example.com", "Pat%2Bx%40example.com"],
    ["pat@example.com", "pat@example.com\n"],
  ])("the email %j is found from %j", async (signed, given) => {
    expect(await explainLink(signed, given)).toMatchObject({
      cause: "wrong-email",
      fix: expect.stringContaining(`tokens.verify(token, { email: "${signed}" });`),
    });
  });

  test("another email is not found, but is named as a suspect", async () => {
    expect(await explainLink("pat@example.com", "sam@example.com")).toMatchObject({
      cause: "unknown",
      detail: expect.stringContaining("Most likely: wrong key, or wrong email or app."),
    });
  });

  test.each([
    ["user:pat", ["--state", "User%3APat"], '{ state: "user:pat" }'],
    [undefined, ["--state", "x"], "tokens.verify(token);"],
    [[""], [], '{ state: [""] }'],
    [Uint8Array.of(255), ["--state", "ff"], '{ state: fromHex("ff") }'],
    [["a", "b"], ["--state-part", "a", "--state-part", "B"], '{ state: ["a", "b"] }'],
  ])("the state %j is found from %j", async (state, flags, fix) => {
    const token = createLuciTokens({ keys: [key], ttl: "1h" }).sign({}, { state });
    const result = await tokenport([
      "explain",
      "luci-tokens",
      token,
      "--key",
      key,
      "--ttl",
      "1h",
      "--json",
      ...flags,
    ]);
    expect(result.json()).toMatchObject({ cause: "wrong-state", fix: expect.stringContaining(fix) });
  });
});
