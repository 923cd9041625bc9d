import { FORMATS, recognise, spellingsOf, untag } from "@tokenport/inspector";
import { expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { recorded, tokenport } from "./tokenport.js";

test.each(FORMATS.map(({ name }) => name))("every valid token of %s is ranked first", async (name) => {
  const tokens = readVectors(name).groups.flatMap(({ cases }) =>
    cases.filter(({ result }) => result === "valid").map(({ token }) => untag(token)),
  );
  expect(tokens.length).toBeGreaterThan(10);
  for (const token of tokens) {
    const spellings = typeof token === "string" ? [...spellingsOf(token)] : [{ token, removed: [] }];
    expect((await recognise(spellings, { now: 0, options: {} })).tokens[0]?.[0].format.name, `${token}`).toBe(
      name,
    );
  }
  const input = tokens.find((token) => typeof token !== "string") ?? tokens[0];
  expect((await tokenport(["inspect", "--json"], { input })).json().candidates[0].format).toBe(name);
});

test("it shows fields, readable times and how long is left, and that nothing was verified", async () => {
  const { token } = recorded("south/001");
  const { stdout } = await tokenport([
    "inspect",
    `sid=${token}; Path=/`,
    "--at",
    "2025-06-01T12:30:00Z",
    "--ttl",
    "2h",
  ]);
  expect(stdout).toMatch(
    /^south\n {2}name +"sid"\n {2}payload +"alice"\n {2}issuedAt +2025-06-01T12:00:00Z \(30m0s ago\)\n {2}expiresAt .*\(in 1h30m0s\)/,
  );
  expect(stdout).toMatch(/Nothing was verified/);
});

test("junk has no candidates", async () => {
  const result = await tokenport(["inspect", "junk", "--json"]);
  expect([result.status, result.json().candidates]).toEqual([1, []]);
});

const recogniseText = (text) => recognise([...spellingsOf(text)], { now: 0, options: {} });

test.each(FORMATS.map(({ name }) => name))(
  "a token of %s is recognised after a trip through a URL",
  async (name) => {
    const tokens = readVectors(name)
      .groups.flatMap(({ cases }) =>
        cases.filter(({ result }) => result === "valid").map(({ token }) => token),
      )
      .filter((token) => typeof token === "string")
      .slice(0, 12);
    for (const encoded of tokens.map(encodeURIComponent)) {
      for (const text of [encoded, encodeURIComponent(encoded), `https://example.com/in?t=${encoded}&x=1`])
        expect((await recogniseText(text)).tokens[0]?.[0].format.name, text).toBe(name);
    }
  },
);

test.each([
  (token) => `sid=${encodeURIComponent(token)}`,
  (token) => `Cookie: a=1; sid=${encodeURIComponent(`"${token}"`)}; b=2`,
  (token) => token.replace("=", "%3d"),
  (token) => `Cookie: sid=${token}`,
])("a cookie gives the id alone (%#)", async (wrap) => {
  const { tokens } = await recogniseText(wrap(recorded("south/001").token));
  expect(tokens[0][0].fields.payload).toBe("alice");
});

test("a token is percent-decoded with a remark, and only if it does not fit as given", async () => {
  const { token } = recorded("south/001");
  expect(await tokenport(["inspect", encodeURIComponent(token)])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^south\n {2}payload +"alice"/),
    stderr: expect.stringContaining("percent-decoded"),
  });
  expect((await recogniseText(`%41${token}`)).tokens[0][0].fields.payload).toBe("%41alice");
});

const header = (fields) => Buffer.from(JSON.stringify(fields)).toString("base64url");
const JWT = `${header({ alg: "HS256", typ: "JWT" })}.e30.${"A".repeat(43)}`;

test.each([
  [`Authorization: Bearer ${JWT}`, "JWT"],
  [`Cookie: a=1; jwt=${JWT}`, "JWT"],
  [`${header({ alg: "none" })}.e30.`, "JWT"],
  [`${header({ alg: "dir", enc: "A256GCM" })}..aXY.Ym9keQ.dGFn`, "encrypted JWT (JWE)"],
  ["v4.local.AAAA", "PASETO"],
  [`connect.sid=s%3Aid.${"A".repeat(42)}%2B`, "Express signed cookie"],
  ["a.b.c", undefined],
])("%s is named as %s", async (text, name) => {
  const { tokens, foreign } = await recogniseText(text);
  expect([tokens, foreign?.name]).toEqual([[], name]);
});

test.concurrent.each([[["inspect"]], [["explain", "signature", "--key", "k"]]])(
  "%j says that a JWT is not ours",
  async (args) => {
    const { status, stdout, stderr } = await tokenport([...args, JWT]);
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining("a JWT, which is not one of")]);
  },
);
