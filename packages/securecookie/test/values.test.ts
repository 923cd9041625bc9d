// How JavaScript's values map to Go's. tooling/suites/interop puts the same questions to Go.
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as any from "../../../tooling/support/arbitraries.js";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import { createSecureCookie, goValue, isGoValue, parseUnverified } from "../src/index.js";

const options = { keys: ["key"], name: "session", now: () => 0, maxTokenLength: 1_000_000 };
const sessions = createSecureCookie(options);
const raw = createSecureCookie({ ...options, serializer: "bytes" });
const gobOf = (payload) => Buffer.from(raw.verify(sessions.sign(payload)).payload);
const back = (value) => sessions.verify(sessions.sign({ value })).payload.value;

const recorded = readVectors("securecookie").groups.flatMap(({ cases }) => cases);
const fromGo = (sample) => parseUnverified(recorded.find(({ comment }) => comment === sample).token).payload;

const types = {
  "main.Role": "string",
  "main.Point": "struct { X, Y int }",
  "main.User": `struct { // as the app declares it
    Name  string \`json:"name"\`
    Age   uint8 // in years
    Roles []main.Role
    Home  main.Point
    Boss  *main.User
    Seen  time.Time
    Prefs map[string]any
  }`,
};

test.each([
  ["a", "string"],
  [true, "bool"],
  [3, "int"],
  [3n, "int64"],
  [3.5, "float64"],
  [-0, "float64"],
  [Uint8Array.of(1), "[]uint8"],
  [[], "[]interface {}"],
  [{}, "map[interface {}]interface {}"],
  [new Date(0), "time.Time"],
  [goValue("[]byte", Uint8Array.of(1)), "[]uint8"],
  [goValue("map[rune]any", new Map()), "map[int32]interface {}"],
  [goValue("example.com/app/auth.Role", "admin"), "example.com/app/auth.Role"],
])("%o is sent as %s", (value, type) => {
  expect(gobOf({ value }).includes(`value${String.fromCharCode(type.length)}${type}`)).toBe(true);
});

test("every session comes back as it was signed", () => {
  const typed = (type, values) => values.map((value) => goValue(type, value, types));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, false),
      any.text,
      any.bytes(),
      fc.maxSafeInteger(),
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      fc.double({ noInteger: true, noNaN: true, noDefaultInfinity: true }),
      typed("float64", fc.oneof(fc.integer(), fc.constantFrom(-0, Number.NaN, 1e300, -1 / 0))),
      typed("float32", fc.float()),
      typed("uint64", fc.oneof(fc.maxSafeNat(), fc.bigInt(2n ** 53n, 2n ** 64n - 1n))),
      typed("time.Time", fc.date({ noInvalidDate: true })),
      typed("[]string", fc.array(any.text)),
      typed("[]main.Point", fc.array(fc.record({ X: fc.integer(), Y: fc.nat(1) }))),
      typed("map[string]interface {}", any.record(any.text, tie("value"))),
      fc.array(tie("value"), { maxLength: 4 }),
      any.record(fc.oneof(any.text, fc.constantFrom("__proto__", "type", "value")), tie("value")),
    ),
  }));
  fc.assert(
    fc.property(value, (value) => void expect(back(value)).toEqual(value)),
    { numRuns: 500 },
  );
});

test("every recorded value is signed back to one that reads the same", () => {
  const cases = readVectors("securecookie").groups.find(({ comment }) => comment === "Go's values").cases;
  expect(cases.length).toBeGreaterThan(30);
  for (const { token } of cases) {
    const { payload } = parseUnverified(token);
    expect(sessions.verify(sessions.sign(payload)).payload).toEqual(payload);
  }
});

const cycle = {};
cycle.self = [cycle, cycle];

