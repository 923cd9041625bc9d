import { expect, test } from "vitest";
import { createSignedStrings, formatKeys, generateKey, parseKeys, parseUnverified } from "../src/index.js";

const keys = [generateKey()];

test("a lone surrogate never verifies in place of U+FFFD", () => {
  const strings = createSignedStrings({ keys });
  expect(strings.tryVerify(strings.sign("\ufffd").replace("\ufffd", "\ud800")).code).toBe("bad-signature");
});

test("a result has no times", () => {
  const strings = createSignedStrings({ keys });
  expect(strings.verify(strings.sign("x"))).toStrictEqual({ payload: "x", keyIndex: 0 });
});

test.each(["a", "00", "f3"])("refuses the separator %o", (separator) => {
  expect(() => createSignedStrings({ keys, separator })).toThrow(/separator/);
});

test.each(["A", "a-", "-a", "a-a"])("always finds the separator %o", (separator) => {
  const strings = createSignedStrings({ keys, separator });
  for (let i = 0; i < 300; i++) expect(strings.verify(strings.sign(`${i}a-`)).payload).toBe(`${i}a-`);
});

test("refuses a short key, unless told otherwise", () => {
  expect(() => createSignedStrings({ keys: ["616161"] })).toThrow(
    "keys[0] has 6 bytes, fewer than minKeyLength (32)",
  );
  expect(createSignedStrings({ keys: ["616161"], minKeyLength: 6 }).sign("")).toHaveLength(65);
});

test("reads and writes key lists", () => {
  const list = parseKeys("\ufeff 00ff,AB\tcd\r\n,, ef\n");
  expect(formatKeys(list)).toBe("00ff ab cd ef");
  expect(() => parseKeys("00 secret")).toThrow(/^key 2 of/);
  expect(() => parseKeys(undefined)).toThrow(/key list/);
});

test("parseUnverified takes the layout", () => {
  const layout = { prefixes: ["T-"], separator: "::" };
  expect(parseUnverified(createSignedStrings({ keys, ...layout }).sign("x"), layout)).toEqual({
    payload: "x",
  });
});
