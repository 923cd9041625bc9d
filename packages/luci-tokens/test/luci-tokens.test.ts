import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { createLuciTokens, parseUnverified } from "../src/index.js";

const options = { keys: ["key"], ttl: "1h", now: () => 0 };
const kind = createLuciTokens(options);

function authentic(json, stateFrames = "") {
  const mac = createHmac("sha256", "key").update(`1\n\0${json.length}\n${json}${stateFrames}`).digest();
  return Buffer.concat([Buffer.from(`\0${json}`), mac]).toString("base64url");
}

test.each([
  ["", ""],
  [[], ""],
  [[""], "0\n"],
  [["é", Uint8Array.of(65), ""], "2\né1\nA0\n"],
])("frames the state %o", (state, frames) => {
  expect(kind.sign({}, { state })).toBe(authentic('{"_i":"0"}', frames));
  expect(kind.tryVerify(authentic('{"_i":"0"}', frames), { state }).ok).toBe(true);
});

test("a lone surrogate in the state never verifies in place of U+FFFD", () => {
  expect(kind.tryVerify(kind.sign({}, { state: "\ufffd" }), { state: "\ud800" }).code).toBe("bad-signature");
  expect(() => kind.sign({}, { state: "\ud800" })).toThrow(/state/);
});

test("__proto__ comes back as an own property", () => {
  expect(Object.entries(kind.verify(authentic('{"__proto__":"x","_i":"0"}')).payload)).toEqual([
    ["__proto__", "x"],
  ]);
});

test("a lifetime of zero means the default, as in Go", () => {
  expect(kind.sign({}, { ttl: "0s" })).toBe(kind.sign({}));
});

test("the issue time is checked before the lifetime", () => {
  const codes = ["60000", "0"].map((time) => kind.tryVerify(authentic(`{"_i":"${time}","_x":"-1"}`)).code);
  expect(codes).toEqual(["not-yet-valid", "malformed"]);
});

test("the tolerance widens the check of the issue time too", () => {
  const early = authentic('{"_i":"35000"}');
  expect(kind.tryVerify(early).code).toBe("not-yet-valid");
  expect(createLuciTokens({ ...options, clockTolerance: "5s" }).tryVerify(early).ok).toBe(true);
});

test.each([[{ k: 1 }], [{ k: undefined }], [["v"]], [new Map([["k", "v"]])], [null]])(
  "refuses to embed %o",
  (value) => {
    expect(() => kind.sign(value)).toThrow(TypeError);
  },
);

test.each([{ ttl: undefined }, { version: 256 }, { version: 1.5 }])("refuses %o", (wrong) => {
  expect(() => createLuciTokens({ ...options, ...wrong })).toThrow(Object.keys(wrong)[0]);
});

test("parseUnverified gives the version and the times", () => {
  expect(parseUnverified(kind.sign({}, { ttl: "1s" }))).toEqual({
    payload: {},
    issuedAt: 0,
    expiresAt: 1000,
    version: 0,
  });
});

test("a lifetime must fit Go's time.Duration", () => {
  const codeFor = (lifetime) => kind.tryVerify(authentic(`{"_i":"0","_x":"${lifetime}"}`)).code;
  expect(codeFor("9223372036854")).toBeUndefined();
  expect(["9223372036855", "9223372036854775809"].map(codeFor)).toEqual(["malformed", "malformed"]);
});

test.each(["1", "{}", "[]", " true", '{"b":"c"}'])("a repeated key does not hide the value %s", (value) => {
  expect(kind.tryVerify(authentic(`{"_i":"0","a":${value},"a":"x"}`)).code).toBe("malformed");
});

test("spaces, escapes, repeated keys and lone surrogates are read as Go reads them", () => {
  const json = String.raw`{ "_i": "0", "a": "x", "a": "\\\":1", "\uD800": "\udc00\ud83d\ude00" }`;
  expect(kind.verify(authentic(json)).payload).toEqual({ a: '\\":1', "\ufffd": "\ufffd😀" });
});

test("sign needs no payload", () => {
  expect(kind.sign()).toBe(authentic('{"_i":"0"}'));
  expect(kind.sign(undefined, { state: "a" })).toBe(authentic('{"_i":"0"}', "1\na"));
});
