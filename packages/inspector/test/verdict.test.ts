import { describe, expect, test } from "vitest";
import { FORMATS, formatNamed } from "../src/index.js";
import { open } from "./opened.js";
import { forge, recorded } from "./pasted.js";

const NOT_A_WHOLE_VALUE = [
  "not TOKEN",
  "not  TOKEN",
  "TOKEN not",
  "not\nTOKEN",
  "TOKEN\nnot",
  "TOKEN TOKEN",
  "TOKEN\nTOKEN",
  '"not TOKEN"',
  'not "TOKEN"',
  "not 'TOKEN' at all",
  "(TOKEN)",
  "not,TOKEN,at all",
  "not;TOKEN;",
  "admin:TOKEN",
  "\x1b[8mTOKEN\x1b[0m",
  "https://example.com/TOKEN",
  "Bearer not TOKEN",
  "Authorization: not TOKEN",
  "Authorization: Bearer TOKEN not",
  "X-Token: TOKEN; not",
  "session=not TOKEN",
  "session=TOKEN not",
  "session=TOKEN,not",
  "session=TOKEN|not",
  "session=TOKEN. Not",
  'session="TOKEN"not',
  'session="TOKEN not"',
  'session="not TOKEN"',
  "session=not=TOKEN",
  "session=TOKEN#not",
  "a=1; session=TOKEN&admin=1",
  "Cookie: session=TOKEN&admin=1",
  "Cookie: session=TOKEN admin=1",
  "Cookie: session=admin&x=TOKEN; a=1",
  "Cookie: session=not x=TOKEN; a=1",
  "/in?session=not/TOKEN&a=1",
  '{"session":"not TOKEN"}',
  '{"session":"TOKEN\\" not"}',
  "session\tnot TOKEN\t/",
  "FORGED TOKEN",
  "TOKEN FORGED",
  "FORGED\nTOKEN",
];

const BESIDE_A_BAD_TOKEN = [
  "FORGED session=TOKEN a=1",
  "session=TOKEN\nFORGED",
  "Cookie: session=FORGED; session=TOKEN",
  "Cookie: session=TOKEN; session=FORGED",
  "/in?session=FORGED&session=TOKEN",
  "Authorization: Bearer FORGED\nCookie: session=TOKEN",
  '[{"session":"TOKEN"},{"session":"FORGED"}]',
];

const WHOLE_VALUES = [
  "session=TOKEN",
  'session="TOKEN"',
  "a=1; session=TOKEN; b=2",
  "Cookie: a=1; session=TOKEN",
  'Cookie: a="1"; session="TOKEN"',
  "Cookie: other=FORGED; session=TOKEN",
  "Cookie: session=TOKEN\r\nCookie: session=TOKEN\r\n",
  "> GET / HTTP/1.1\n> Authorization: Bearer TOKEN",
  "Authorization: Bearer TOKEN\r\nHost: example.com",
  "\x1b[1mAuthorization\x1b[0m: Bearer TOKEN",
  "X-Auth-Token: TOKEN",
  "Api-Key: TOKEN\nHost: example.com",
  "curl -H 'Authorization: Bearer TOKEN' https://example.com",
  "https://example.com/in?a=1&session=TOKEN",
  "/in?other=FORGED&session=TOKEN#top",
  "example.com\tFALSE\t/\tTRUE\t0\tsession\tTOKEN\n",
  "session    TOKEN    example.com",
  "level=warn session=TOKEN ms=3",
  '"session": "TOKEN"',
  '{"headers":{"authorization":"Bearer TOKEN"}}',
  '{"cookie":"a=1; session=TOKEN"}',
  '{"body":"{\\"session\\":\\"TOKEN\\"}"}',
];

const KEY = "k".repeat(32);
const { createSignedStrings } = await formatNamed("signedstrings").load();
/** With no prefix, any text can come before this token's own. */
const approved = {
  format: "signedstrings",
  options: { keys: [KEY] },
  now: "2025-06-01T12:00:00Z",
  token: createSignedStrings({ keys: [KEY] }).sign("approved"),
};

describe.each([...FORMATS.map(({ sample }) => recorded(sample)), approved])(
  "a token of $format (%#)",
  async (sample) => {
    const { format: name, token } = sample;
    const { verify, explain } = await open(sample);
    const fill = (text) => text.replace(/TOKEN|FORGED/g, (word) => (word === "TOKEN" ? token : forge(token)));

    test.each(NOT_A_WHOLE_VALUE)("does not make %j valid", async (text) => {
      expect((await verify(fill(text))).ok).toBe(false);
      expect((await explain(fill(text))).cause).not.toBeNull();
    });

    test.each(BESIDE_A_BAD_TOKEN)("does not answer for the bad one in %j", async (text) => {
      expect(await verify(fill(text))).toEqual(await verify(forge(token)));
    });

    test.each(WHOLE_VALUES)("is valid in %j", async (text) => {
      expect(await verify(fill(text))).toEqual({ ...(await verify(token)), ok: true });
    });

    test("is valid beside the tokens of other formats", async () => {
      for (const other of FORMATS.filter((format) => format.name !== name))
        expect(
          (await verify(`Cookie: session=${token}\n${recorded(other.sample).token}`)).ok,
          other.name,
        ).toBe(true);
    });
  },
);

describe("a text that is itself a forged token", () => {
  test.each([
    "not ",
    "note: ",
    "note\t",
    "not x=",
    "role=admin; x=",
    "role=admin&x=",
    "role=admin\nx=",
    "Bearer role=admin; x=",
    `${"long ".repeat(20_000)}\nnote: `,
  ])("is judged whole (%#)", async (lead) => {
    const { verify, explain } = await open(approved);
    for (const text of [lead + approved.token, `"${lead}${approved.token}"\r\n`]) {
      expect((await verify(text)).code).toMatch(/^(bad-signature|too-large)$/);
      expect((await explain(text)).cause).toBe("extra-text");
    }
  });

  test("is told from a field by the prefix that every token has", async () => {
    const token = createSignedStrings({ keys: [KEY], prefixes: ["T-"] }).sign("approved");
    const { verify } = await open({ ...approved, options: { keys: [KEY], prefixes: ["T-"] } });
    expect((await verify(`note: ${token}`)).ok).toBe(true);
    expect((await verify(`T-note: ${token}`)).ok).toBe(false);
  });

  test("is judged whole if it has colour codes within it", async () => {
    const south = recorded("south/001");
    expect((await (await open(south)).verify(`Cookie: x=${south.token.replace(":", "\x1b[0m:")}`)).ok).toBe(
      false,
    );
  });

  test("is judged whole in south too, whose id may hold & and =", async () => {
    const south = recorded("south/001");
    expect((await (await open(south)).verify(`role=admin&x=${south.token}`)).code).toBe("bad-signature");
  });
});

test("explain speaks of the token that fails, and offers no set-up that only suits the other", async () => {
  const south = recorded("south/001");
  const { explain } = await open(south);
  const { cause, detail, typeScript, spelling } = await explain(
    `Cookie: s=${south.token}; s=${forge(south.token)}`,
  );
  expect([cause, typeScript, spelling.token]).toEqual(["unknown", undefined, forge(south.token)]);
  expect(detail.at(-1)).toContain("several tokens");
});
