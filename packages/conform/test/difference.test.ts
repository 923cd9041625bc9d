import { expect, test } from "vitest";
import { PROFILES } from "../src/cases/profiles.js";
import { describeDifference } from "../src/difference.js";

const encode = (text) => Buffer.from(text).toString("base64url");

test.each([
  [
    "signature",
    `${encode('{"p":"\\u003c"}')}.AAAA`,
    `${encode('{"p":"<"}')}.BBBB`,
    `At byte 6 of the base64 that starts at byte 0 of the token, we have '{"p":"\\u003c"}' and the port has '{"p":"<"}'.`,
  ],
  [
    "securecookie",
    encode(`17|${encode('"a"\n')}|mac`),
    encode(`17|${encode('"a"')}|mac`),
    `At byte 3 of the base64 that starts at byte 3 of the base64 that starts at byte 0 of the token, we have '"a"\\x0a' and the port has '"a"'.`,
  ],
  // Where only the spelling differs, the decoded bytes would show nothing.
  ["fst", "-Q==", "+Q", "At byte 0 of the token, we have '-Q==' and the port has '+Q'."],
  ["south", "a:1:AA=", "a:2:BB=", "At byte 2 of the token, we have 'a:1:AA=' and the port has 'a:2:BB='."],
  [
    "signedstrings",
    `${"a".repeat(99)}b`,
    "a".repeat(999),
    `At byte 99 of the token, we have '…${"a".repeat(16)}b' and the port has '…${"a".repeat(40)}…'.`,
  ],
])("shows where two tokens of %s first differ", (format, ours, theirs, note) => {
  expect(describeDifference(ours, theirs, PROFILES[format])).toBe(note);
});
