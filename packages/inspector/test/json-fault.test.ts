import fc from "fast-check";
import { expect, test } from "vitest";
import { findJsonFault } from "../src/text/json-fault.js";

test.each([
  ['{\n  "a": 1,\n}', "line 2, column 9 has a trailing comma, before the } on line 3"],
  ['{\r\n"a": [\r\n"x,]",\r\n]}', "line 3, column 6 has a trailing comma"],
  ['{\r"a": 1 // one\r}', "line 2, column 8 has a comment"],
  ["{\n'a': 1}", "line 2, column 1 has a quotation mark"],
  ['{"a":\n“x”}', "line 2, column 1 has a quotation mark"],
  ['{"a": 1\n "b": 2}', "line 2, column 2 should have a comma or }"],
  ["{\n\na: 1}", "line 3, column 1 should have a name in double quotes"],
  ['{"a" 1}', "line 1, column 6 should have a colon"],
  ['{"a":\n 012}', "line 2, column 2 should have a value"],
  ['{"a":\n"C:\\keys"}', "line 2, column 1 has a string that"],
  ['{"a":\u00a01}', "line 1, column 6 has an invisible character"],
  ['{\n"a": [1]\n', "line 2, column 9 ends it too early"],
  ["{}\n{}", "line 2, column 1 should have nothing more"],
  [" \n", "it is empty"],
])("%j: %s", (text, fault) => {
  expect(findJsonFault(text)).toContain(fault);
});

test("a place is found exactly when JSON.parse refuses the text", () => {
  const edits = fc.tuple(fc.json(), fc.nat(), fc.constantFrom(...'{}[]:,"\\0 ', ""));
  fc.assert(
    fc.property(edits, ([json, place, put]) => {
      const at = place % json.length;
      const text = json.slice(0, at) + put + json.slice(at + 1);
      if (/^line|empty/.test(findJsonFault(text))) expect(() => JSON.parse(text)).toThrow();
      else expect(() => JSON.parse(text)).not.toThrow();
    }),
    { numRuns: 1000 },
  );
});