test.each([
  [Number.NaN, /NaN/],
  [2 ** 53, /use a bigint/],
  [2n ** 63n, /does not fit Go's int64/],
  [[undefined], /type undefined/],
  [() => {}, /type function/],
  [new Set(), /type Set/],
  [new Uint16Array(1), /type Uint16Array/],
  [new Date(Number.NaN), /invalid Date/],
  [{ "\ud800": 1 }, /lone surrogate/],
  [new Map([[[], 1]]), /cannot hash/],
  [cycle, /a cycle/],
])("%o is not signed", (value, message) => {
  expect(() => sessions.sign({ value })).toThrow(TypeError);
  expect(() => sessions.sign({ value })).toThrow(message);
});

test("an undefined field is left out", () => {
  expect(sessions.sign({ user: undefined })).toBe(sessions.sign({}));
});

test("__proto__ is a key like any other", () => {
  const session = fromGo("the key __proto__");
  expect([Object.keys(session), session.admin]).toEqual([["__proto__"], undefined]);
  expect(Object.keys(sessions.verify(sessions.sign({ ...session })).payload)).toEqual(["__proto__"]);
});

test("values from another realm are taken", () => {
  const source = "({ list: [1], bytes: new Uint8Array(1), at: new Date(5), map: new Map([[1, 2]]) })";
  const local = { list: [1], bytes: new Uint8Array(1), at: new Date(5), map: new Map([[1, 2]]) };
  expect(sessions.sign(runInNewContext(source))).toBe(sessions.sign(local));
});

describe("a time from Go", () => {
  const [nanoseconds, zone] = ["075bcd15", "0159"];

  test("keeps its nanoseconds and zone", () => {
    const { at } = fromGo("times");
    expect(at.value.toISOString()).toBe("2025-06-01T06:15:00.123Z");
    for (const value of [at, { ...at }, at.value])
      expect(gobOf({ value }).toString("hex")).toContain(nanoseconds + zone);
  });

  test("follows its Date when that is set, and keeps the zone", () => {
    const { at } = fromGo("times");
    at.value.setUTCMilliseconds(0);
    expect(gobOf({ at }).toString("hex")).toContain(`00000000${zone}`);
  });
});

describe("a GoValue", () => {
  const user = () => goValue("main.User", { Name: "alice", Roles: ["admin"], Home: { X: 1 } }, types);

  test("of a struct comes back with zeros for what was left out", () => {
    expect(back(user())).toMatchObject({ type: "main.User" });
    expect(back(user()).value).toEqual({
      Name: "alice",
      Age: 0,
      Roles: ["admin"],
      Home: { X: 1, Y: 0 },
      Boss: null,
      Seen: new Date("0001-01-01T00:00:00Z"),
      Prefs: null,
    });
  });

  test("is changed in place or by a spread", () => {
    const read = back(user());
    expect(back({ ...read, value: { ...read.value, Age: 31 } }).value.Age).toBe(31);
    read.value.Roles.push("editor");
    expect(back(read).value.Roles).toEqual(["admin", "editor"]);
  });

  test("with a field beside its value is refused, since the change would be lost", () => {
    expect(() => back({ ...user(), Name: "bob" })).toThrow(/change its value/);
    expect(() => sessions.sign({ ...fromGo("mixed keys"), visits: 4 })).toThrow(/change its value/);
  });

  test("cannot be posed as by JSON", () => {
    const posing = JSON.parse(JSON.stringify(goValue("uint", 1)));
    expect(posing).toEqual({ type: "uint", value: 1 });
    expect([isGoValue(posing), isGoValue(back(posing))]).toEqual([false, false]);
  });

  test("is logged as its type and value", () => {
    expect(inspect(goValue("[]string", ["a"]))).toBe("{ type: '[]string', value: [ 'a' ] }");
  });

  test("of the CommonJS build is taken", () => {
    const built = createRequire(import.meta.url)("../dist/index.cjs");
    const value = { Name: "alice", Seen: new Date(1), Prefs: { n: 1 } };
    expect(sessions.sign({ user: built.goValue("main.User", value, types) })).toBe(
      sessions.sign({ user: goValue("main.User", value, types) }),
    );
    const { token } = recorded.find(({ comment }) => comment === "a struct");
    expect(sessions.sign(built.parseUnverified(token).payload)).toBe(sessions.sign(fromGo("a struct")));
  });

  test.each([
    ["uint8", 256, /does not fit Go's uint8/],
    ["uint", -1, /does not fit Go's uint/],
    ["int", 1.5, /does not fit Go's int/],
    ["float32", 1e300, /does not fit Go's float32/],
    ["[]string", [1], /does not fit Go's string/],
    ["[2]int", [1], /does not fit Go's \[2\]int/],
    ["time.Time", "2025-06-01", /does not fit/],
    ["main.User", { Age: "30" }, /in the field "Age"/],
    ["main.User", { name: "alice" }, /the field "name", which Go's User does not have/],
    ["main.Other", {}, /declare named types/],
    ["map[string", {}, /not understood/],
    ["struct { name string }", {}, /not understood at "name string/],
    ["struct { A, A int }", {}, /not understood/],
    ["", 1, /type must be/],
  ])("of %s is not made from %o", (type, value, message) => {
    expect(() => goValue(type, value, types)).toThrow(TypeError);
    expect(() => goValue(type, value, types)).toThrow(message);
  });

  test("of a type that is declared as itself is refused", () => {
    expect(() => goValue("main.A", 1, { "main.A": "main.A" })).toThrow(TypeError);
  });
});
