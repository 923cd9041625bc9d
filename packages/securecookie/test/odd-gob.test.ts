import { expect, test } from "vitest";
import { createSecureCookie, decodeGob, encodeGob, goValue, toPlain } from "../src/index.js";

const options = { keys: ["key"], name: "session" };
const sessions = createSecureCookie(options);
const raw = createSecureCookie({ ...options, serializer: "bytes" });

// Each pair of keys differs in one byte, which is then made the same: "@" to "A", or 32 to 33, which gob doubles.
test.each([
  ["string", "@", "A", 65],
  ["__proto__", "__proto__", "__proto_@", 95],
  ["int", 32, 33, 66],
  ["uint", goValue("uint", 64), goValue("uint", 65), 65],
])("a repeated %s key is malformed", (_kind, first, second, byte) => {
  const token = sessions.sign(
    new Map([
      [first, true],
      [second, false],
    ]),
  );
  expect(sessions.tryVerify(token).ok).toBe(true);
  const data = raw.verify(token).payload;
  data[data.indexOf(64)] = byte;
  expect(sessions.tryVerify(raw.sign(data)).code).toBe("malformed");
});

test("a generic type that stands alone keeps its name", () => {
  const value = goValue("Box[int]", { V: 1 }, { "Box[int]": "struct { V int }" });
  expect(sessions.verify(sessions.sign(value)).payload.type).toBe("Box[int]");
});

test("an issue time beyond an int64 is malformed", () => {
  const token = btoa(`9223372036854775808||${"m".repeat(33)}`);
  expect(sessions.tryVerify(token).code).toBe("malformed");
});

const types = { "main.ctxKey": "int", "main.Point": "struct { X, Y int }", "main.ID": "BinaryMarshaler" };
const go = (type, value) => goValue(type, value, types);
const mapOf = (...keys) => new Map(keys.map((key, i) => [key, i]));

test.each([
  mapOf(go("main.ctxKey", 0), go("main.ctxKey", 0n)),
  mapOf("a", go("string", Uint8Array.of(97))),
  mapOf(1, go("int", 1)),
  mapOf(go("float64", 0), go("float64", -0)),
  mapOf(go("float32", 0.1), go("float32", Math.fround(0.1))),
  mapOf(go("main.Point", { X: 1 }), go("main.Point", { Y: 0, X: 1 })),
  mapOf(go("main.ID", Uint8Array.of(1)), go("main.ID", Uint8Array.of(1))),
  { ...go("map[int]int", new Map()), value: mapOf(1, 1n) },
  { ...go("map[main.Point]int", new Map()), value: mapOf({ X: 1 }, { X: 1 }) },
  { ...decodeGob(encodeGob({ m: go("map[main.Point]int", new Map()) })).m, value: mapOf({}, {}) },
])("%o is not signed, since its keys are one to Go", (map) => {
  expect(() => sessions.sign({ map })).toThrow(/two keys that are one to Go/);
});

test.each([
  mapOf(1, 1n, go("uint", 1), go("main.ctxKey", 1), "1"),
  mapOf(go("*main.Point", { X: 1, Y: 0 }), go("*main.Point", { X: 1, Y: 0 })),
  go("map[*main.Point]int", mapOf({ X: 1, Y: 0 }, { X: 1, Y: 0 })),
])("%o keeps every key, as it does in Go", (map) => {
  const { value } = decodeGob(encodeGob({ map })).map;
  expect([...value]).toEqual([...(map.value ?? map)]);
});

test("of a named key that is there twice, the last value wins, as in Go", () => {
  const data = encodeGob(mapOf(go("main.ctxKey", 32), go("main.ctxKey", 33)));
  data[data.indexOf(64)] = 66;
  expect(toPlain(decodeGob(data))).toEqual({ "main.ctxKey(33)": 1 });
});

test("pointers to interfaces are read and written, to the usual depth", () => {
  const pointer = go("*any", 7);
  const chain = (length) => (length ? { ...pointer, value: chain(length - 1) } : 7);
  expect(toPlain(decodeGob(encodeGob({ v: chain(511) })))).toEqual({ v: 7 });
  expect(() => encodeGob({ v: chain(512) })).toThrow(/deeper than 512/);
  expect(() => encodeGob({ v: go("any", 7) })).toThrow(/directly within an interface/);
});

test("encodeGob and decodeGob are the codec of sign and verify", () => {
  const session = { id: go("uint", 7) };
  const data = raw.verify(sessions.sign(session)).payload;
  expect([encodeGob(session), decodeGob(Buffer.from(data))]).toEqual([data, session]);
  expect(() => decodeGob(data.subarray(1))).toThrow(expect.objectContaining({ code: "malformed" }));
  expect(() => decodeGob("text")).toThrow(/bytes must be a Uint8Array/);
});
