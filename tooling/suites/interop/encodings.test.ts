import { createBrief } from "@tokenport/brief";
import * as core from "@tokenport/core-crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../support/arbitraries.js";
import { at, forAll, go, time, ZONES } from "./harness.js";

const pair = (arbitrary, toGo, toOurs = (value) => value) =>
  arbitrary.map((value) => ({ theirs: toGo(value), ours: toOurs(value) }));
const float = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.double({ min: -1e22, max: 1e22, noNaN: true }),
);
const leaves = {
  text: pair(any.text, (text) => ({ text })),
  floats: pair(float, (value) => ({ float: Object.is(value, -0) ? "-0" : `${value}` })),
  int64: pair(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (value) => ({ int: `${value}` })),
  uint64: pair(fc.bigInt(0n, 2n ** 64n - 1n), (value) => ({ uint: `${value}` })),
  bytes: pair(any.bytes(), (bytes) => ({ bytes })),
  times: pair(
    fc.integer({ min: -62_167_219_200_000, max: 253_402_300_799_999 }),
    (time) => ({ time }),
    (ms) => new Date(ms),
  ),
};
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      ...Object.values(leaves),
      pair(fc.constantFrom(true, false, null), (bool) => ({ bool })),
    ),
    pair(
      fc.array(tie("tree"), { maxLength: 4 }),
      (items) => ({ list: items.map((item) => item.theirs) }),
      (items) => items.map((item) => item.ours),
    ),
    pair(
      fc.array(fc.tuple(any.text, tie("tree")), { maxLength: 6 }),
      (entries) => ({ map: Object.fromEntries(entries.map(([key, item]) => [key, item.theirs])) }),
      (entries) => new Map(entries.map(([key, item]) => [key, item.ours])),
    ),
  ),
}));

test.each(Object.entries(leaves))("encoding/json: %s, written and read", (_name, values) =>
  forAll(values, async ({ theirs, ours }) => {
    const json = await go.get("json", theirs);
    expect([core.writeJson(ours), core.writeJson(core.readJson(json))]).toEqual([json, json]);
  }),
);

test("encoding/json: maps and lists", () =>
  forAll(tree, async ({ theirs, ours }) => expect(core.writeJson(ours)).toBe(await go.get("json", theirs))));

test.each(["base64", "base64url", "raw-base64url"])("%s: we read exactly what Go writes", (variant) =>
  forAll(fc.tuple(any.bytes(0, 50), any.edit), async ([bytes, edit]) => {
    const written = await go.get("base64.encode", { variant, bytes });
    expect(core.encodeBase64(core.fromBytes(bytes), variant)).toBe(written);
    const text = edit(written).toWellFormed();
    const { value } = await go.ask("base64.decode", { variant, text });
    const isGoSpelling =
      value !== undefined && (await go.get("base64.encode", { variant, bytes: value })) === text;
    expect(core.decodeBase64(text, variant)).toBe(isGoSpelling ? atob(value) : undefined);
  }),
);

test("durations parse and print alike", () => {
  const valid = fc.stringMatching(/^[+-]?(\d{0,7}(\.\d{0,24})?(ns|us|µs|μs|ms|s|m|h)){1,3}$/);
  const texts = fc.oneof(
    valid,
    fc.tuple(valid, any.edit).map(([text, edit]) => edit(text).toWellFormed()),
    fc.bigInt(-(2n ** 63n) - 2n, 2n ** 63n + 2n).map((ns) => `${ns}ns`),
  );
  return forAll(
    texts,
    async (text) => {
      const ns = core.parseDuration(text);
      const ours = ns === undefined ? undefined : [`${ns}`, core.formatDuration(ns)];
      expect(ours).toEqual((await go.ask("duration", text)).value);
    },
    6000,
  );
});

test("url.Values encode alike", () => {
  const mint = createBrief({ keys: ["key"] });
  return forAll(any.record(any.text, fc.array(any.text, { maxLength: 3 })), async (values) => {
    const { payload } = mint.verify(mint.signValues(values, { ttl: "1h" }), { as: "text" });
    expect(payload).toBe(await go.get("values", values));
  });
});

test("local times agree, above all near a change of the clocks", () => {
  const mints = new Map(
    ZONES.map((timeZone) => [timeZone, createBrief({ keys: ["key"], timeZone, now: () => 0 })]),
  );
  function nextChange(name, from) {
    const zone = core.readTimeZone(name);
    const offset = (ms) => zone.toWall(Math.floor(ms / 1000)) - Math.floor(ms / 1000);
    let ms = from;
    while (ms < from + 200 * 86_400_000 && offset(ms) === offset(from)) ms += 1_800_000;
    return ms;
  }
  const cases = fc.tuple(fc.constantFrom(...ZONES), time, fc.option(fc.integer({ min: -7.2e6, max: 7.2e6 })));
  return forAll(
    cases,
    async ([zone, start, aroundChange]) => {
      const expiresAt = aroundChange === null ? start : nextChange(zone, start) + aroundChange;
      const token = mints.get(zone).sign("", { expiresAt });
      expect(token.split(".")[1]).toBe(await go.get("localTime", "20060102150405", at(expiresAt, zone)));
      expect(mints.get(zone).verify(token).expiresAt).toBe(expiresAt - (expiresAt % 1000));
    },
    4000,
  );
});

test("net/http reads the same cookie", () => {
  const piece = fc.constantFrom(
    "s",
    "s=",
    "; s=",
    "S",
    "=",
    ";",
    " ",
    "\t",
    '"',
    '"a"',
    "a",
    "%41",
    ",",
    "\\",
    "é",
    "\x7f",
    ":",
  );
  return forAll(
    fc.string({ unit: piece }),
    async (header) => {
      expect(core.readCookie(header, "s")).toBe((await go.ask("cookie.read", { header, name: "s" })).value);
    },
    6000,
  );
});

test("net/http writes the same cookie", () => {
  const cookies = fc.record({
    name: fc.stringMatching(/^[a-zA-Z0-9!#$%&'*+.^`|~-]+$/),
    value: any.southId.map((id) => `${id}:1:a=`),
    path: fc.stringMatching(/^\/[ -:<-~]*$/),
    domain: fc.constantFrom(undefined, "example.com", ".a.example"),
    maxAge: fc.integer({ min: 1 }),
    httpOnly: fc.boolean(),
    partitioned: fc.boolean(),
    sameSite: fc.constantFrom(0, 2, 3, 4),
    secure: fc.constant(true),
  });
  return forAll(cookies, async (cookie) => {
    const sameSite = { 2: "Lax", 3: "Strict", 4: "None" }[cookie.sameSite];
    expect(core.cookieWriter(cookie.name, { ...cookie, sameSite })(cookie.value)).toBe(
      await go.get("cookie.write", cookie),
    );
  });
});
