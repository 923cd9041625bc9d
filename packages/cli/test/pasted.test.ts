import { describe, expect, test } from "vitest";
import { cookie, pastesOf, TWO_TOKENS, wrap } from "../../inspector/test/pasted.js";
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
