import { expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { FORMATS, recognise, spellingsOf, toIndentedJson } from "../src/index.js";

async function partsOf(format, token) {
  const { tokens } = await recognise([...spellingsOf(token)].slice(0, 1), { now: 0, options: {} });
  const candidate = tokens.flat().find((one) => one.format === format && !one.spelling.damage);
  return candidate && format.parts(token, candidate);
}

test.each(FORMATS)("the parts of each $name token that Go made spell it", async (format) => {
  const cases = readVectors(format.name).groups.flatMap(({ cases }) => cases);
  let count = 0;
  for (const { token, result } of cases) {
    const parts = result === "valid" && typeof token === "string" && (await partsOf(format, token));
    if (!parts) continue;
    count++;
    expect(parts.map(({ text }) => text).join("")).toBe(token);
    expect(parts.find(({ kind }) => kind === "signature").text.length).toBeGreaterThan(0);
  }
  expect(count).toBeGreaterThan(10);
});

test.each([
  ["signedstrings", `a-b-${"0".repeat(64)}`, ["a-b", "-", "0".repeat(64)]],
  [
    "fst",
    "IOlBEQ49K_6CYh8OPhQ0cw1zBdEGxfaMhxZdCyekYRpKdG9rZW4=",
    ["", "IO", "lBEQ49K_6CYh8OPhQ0cw1zBdEGxfaMhxZdCyekYRpK", "dG9rZW4="],
  ],
])("%s is cut at the right places", async (name, token, texts) => {
  const format = FORMATS.find((format) => format.name === name);
  expect((await partsOf(format, token)).map(({ text }) => text)).toEqual(texts);
});

test("JSON is laid out as JSON.stringify does, with exact integers", () => {
  const value = { 'a":{': [1, { b: "x,]\\" }, [], {}], c: null };
  expect(toIndentedJson(value)).toBe(JSON.stringify(value, null, 2));
  expect(toIndentedJson([9007199254740993n])).toBe("[\n  9007199254740993\n]");
});
