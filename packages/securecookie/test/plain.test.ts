// toPlain and withChanges. tooling/suites/interop has Go judge the same on random sessions.
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import {
  createSecureCookie,
  decodeGob,
  encodeGob,
  fromHex,
  goValue,
  parseUnverified,
  toPlain,
  withChanges,
} from "../src/index.js";

const options = { keys: ["key"], name: "session" };
const sessions = createSecureCookie(options);
const recorded = readVectors("securecookie").groups.find(({ comment }) => comment === "Go's values").cases;
const fromGo = (sample) => parseUnverified(recorded.find(({ comment }) => comment === sample).token).payload;

const types = {
  "main.ctxKey": "int",
  "main.Point": "struct { X, Y int }",
  "uuid.UUID": "BinaryMarshaler",
  "main.UUID": "[16]byte",
  "main.Hash": "BinaryMarshaler",
  "main.User": "struct { ID uuid.UUID; Age uint; Tags []string; Boss *main.User; Seen time.Time; Extra any }",
};
const go = (type, value) => goValue(type, value, types);
const uint = (value) => go("uint", value);
const read = (session) => decodeGob(encodeGob(session));
const hex = (session) => Buffer.from(encodeGob(session)).toString("hex");
const throughJson = (value) => JSON.parse(JSON.stringify(value));
/** What Go gets for `v`, once it is changed. */
const changed = (old, given) => read(withChanges(read({ v: old }), { v: given })).v;

const UUID = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";
const OTHER_UUID = "00000000-0000-0000-0000-000000000001";
const bytesOf = (uuid) => fromHex(uuid.replaceAll("-", ""));
const withTypedKey = () =>
  read(
    new Map([
      [go("main.ctxKey", 0), "alice"],
      ["visits", 1],
    ]),
  );

describe("toPlain", () => {
  test.each([
    [uint(7), 7],
    [42n, 42],
    [2n ** 53n, "9007199254740992"],
    [go("uint64", 2n ** 64n - 1n), "18446744073709551615"],
    [go("float64", Number.NaN), Number.NaN],
    [go("uuid.UUID", bytesOf(UUID)), UUID],
    [go("main.UUID", bytesOf(UUID)), UUID],
    [go("[]uuid.UUID", [bytesOf(OTHER_UUID)]), [OTHER_UUID]],
    [go("main.Hash", bytesOf(UUID)), "a6e4EJ2tEdGAtADAT9QwyA=="],
    [Uint8Array.of(251, 255), "+/8="],
    [go("string", Uint8Array.of(255)), "/w=="],
    [new Date(5), new Date(5)],
    [
      [uint(1), { n: 2n }],
      [1, { n: 2 }],
    ],
    [go("map[int]string", new Map([[7, "x"]])), { "int(7)": "x" }],
    [go("main.User", { ID: bytesOf(UUID), Extra: uint(1) }), expect.objectContaining({ ID: UUID, Extra: 1 })],
  ])("gives %o as %o", (value, plain) => {
    expect(toPlain(read({ value }))).toStrictEqual({ value: plain });
  });

  test("names a key that is not a string by its type", () => {
    expect(toPlain(fromGo("mixed keys"))).toEqual({
      "main.Key(1)": "a",
      "int(42)": 43,
      s: true,
      'main.Point({"X":1,"Y":2})': null,
      nil: 1.5,
      'string("/w==")': 1,
    });
  });

  test("never lets two keys fall into one, and withChanges reaches each", () => {
    const keys = [1, "int(1)", "int(1)#2", go("float64", Number.NaN), go("float64", Number.NaN)];
    const session = read(new Map(keys.map((key, i) => [key, i])));
    const plain = { "int(1)#3": 0, "int(1)": 1, "int(1)#2": 2, "float64(NaN)": 3, "float64(NaN)#2": 4 };
    expect(toPlain(session)).toEqual(plain);
    const { value } = read(withChanges(session, { "int(1)#3": 10, "int(1)": 11 }));
    expect([value.get(1), value.get("int(1)"), value.size]).toEqual([10, 11, 5]);
  });

  test("makes a schema with no Go in it", () => {
    const schema = z.preprocess(toPlain, z.object({ userID: z.number() }));
    const token = sessions.sign(fromGo("a Gin-style session"));
    expect(createSecureCookie({ ...options, schema }).verify(token).payload).toEqual({ userID: 7 });
  });

  test("refuses a cycle", () => {
    const cycle = {};
    cycle.self = cycle;
    expect(() => toPlain(cycle)).toThrow(/a cycle/);
  });
});

