// The option goTypes. tooling/suites/interop has Go assert the same types.
import { describe, expect, test } from "vitest";
import { readVectors } from "../../../tooling/support/vectors/files.js";
import {
  createSecureCookie,
  decodeGob,
  encodeGob,
  fromHex,
  goTyping,
  goValue,
  parseUnverified,
  toPlain,
  withChanges,
} from "../src/index.js";

const declarations = {
  "main.User": "struct { Name string; Age uint8; Scores map[string][]int8; Boss *main.User }",
  "main.Level": "int8",
  "main.ctxKey": "int",
  "uuid.UUID": "BinaryMarshaler",
};
const goTypes = {
  id: "int64",
  ratio: "float64",
  cart: "[]uint",
  seen: "time.Time",
  raw: "[]byte",
  org: { type: "uuid.UUID", declarations },
  level: { type: "main.Level", declarations },
  user: { type: "*main.User", declarations },
};
const options = { keys: ["key"], name: "session" };
const untyped = createSecureCookie(options);
const sessions = createSecureCookie({ ...options, goTypes });
const go = (type, value) => goValue(type, value, declarations);
/** A session as it arrives from Go, where gob has hidden the widths. */
const read = (session) => sessions.verify(untyped.sign(session)).payload;
const sent = (session) => untyped.verify(sessions.sign(session)).payload;
const changed = (session, changes) => sessions.traits.withChanges(session, changes);
const UUID = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";

