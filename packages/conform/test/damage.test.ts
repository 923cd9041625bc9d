import { expect, test } from "vitest";
import { damagedCases } from "../src/cases/damage.js";
import { PROFILES } from "../src/cases/profiles.js";

const damaged = (format, token) => damagedCases({ id: "x", request: { token } }, PROFILES[format]);
const tokensOf = (cases) => cases.map(({ request }) => request.token);

test.each([
  ["signedstrings", "ab-cd", []],
  ["fst", "-Q==", ["-S==", "-U==", "-Y=="]],
  ["luci-tokens", "-Q", ["-S", "-U", "-Y"]],
  // Go signs south's id and uua's body as text, so they have no second spelling.
  ["south", "AQ:1:AAE=", ["AQ:1:AAG="]],
  ["uua", "AAE=.AAE=", ["AAE=.AAG="]],
  ["brief", "AAE.20250601120000.AAAA", ["AAG.20250601120000.AAAA"]],
  ["authlink", btoa("2025-06-01T12:00:00.123Z"), [btoa("2025-06-01T12:00:00,123Z")]],
  ["signature", "AAE.-AAA", ["AAG.-AAA"]],
])("in %s, only other spellings of the same bytes are excused in %s", (format, token, excused) => {
  const flagged = damaged(format, token).filter(({ flags }) => flags.length > 0);
  expect(tokensOf(flagged).sort()).toEqual(excused);
});

test("the bytes of a MAC are cut and changed too, and the good token is never among the cases", () => {
  const tokens = tokensOf(damaged("south", "a:1:AAA="));
  expect(tokens).toEqual(
    expect.arrayContaining(["a:1:", "a:1:AA==", "a:1:gAA=", "a:1:AAE=", "a:1:AAA", "c:1:AAA="]),
  );
  expect(tokens).not.toContain("a:1:AAA=");
});
