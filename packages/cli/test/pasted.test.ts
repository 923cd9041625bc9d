import { describe, expect, test } from "vitest";
import { cookie, logOf, pastesOf, TWO_TOKENS, wrap } from "../../inspector/test/pasted.js";
import { recorded, tokenport } from "./tokenport.js";

const run = (verb, input, { options, now } = cookie) =>
  tokenport([verb, "securecookie", "--config", "config", "--at", now], {
    input,
    files: { config: JSON.stringify(options) },
  });

describe.concurrent("a cookie in other text", () => {
  const pastes = new Map(pastesOf(cookie.token));

  test.each([...pastes])("is found in %s", async (_, input) => {
    expect(await tokenport(["inspect"], { input })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^securecookie\n {2}name +"session"\n {2}payload +\{"user": "alice"\}/),
      stderr: expect.stringContaining("the text around it"),
    });
  });

  test("verifies, even in a log that is not UTF-8", async () => {
    expect(await run("verify", Buffer.from(`${pastes.get("curl -v")}café\n`, "latin1"))).toMatchObject({
      status: 0,
      stdout: '{"user":"alice"}\n',
      stderr: expect.stringContaining('found under the name "session"'),
    });
  });

  test("is shown beside the other tokens", async () => {
    const { candidates } = (await tokenport(["inspect", "--json"], { input: TWO_TOKENS })).json();
    expect(candidates).toMatchObject([
      { token: 1, format: "south", name: "sid", payload: "alice" },
      { token: 2, format: "securecookie", name: "session" },
    ]);
  });
});

test.concurrent.each([
  ["wrong-padding", 'has lost an "="', cookie.token.slice(0, -1), 0],
  ["wrapped", "line breaks", wrap(cookie.token), 0],
  ["stray-characters", "stray quote", `${cookie.token}"`, 0],
  ["cut-short", "is cut short", cookie.token.slice(0, -10), 1],
])("damage is named as %s, read through, and never valid", async (cause, fault, input, status) => {
  expect(await run("verify", input)).toMatchObject({ status: 1, stdout: "" });
  expect((await run("explain", input)).stdout).toMatch(new RegExp(`^cause: ${cause}\n.*${fault}`));
  expect(await tokenport(["inspect"], { input })).toMatchObject({
    status,
    stdout: expect.stringContaining('{"user": "alice"}'),
    stderr: expect.stringContaining(fault),
  });
});

test("an expired, encrypted cookie is called authentic, and explain shows what it held", async () => {
  const encrypted = recorded("securecookie/162");
  const { status, stdout } = await run("explain", encrypted.token, {
    ...encrypted,
    now: "2030-01-01T00:00:00Z",
  });
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/^cause: expired\n.*authentic.*It held .*"alice"/s),
  ]);
});

test("an unknown cause leads with the likely one", async () => {
  const { stdout } = await run("explain", cookie.token, {
    ...cookie,
    options: { keys: ["k"], name: "session" },
  });
  expect(stdout).toMatch(/^cause: unknown\nMost likely: wrong key, or wrong cookie name\./);
});

test.concurrent.each([
  [Buffer.from('{\r\n"name": "Zoë"}\r\n', "latin1"), "is not UTF-8 on line 2; save it as UTF-8"],
  [Buffer.from([1, 2, 255]), "is not text; brief and fst can carry bytes"],
])("a payload that is not UTF-8 is told from one that is not text (%#)", async (input, message) => {
  expect(await run("sign", input)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test.concurrent("explain takes the name from curl's output, and asks for one that it cannot find", async () => {
  const explain = (input, key) =>
    tokenport(["explain", "securecookie", "--key", key, "--at", cookie.now], { input });
  const { stdout } = await explain(
    new Map(pastesOf(cookie.token)).get("curl -v"),
    cookie.options.keys[0].hashKey.$hex,
  );
  expect(stdout).toMatch(/^cause: key-is-hex\n.*fromHex\(.*name: "session"/s);
  expect(await explain(cookie.token, "k")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^cause: missing-name\n.*as --name/s),
  });
});

test.concurrent("explain ends with a set-up for a key that is right already", async () => {
  expect(await run("explain", cookie.token)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^valid\n.*createSecureCookie\(\{.*user: z\.string.*\}\);\n$/s),
  });
});

test.concurrent.each([
  ["cut-short", cookie.token.slice(0, -30)],
  ["wrapped", wrap(cookie.token)],
])("a token that is %s is listed beside a whole one, and the log is not valid", async (damage, token) => {
  const input = logOf(cookie.token, token);
  expect((await tokenport(["inspect"], { input })).stdout.match(/^token.*|line +\d+/gm)).toEqual([
    "token 1 of 2: securecookie",
    expect.stringMatching(/ 2$/),
    `token 2 of 2: securecookie (damaged: ${damage})`,
    expect.stringMatching(/ 4$/),
  ]);
  expect((await tokenport(["inspect", "--json"], { input })).json().candidates).toMatchObject([
    { line: 2 },
    { line: 4, damage: [damage] },
  ]);
  expect(await run("verify", input)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("on line 4"),
  });
});

test("a run of 6 MB is passed over, and a text of over 50 MB is refused", async () => {
  const line = `session=${cookie.token} ok\n`;
  const { status, stdout } = await tokenport(["inspect"], { input: `${"QUJD".repeat(1.5e6)}\n${line}` });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^securecookie\n.*line +2\n/s)]);
  const input = line.padEnd(50_000_001);
  const refusal = { status: 1, stdout: "", stderr: expect.stringMatching(/^The text is longer than 50 MB/) };
  expect(await tokenport(["inspect"], { input })).toMatchObject(refusal);
  expect(await run("verify", input)).toMatchObject(refusal);
});

test.concurrent("a signature token can be signed again with the expiry that it had", async () => {
  const sign = (time) => tokenport(["sign", "signature", "--key", "k", "--expires-at", time, "1"]);
  const { stdout: input } = await sign("2099-01-01T00:00:00Z");
  expect((await tokenport(["verify", "signature", "--key", "k", "--json"], { input })).json().expiresAt).toBe(
    Date.UTC(2099, 0),
  );
  expect(await sign("2001-01-01T00:00:00Z")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--expires-at has passed"),
  });
});

test.concurrent("a flag that is missing is said to be required", async () => {
  expect((await tokenport(["verify", "securecookie", "--key", "k", "x"])).stderr).toContain(
    "--name is required.",
  );
});

test.concurrent("explain finds goTypes behind the user's own schema, and imports that as a file", async () => {
  const { options, now, token } = recorded("securecookie/012");
  const schema =
    'export default { "~standard": { version: 1, vendor: "a", validate: () => ({ value: new Set() }) } };';
  const files = { config: JSON.stringify(options), "schema.mjs": schema };
  const args = [
    "explain",
    "securecookie",
    "--config",
    "config",
    "--schema",
    "schema.mjs",
    "--at",
    now,
    token,
  ];
  expect((await tokenport(args, { files })).stdout).toMatch(/import\("\.\/schema\.mjs"\).*userID: "uint"/s);
});