describe.each([
  ["sign", (fields) => sent(fields)],
  ["a change to a new session", (fields) => sent(changed({}, fields))],
  ["a change to a visitor's session", (fields) => sent(changed(read({ theme: "dark" }), fields))],
  ["a change by the plain withChanges", (fields) => sent(withChanges(read({}), fields))],
  ["sign after a change to another field", (fields) => sent(changed(fields, { other: 1 }))],
  ["sign after an assignment", (fields) => sent(Object.assign(read({}), fields))],
])("%s", (_how, add) => {
  test.each([
    ["id", 7, 7n],
    ["id", "9007199254740993", 9007199254740993n],
    ["ratio", 2, go("float64", 2)],
    ["cart", [1, 2], go("[]uint", [1, 2])],
    ["cart", [], go("[]uint", [])],
    ["seen", new Date(5), go("time.Time", new Date(5))],
    ["seen", new Date(5).toJSON(), go("time.Time", new Date(5))],
    ["raw", "+/8=", Uint8Array.of(251, 255)],
    ["org", UUID, go("uuid.UUID", fromHex(UUID.replaceAll("-", "")))],
    ["level", -128, go("main.Level", -128)],
    ["user", { Name: "al", Age: 255 }, go("*main.User", { Name: "al", Age: 255, Scores: null, Boss: null })],
    ["id", go("uint8", 7), go("uint8", 7)],
    ["id", go("int", 7), 7],
    ["undeclared", 7, 7],
  ])("gives %s, from %o, its type", (name, given, expected) => {
    expect(add({ [name]: given })[name]).toEqual(expected);
  });

  test.each([
    [{ id: "7" }, /"id".*string does not fit Go's int64/],
    [{ id: 1.5 }, /"id".*int64/],
    [{ id: null }, /"id".*int64/],
    [{ cart: [1, -1] }, /"cart\[1\]".*uint/],
    [{ seen: "secret" }, /"seen".*time\.Time/],
    [{ org: "secret" }, /"org".*uuid\.UUID/],
    [{ level: 128 }, /"level".*main\.Level/],
    [{ user: { Age: 300 } }, /"user\.Age".*uint8/],
    [{ user: { age: 3 } }, /"user\.age".*no such field/],
    [{ user: null }, /"user".*\*main\.User/],
  ])("refuses %o", (fields, message) => {
    expect(() => add(fields)).toThrow(TypeError);
    expect(() => add(fields)).toThrow(message);
    expect(() => add(fields)).not.toThrow(/secret/);
  });
});

describe("a field that is there", () => {
  const others = { id: 7, ratio: "high", cart: [1], seen: null, level: go("uint", 300), user: false };

  test("is read as it is without goTypes, and signed again with the type that it has", () => {
    expect(read(others)).toStrictEqual(others);
    expect(sent(read(others))).toStrictEqual(others);
  });

  test.each([changed, withChanges])("keeps another type than the declared one, through %o", (change) => {
    const session = change(change(read(others), { id: 8, level: 301 }), { cart: [1, 2] });
    expect(sent(session)).toEqual({ ...others, id: 8, level: go("uint", 301), cart: [1, 2] });
  });

  test("takes the declared type if it was nil, or once it was removed", () => {
    expect(sent(changed(read({ id: null }), { id: 8 })).id).toBe(8n);
    expect(sent(changed(changed(read(others), { id: undefined }), { id: 8 })).id).toBe(8n);
  });

  describe.each([changed, withChanges])("with the declared type, through %o", (change) => {
    const session = read({ level: go("main.Level", 1), user: go("*main.User", { Name: "al" }) });

    test.each([
      [{ level: 128 }, /"level"/],
      [{ user: { Age: 300 } }, /"user.*(Age.*uint8|uint8.*Age)/],
      [{ user: { Boss: { Boss: { Age: 256 } } } }, /"user.*uint8/],
      [{ user: { Scores: { a: [128] } } }, /"user.*int8/],
    ])("is held to the declared widths: %j", (fields, message) => {
      expect(() => sessions.sign(change(session, fields))).toThrow(message);
    });

    test("takes what fits them, and a goValue whatever it holds", () => {
      expect(toPlain(sent(change(session, { user: { Age: 255 } }))).user.Age).toBe(255);
      const user = goValue("*main.User", { Age: 300 }, { "main.User": "struct { Age int }" });
      expect(toPlain(sent(change(session, { user }))).user).toEqual({ Age: 300 });
    });
  });

  test("keeps a struct's fields that the declaration lacks, and takes those that the cookie lacks", () => {
    const user = goValue(
      "*main.User",
      { Name: "al", Email: "a@b" },
      { "main.User": "struct { Name, Email string }" },
    );
    const session = changed(read({ user }), { user: { Name: "al", Email: "a@b", Age: 3 } });
    expect(toPlain(sent(session)).user).toMatchObject({ Name: "al", Email: "a@b", Age: 3 });
  });

  test("is signed again unchanged, though Go has outgrown the declaration", () => {
    const user = goValue("*main.User", { Age: 300 }, { "main.User": "struct { Age uint16 }" });
    expect(toPlain(sent(changed(read({ user }), { id: 1 })))).toEqual({ user: { Age: 300 }, id: 1 });
  });
});

test("each of Go's recorded values is signed again to the same bytes, whatever its fields are declared to be", () => {
  const { cases } = readVectors("securecookie").groups.find(({ comment }) => comment === "Go's values");
  expect(cases.length).toBeGreaterThan(20);
  for (const { token } of cases) {
    const { payload } = parseUnverified(token);
    const goTypes = Object.fromEntries(Object.keys(toPlain(payload)).map((name) => [name, "int8"]));
    const fixed = { ...options, now: () => 1e12 };
    const declared = createSecureCookie({ ...fixed, goTypes });
    const original = createSecureCookie(fixed).sign(payload);
    expect(declared.sign(declared.verify(original).payload)).toBe(original);
  }
});

test("a session with a typed key, or of the type map[string]any, is typed too", () => {
  const key = go("main.ctxKey", 0);
  const session = sent(changed(read(new Map([[key, "al"]])), { id: 7 }));
  expect([...session.value]).toEqual([
    [key, "al"],
    ["id", 7n],
  ]);
  expect(sent(new Map([["id", 7]]))).toEqual({ id: 7n });
  expect(sent(go("map[string]any", { id: 7 })).value).toEqual({ id: 7n });
});

test("a payload that is no session is signed as it is, and what was given is not changed", () => {
  expect([sent("an id"), sent([7]), sent(go("map[string]int", { id: 7 })).value]).toEqual([
    "an id",
    [7],
    { id: 7 },
  ]);
  const given = Object.freeze({ id: 7, cart: Object.freeze([1]) });
  expect(toPlain(sent(given))).toEqual(given);
});

test("a field may have the name of one of Object's", () => {
  const odd = goTyping(JSON.parse('{"__proto__":"uint","constructor":"uint"}'));
  expect(Object.keys(odd.withTypes({}))).toEqual([]);
  const session = odd.withTypes(JSON.parse('{"__proto__":1}'));
  expect(Object.entries(session)).toEqual([["__proto__", go("uint", 1)]]);
});

test("goTyping does the same for gob without a cookie", () => {
  const typing = goTyping(goTypes);
  expect(decodeGob(encodeGob(typing.withTypes({ id: 7 })))).toEqual({ id: 7n });
  const session = typing.remember(decodeGob(encodeGob({ id: 7 })));
  const result = typing.withTypes(typing.withChanges(session, { cart: [1] }));
  expect(decodeGob(encodeGob(result))).toEqual({ id: 7, cart: go("[]uint", [1]) });
  expect(goTyping(undefined).withTypes({ id: 7 })).toEqual({ id: 7 });
});

test.each([
  [{ goTypes: "int64" }, /^goTypes must be an object/],
  [{ goTypes: null }, /^goTypes must be an object/],
  [{ goTypes: { id: 64 } }, /^goTypes\.id must be the name/],
  [{ goTypes: { id: "" } }, /^goTypes\.id must be the name/],
  [{ goTypes: { id: "int65" } }, /^goTypes\.id is not understood at "int65"/],
  [{ goTypes: { id: "any" } }, /^goTypes\.id .*not an interface/],
  [{ goTypes: { user: "*main.User" } }, /^goTypes\.user .*declarations/],
  [{ goTypes: { user: { type: "main.User", types: {} } } }, /^goTypes\.user has no option "types"/],
  [{ goTypes: { user: { type: "main.User", declarations: [] } } }, /^goTypes\.user\.declarations must/],
  [{ goTypes, serializer: "json" }, /^goTypes .*"gob"/],
  [{ goTypes, serializer: "bytes" }, /^goTypes .*"gob"/],
])("%j is refused at set-up", (wrong, message) => {
  expect(() => createSecureCookie({ ...options, ...wrong })).toThrow(TypeError);
  expect(() => createSecureCookie({ ...options, ...wrong })).toThrow(message);
});
