import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../../tooling/support/arbitraries.js";
import { readJson, writeJson } from "../src/index.js";

const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
const cycle = { list: [] };
cycle.list.push(cycle, cycle);

test.each([
  [{ u: "a&b<c>\u2028\u2029" }, String.raw`{"u":"a\u0026b\u003cc\u003e\u2028\u2029"}`],
  [{ z: 1, gone: undefined, a: -0 }, '{"z":1,"a":-0}'],
  [new Map(Object.entries({ 2: 1, 10: 2, "😀": 3, "～": 4 })), '{"10":2,"2":1,"～":4,"😀":3}'],
  [new Map([[2, 1]]).set(10n, 2), '{"10":2,"2":1}'],
  [
    [Buffer.from([251, 255]), new Date(120), 2n ** 64n],
    '["+/8=","1970-01-01T00:00:00.12Z",18446744073709551616]',
  ],
  [{ toJSON: () => "<" }, String.raw`"\u003c"`],
  [
    runInNewContext("[new Map([['b', 1], ['a', 2]]), new Date(0), Uint8Array.of(1)]"),
    '[{"a":2,"b":1},"1970-01-01T00:00:00Z","AQ=="]',
  ],
])("writes %o as Go does", (value, json) => expect(writeJson(value)).toBe(json));

test.each([
  [Number.NaN, /NaN/],
  [undefined, /undefined/],
  [[undefined], /undefined/],
  [new Array(1), /undefined/],
  [{ f() {} }, /function/],
  [new Set([1]), /Set/],
  [new Uint16Array(1), /Uint16Array/],
  [new Date(Number.NaN), /years/],
  [new Date("+010000-01-01"), /years/],
  [{ "\ud800": 1 }, /lone surrogate/],
  [new Map([[{}, 1]]), /Map key/],
  [new Map([[1, 1]]).set("1", 2), /alike/],
  [cycle, /cycle/],
])("refuses %o", (value, message) => {
  expect(() => writeJson(value)).toThrow(message);
  expect(() => writeJson(value)).toThrow(TypeError);
});

test("nesting ends at 512, both ways", () => {
  expect(writeJson(readJson(nested(512)))).toBe(nested(512));
  expect(() => writeJson(JSON.parse(nested(513)))).toThrow(/512/);
  expect(readJson(nested(513))).toBeUndefined();
  expect(readJson(nested(400_000))).toBeUndefined();
});

test("integers are exact, and only integers become bigint", () => {
  expect(
    readJson(
      String.raw`[9007199254740991,9007199254740993,-9007199254740993,1e21,"\\",9007199254740993.5,"\"9007199254740993"]`,
    ),
  ).toEqual([
    9007199254740991,
    9007199254740993n,
    -9007199254740993n,
    1e21,
    "\\",
    9007199254740994,
    '"9007199254740993',
  ]);
});

test("__proto__ stays an own property", () => {
  const value = readJson('{"__proto__":9007199254740993}');
  expect(Object.entries(value)).toEqual([["__proto__", 9007199254740993n]]);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
});

test("what is written reads back, and writes again to the same text", () =>
  fc.assert(
    fc.property(any.json, (value) => {
      expect(readJson(writeJson(value))).toEqual(value);
      expect(writeJson(readJson(writeJson(value)))).toBe(writeJson(value));
    }),
    { numRuns: 500 },
  ));