describe.each(recorded.filter(({ comment }) => !/^(a )?lone|session id/.test(comment)))(
  "$comment",
  ({ token }) => {
    test("is plain data, and is signed to the same bytes after structuredClone or JSON", () => {
      const { payload } = parseUnverified(token);
      const plain = toPlain(payload);
      expect(structuredClone(plain)).toStrictEqual(plain);
      expect(hex(withChanges(payload, structuredClone(plain)))).toBe(hex(payload));
      expect(hex(withChanges(payload, throughJson(plain)))).toBe(hex(payload));
    });
  },
);

describe("withChanges", () => {
  const point = (X, Y) => go("main.Point", { X, Y });

  test.each([
    [uint(7), 8, uint(8)],
    [go("float64", 9), 10, go("float64", 10)],
    [2.5, 3, go("float64", 3)],
    [2.5, Number.NaN, go("float64", Number.NaN)],
    [1n, 2, 2n],
    [1, 2n, 2],
    [1, -0, 0],
    [1n, "9007199254740993", 9007199254740993n],
    [2n ** 60n, "5", 5n],
    [go("main.Role", "admin"), "guest", go("main.Role", "guest")],
    [go("string", Uint8Array.of(255)), "text", "text"],
    [Uint8Array.of(1), "+/8=", Uint8Array.of(251, 255)],
    [go("uuid.UUID", bytesOf(UUID)), OTHER_UUID, go("uuid.UUID", bytesOf(OTHER_UUID))],
    [go("main.UUID", bytesOf(UUID)), OTHER_UUID, go("main.UUID", [...bytesOf(OTHER_UUID)])],
    [new Date(0), "1970-01-01T00:00:01.000Z", go("time.Time", new Date(1000))],
    [new Date(0), "1970-01-01T01:00:01+01:00", go("time.Time", new Date(1000))],
    [go("[]uint", []), [1, 2], go("[]uint", [1, 2])],
    [go("[]uuid.UUID", []), [UUID], go("[]uuid.UUID", [bytesOf(UUID)])],
    [
      { a: uint(1), b: 1 },
      { a: 2, c: 3 },
      { a: uint(2), c: 3 },
    ],
    [go("map[string]uint", {}), { a: 1 }, go("map[string]uint", { a: 1 })],
    [
      go("map[int]bool", new Map()),
      { "int(1)": true, 2: false },
      go(
        "map[int]bool",
        new Map([
          [2, false],
          [1, true],
        ]),
      ),
    ],
    [point(1, 2), { X: 3 }, point(3, 0)],
    [go("*any", uint(1)), 2, go("*any", uint(2))],
    [null, 1, 1],
    [uint(7), go("int8", 1), go("int8", 1)],
  ])("makes of %o, given %o, %o", (old, given, expected) => {
    expect(changed(old, given)).toEqual(expected);
  });

  test.each([
    ["edited", [uint(1), 2n], [2, 3], [uint(2), 3n]],
    ["removed", ["a", uint(1), point(1, 2)], [1, { X: 1, Y: 2 }], [uint(1), point(1, 2)]],
    ["reordered", [uint(1), 2.5, "a"], ["a", 2.5, 1], ["a", 2.5, uint(1)]],
    ["moved and edited", ["a", point(1, 2)], [{ X: 5, Y: 2 }], [point(5, 2)]],
    ["added to their like", [point(1, 2)], [{ X: 1, Y: 2 }, { X: 3 }, "a"], [point(1, 2), point(3, 0), "a"]],
    ["added to a mixture", [uint(1), "a"], [1, "a", 2], [uint(1), "a", 2]],
  ])("keeps the types of a []any's items that are %s", (_how, old, given, expected) => {
    expect(changed(old, given)).toEqual(expected);
  });

  test("keeps types within a struct, and fills one that was nil", () => {
    const old = go("main.User", { Age: 1, Extra: uint(1) });
    const given = {
      ...toPlain(read(old)),
      Extra: 2,
      Tags: ["a"],
      Boss: { ID: UUID, Seen: new Date(5).toJSON() },
    };
    expect(changed(old, given).value).toMatchObject({
      Age: 1,
      Extra: uint(2),
      Tags: ["a"],
      Boss: { ID: bytesOf(UUID), Seen: new Date(5), Boss: null },
    });
    expect(changed(changed(old, given), { ...given, Boss: null }).value.Boss).toBeNull();
  });

  const cycle = {};
  cycle.Boss = cycle;

  test.each([
    [uint(7), -1, /"v".* number does not fit Go's uint$/],
    [uint(7), "8", /"v".* string does not fit Go's uint$/],
    [uint(7), null, /"v".*uint$/],
    [1, 1.5, /"v".*Go's int$/],
    [1, Number.NaN, /"v".*Go's int$/],
    [go("int8", 1), 128, /"v".*int8$/],
    ["a", 1, /"v".*Go's string$/],
    ["a", "secret\ud800", /"v".*Go's string$/],
    [Uint8Array.of(1), "secret!", /"v".*\[\]uint8$/],
    [go("uuid.UUID", bytesOf(UUID)), "secretAA", /"v".*uuid\.UUID$/],
    [go("uuid.UUID", bytesOf(UUID)), Uint8Array.of(1), /"v".*uuid\.UUID$/],
    [new Date(0), "2025-02-30T00:00:00.000Z", /"v".*time\.Time$/],
    [new Date(0), new Date(Number.NaN), /"v".*time\.Time$/],
    [go("[2]int", [1, 2]), [1], /"v".*\[2\]int$/],
    [[uint(1)], [-1], /"v\[0\]".*uint$/],
    [["a"], "secret", /"v".*\[\]interface \{\}$/],
    [go("map[int]bool", new Map()), { a: true }, /"v\.a".*Go's int$/],
    [go("main.User", {}), { Tags: ["a", 1] }, /"v\.Tags\[1\]".*Go's string$/],
    [go("main.User", {}), { Age: null }, /"v\.Age".*Go's uint$/],
    [go("main.User", {}), { age: 1 }, /"v\.age".*main\.User has no such field/],
    [go("main.User", {}), cycle, /"v".*a cycle/],
    [null, Number.NaN, /"v".*NaN/],
    [null, () => "secret", /"v".*function/],
  ])("refuses to make of %o %o, and names the field and the type", (old, given, message) => {
    const change = () => withChanges(read({ v: old }), { v: given });
    expect(change).toThrow(TypeError);
    expect(change).toThrow(message);
    expect(change).not.toThrow(/secret/);
  });

  test("reaches the deepest value that gob may hold, and fails there without trying every way", () => {
    const nest = (leaf, wrap) => Array.from({ length: 511 }).reduce(wrap, leaf);
    const list = go("[]any", []);
    const session = { v: nest(go("time.Time", new Date(0)), (item) => ({ ...list, value: [item] })) };
    const given = { v: nest(new Date(5), (item) => [item]) };
    expect(JSON.stringify(toPlain(read(withChanges(session, given))))).toBe(JSON.stringify(given));
    const longer = Array.from({ length: 60 }).reduce((item) => [item, 1], Number.NaN);
    expect(() => withChanges(session, { v: longer })).toThrow(/NaN/);
  });

  test("adds a field with the type that sign gives it, and removes one", () => {
    const session = withChanges(read({ id: uint(7), old: 1 }), { at: 5n, old: undefined, none: undefined });
    expect(session).toStrictEqual({ id: uint(7), at: 5n });
  });

  test("keeps a time's nanoseconds while it is unchanged, even in a list that moves, and always its zone", () => {
    const { at } = fromGo("times");
    const [nanoseconds, zone] = ["075bcd15", "0159"];
    const list = read({ v: go("[]time.Time", [new Date(0), at.value]) });
    expect(hex(withChanges(list, { v: [at.value.toJSON(), new Date(1)] }))).toContain(nanoseconds + zone);
    expect(hex(withChanges({ at }, { at: new Date(0) }))).toContain(`00000000${zone}`);
  });

  test("reaches a typed key by name, and gives a new one the type of its like", () => {
    const session = read(
      withChanges(withTypedKey(), { "main.ctxKey(0)": "bob", "main.ctxKey(1)": 1, "f(1)": 2 }),
    );
    expect([...session.value]).toEqual([
      [go("main.ctxKey", 0), "bob"],
      ["visits", 1],
      [go("main.ctxKey", 1), 1],
      ["f(1)", 2],
    ]);
    expect(withChanges(withTypedKey(), { "main.ctxKey(0)": undefined })).toStrictEqual({ visits: 1 });
  });

  test("changes a payload that is a typed map or a struct", () => {
    const map = withChanges(fromGo("a lone map"), { theme: "dark" });
    expect(read(map)).toEqual(go("map[string]string", { user: "alice", theme: "dark" }));
    expect(() => withChanges(map, { at: 1n })).toThrow(/"at".*Go's string/);
    expect(read(withChanges(fromGo("a lone struct"), { X: 4 })).value).toEqual({ X: 4, Y: -1 });
    expect(toPlain(read(withChanges(read(go("any", { a: 1 })), { b: 2 })))).toEqual({ a: 1, b: 2 });
  });

  test("takes __proto__ for a key like any other", () => {
    const session = withChanges({}, JSON.parse('{"__proto__":{"admin":true}}'));
    for (const value of [session, toPlain(session), withChanges(session, { constructor: undefined })])
      expect([Object.keys(value), value.admin]).toEqual([["__proto__"], undefined]);
  });

  test("leaves its input as it was, and so does a change to toPlain's copy", () => {
    const session = fromGo("a Gin-style session");
    const before = hex(session);
    const plain = toPlain(session);
    plain.member.Model.CreatedAt.setTime(0);
    plain.form.q.push("c");
    expect(hex(withChanges(session, { ...plain, count: undefined }))).not.toBe(before);
    expect(hex(session)).toBe(before);
  });

  test("takes a payload of the CommonJS build", () => {
    const built = createRequire(import.meta.url)("../dist/index.cjs");
    const session = built.decodeGob(encodeGob({ id: uint(7), u: go("main.User", { Extra: 1n }) }));
    const { id, u } = read(withChanges(session, { id: 8, u: { Extra: 2 } }));
    expect([id, u.value.Extra]).toEqual([uint(8), 2n]);
  });

  test.each([
    ["an id", {}, /payload must be a session/],
    [null, {}, /payload must be a session/],
    [go("[]string", []), {}, /payload must be a session/],
    [{}, null, /changes must be an object/],
    [{}, withTypedKey(), /changes must be an object/],
  ])("refuses %o with %o", (payload, changes, message) => {
    expect(() => withChanges(payload, changes)).toThrow(message);
  });

  test("is a trait of gob alone, with toPlain", () => {
    expect(sessions.traits).toMatchObject({ toPlain, withChanges });
    expect(createSecureCookie({ ...options, serializer: "json" }).traits.withChanges).toBeUndefined();
  });
});

describe("a session that is itself a GoValue", () => {
  const loose = createSecureCookie({ ...options, schema: z.looseObject({ user: z.string().optional() }) });

  test.each([
    ["a typed key", withTypedKey()],
    ["a typed map", fromGo("a lone map")],
    ["a struct", fromGo("a lone struct")],
  ])("with %s is not signed once it is spread, even after a schema", (_kind, session) => {
    const { payload } = loose.verify(sessions.sign(session));
    for (const copy of [{ ...session, theme: "dark" }, { ...payload, theme: "dark" }, payload]) {
      expect(() => sessions.sign(copy)).toThrow(TypeError);
      expect(() => sessions.sign(copy)).toThrow(/update/);
    }
    expect(() => withChanges(payload, { theme: "dark" })).toThrow(/update/);
  });

  test("is not signed after structuredClone", () => {
    expect(() => sessions.sign(structuredClone(withTypedKey()))).toThrow(/update/);
  });

  test.each([
    { type: "uint", value: 7 },
    { type: "map[string]string", value: { a: "b" } },
    { type: "cart", value: fromGo("a lone map").value },
  ])("is not mistaken for %o, whose keys are type and value", (session) => {
    expect(sessions.verify(sessions.sign(session)).payload).toEqual(session);
  });
});
