import { expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import {
  check,
  FORMATS,
  formatNamed,
  makeSetup,
  open,
  readOptions,
  recognise,
  signWith,
  spellingsOf,
  toJson,
} from "../src/index.js";

const format = formatNamed("securecookie");
const casesOf = (name) =>
  readVectors(name).groups.flatMap(({ options, cases }) => cases.map((item) => ({ options, ...item })));
const valid = casesOf("securecookie").filter(({ result }) => result === "valid");

async function opened({ options, now }) {
  const values = { options: {}, sign: {}, verify: {}, extra: { at: Date.parse(now) } };
  const setup = makeSetup(format, values, [], readOptions(format, options));
  const tokens = await open(setup);
  return {
    tokens,
    print: async (token) => toJson((await check(tokens, setup, spellingsOf(token))).result.payload),
    sign: (json) => signWith(tokens, setup, json),
  };
}

// The library's own round trip is checked against Go, so equal bytes are equal values of equal types.
test.each(valid.filter(({ options }) => !options.serializer && !options.keys[0].blockKey))(
  "the JSON of $comment signs as the verified payload itself does",
  async (recorded) => {
    const { tokens, print, sign } = await opened(recorded);
    expect(await sign(await print(recorded.token))).toBe(tokens.sign(tokens.verify(recorded.token).payload));
  },
);

test("so do keys that look like tags, and numbers that JSON would blur", async () => {
  const { goValue } = await format.load();
  const { tokens, print, sign } = await opened(valid[0]);
  for (const payload of [
    { $go: ["uint", 7] },
    { a: { $hex: "00" }, b: goValue("map[string]string", { $date: "x" }) },
    {
      a: goValue("[]float64", [1e20, -0, 3, -Infinity]),
      b: 7n,
      c: -(2n ** 63n),
      d: goValue("[]uint64", [2n ** 63n]),
    },
  ]) {
    const token = tokens.sign(payload);
    expect(await sign(await print(token))).toBe(token);
  }
});

test.each(FORMATS)("tokens of $name and of securecookie are told apart", async ({ name }) => {
  const cases = name === "securecookie" ? valid : casesOf(name);
  for (const { id, token } of cases.filter(({ token }) => typeof token === "string")) {
    const { tokens } = await recognise([...spellingsOf(token)], { now: 0, options: {} });
    const names = tokens.flat().map(({ format }) => format.name);
    if (name === "securecookie") expect(names, id).toEqual([name]);
    else expect(names, id).not.toContain("securecookie");
  }
});
