import { describe, expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { FORMATS, recognise, spellingsOf } from "../src/index.js";
import { open } from "./opened.js";
import { cookie, forge, pastesOf, recorded, TWO_TOKENS, wrap } from "./pasted.js";

const read = (text) => recognise([...spellingsOf(text)], { now: 0, options: {} });
const summary = ({ tokens }) =>
  tokens.map(([{ format, spelling }]) => [format.name, spelling.run?.name, spelling.token]);

describe.each(FORMATS)("a token of $name", async ({ name, sample }) => {
  const { token } = recorded(sample);
  const { verify, explain } = await open(recorded(sample));

  test.each(pastesOf(token))("is found in %s, with its name, and verifies", async (_, text) => {
    expect(summary(await read(text))).toEqual([[name, "session", token]]);
    expect((await verify(text)).ok).toBe(true);
  });

  const repadded = token.endsWith("=") ? token.slice(0, -1) : `${token}=`;
  test.each([
    ["wrong-padding", repadded],
    ["wrong-padding", `Cookie: a=1; session=${repadded}; b=2`],
    ["wrapped", wrap(token, 40)],
    ["wrapped", `Here is the token that I get from the server:\r\n${wrap(token, 44, "\r\n")}\r\nThanks`],
    ["wrapped", wrap(`Set-Cookie: session=${token}; Path=/`, 50, "\n  ")],
    ["stray-characters", `${token}"`],
    ["stray-characters", `'${token}`],
    ["stray-characters", `Cookie: session="${token}; a=1`],
    ["stray-characters", `${token},`],
  ])("is never valid when damaged, and is explained as %s (%#)", async (cause, text) => {
    expect((await verify(text)).ok).toBe(false);
    expect(await explain(text)).toMatchObject({ cause, isCorrected: false });
    expect((await read(text)).tokens.map(([{ format }]) => format.name)).toEqual([name]);
  });

  test("is never valid when cut short, and is said to be so", async () => {
    const causes = [];
    for (const lost of [3, 5, 6, 7, 9, 10, 11, 14]) {
      expect((await verify(token.slice(0, -lost))).ok).toBe(false);
      const [[{ format, spelling }]] = (await read(token.slice(0, -lost))).tokens;
      expect(format.name).toBe(name);
      causes.push(spelling.damage?.[0].cause);
    }
    // fst ends in its value, so some cuts leave a token with a shorter one.
    expect(causes.filter((cause) => cause === "cut-short").length).toBeGreaterThanOrEqual(
      name === "fst" ? 2 : 7,
    );
  });
});

test.each(FORMATS.filter(({ slowStep }) => !slowStep))(
  "no token of $name that the library rejects becomes valid, unless a wrapping is taken off",
  async ({ name }) => {
    let count = 0;
    for (const { options, cases } of readVectors(name).groups) {
      for (const item of cases.filter(({ result }) => ["malformed", "bad-signature"].includes(result))) {
        if (typeof item.token !== "string" || item.method || /^\s|\s$|^".*"$/.test(item.token)) continue;
        const { verify } = await open({ format: name, options, now: "2025-06-01T12:00:00Z", ...item });
        expect((await verify(item.token)).ok, item.id).toBe(false);
        count++;
      }
    }
    expect(count).toBeGreaterThan(2);
  },
);

test("a cookie that is cut in its MAC shows its session, and one that is cut earlier its time", async () => {
  const fieldsOf = async (text) => (await read(text)).tokens[0][0].fields;
  expect(await fieldsOf(`session=${cookie.token.slice(0, -10)}…`)).toMatchObject({
    payload: { user: "alice" },
  });
  expect(await fieldsOf(cookie.token.slice(0, 50))).toEqual({ issuedAt: cookie.expected.issuedAt });
  expect((await (await open(cookie)).explain(cookie.token.slice(0, -10))).cause).toBe("cut-short");
});

test("every token is shown, each once, and ids and digests are not", async () => {
  const south = recorded("south/001").token;
  expect(summary(await read(TWO_TOKENS + TWO_TOKENS))).toEqual([
    ["south", "sid", south],
    ["securecookie", "session", cookie.token],
  ]);
});

test.each(FORMATS)(
  "two tokens of $name on two lines are two, and not one that is wrapped",
  async ({ name, sample }) => {
    const { token } = recorded(sample);
    const other = forge(token);
    expect(summary(await read(`${token}\n${other}\n`))).toEqual([
      [name, undefined, token],
      [name, undefined, other],
    ]);
  },
);

test.each(["user=alice&role=admin", "hello, world", '{"a": "b"}', "https://example.com/?a=b"])(
  "a signed text is read whole: %s",
  async (text) => {
    const { tokens } = await read(`${text}-${"0".repeat(64)}`);
    expect(tokens.map(([{ fields }]) => fields.payload)).toEqual([text]);
  },
);

test("a failure is the token's own, and the spaces around it are not blamed", async () => {
  const { verify } = await open({ ...cookie, options: { keys: ["another"], name: "another" } });
  for (const [, text] of pastesOf(cookie.token))
    expect(await verify(text)).toEqual(await verify(cookie.token));
  for (const [, text] of pastesOf("none-of-the-formats"))
    expect((await verify(text)).message).not.toContain('"+"');
});

test("a text may be longer than a token may be", async () => {
  const { verify } = await open(cookie);
  const among = (token) => `${"< Padding: yes\n".repeat(400)}< Set-Cookie: session=${token}\n`;
  expect((await verify(among(cookie.token))).ok).toBe(true);
  expect((await verify(among("A".repeat(5000)))).code).toBe("too-large");
  expect((await verify(among(""))).code).toBe("malformed");
});

test("a text is searched a fixed number of times, however it is made up", () => {
  for (const unit of ["a=", "a:/", `${"a".repeat(40)}\n`, `'${"a".repeat(16)}="`, `${"a".repeat(20)}=b `]) {
    const text = unit.repeat(3000);
    const searched = [...spellingsOf(text)].reduce((sum, { token }) => sum + token.length, 0);
    expect(searched / text.length).toBeLessThan(20);
  }
});
