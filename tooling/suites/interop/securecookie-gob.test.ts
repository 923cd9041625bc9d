// Values on their way from Go's gob, through ours, and back.
import {
  createSecureCookie,
  encodeGob,
  generateKey,
  goValue,
  isGoValue,
  toPlain,
  withChanges,
} from "@tokenport/securecookie";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { untag } from "../../../packages/inspector/src/text/tags.js";
import { startOracle } from "../../support/go-oracle/client.js";
import { at, forAll, go } from "./harness.js";

const setup = { keys: [{ hashKey: generateKey() }], name: "session", maxTokenLength: 1_000_000 };
const ours = createSecureCookie(setup);
const raw = createSecureCookie({ ...setup, serializer: "bytes" });
const seeds = fc.noBias(fc.nat());

const encode = (value) => go.get("securecookie.encode", { ...setup, ...value });
const decode = async (token, like = {}) =>
  untag(await go.get("securecookie.decode", { ...setup, ...like, token }));
const compare = (token, original, like) =>
  go.get("securecookie.compare", { ...setup, ...like, token, original });

/** Rebuilds a value from its leaves up. */
function rebuild(value, change) {
  const inner = (item) => rebuild(item, change);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Map) return new Map([...value].map(inner));
  if (isGoValue(value)) return change({ ...value, value: inner(value.value) });
  if (typeof value !== "object" || value === null || value instanceof Date || value instanceof Uint8Array)
    return change(value);
  return Object.fromEntries(Object.entries(value).map(inner));
}

/** As the oracle spells it. Whether a zero time shows as one depends on the order in which Go met its types. */
const comparable = (payload) =>
  rebuild(payload, (value) => {
    if (isGoValue(value)) return { $go: [value.type, value.value] };
    return value instanceof Date && value.getTime() === Date.parse("0001-01-01T00:00:00Z") ? null : value;
  });

describe("random values that Go builds by reflection", () => {
  test("a session reads as Go says that it should, and goes back equal", () =>
    forAll(seeds, async (seed) => {
      const original = await encode({ seed });
      const { payload } = ours.verify(original);
      expect(comparable(payload)).toEqual(comparable(await decode(original)));
      const token = ours.sign(payload);
      await compare(token, original, { seed });
      expect(ours.verify(token).payload).toEqual(payload);
    }));

  test("a session goes back equal after everything in it was spread", () =>
    forAll(seeds, async (seed) => {
      const original = await encode({ seed });
      await compare(ours.sign(rebuild(ours.verify(original).payload, (value) => value)), original, { seed });
    }));

  test("a session goes back equal after every field was changed to what toPlain gave", () =>
    forAll(seeds, async (seed) => {
      const original = await encode({ seed });
      const { payload } = ours.verify(original);
      const plain = toPlain(payload);
      for (const copy of [structuredClone(plain), JSON.parse(JSON.stringify(plain))])
        await compare(ours.sign(withChanges(payload, copy)), original, { seed });
    }));

  test("given the plain form of other contents, a session keeps every type", async () => {
    let changed = 0;
    await forAll(seeds, async (seed) => {
      const original = await encode({ seed });
      const varied = await go.get("securecookie.vary", { ...setup, seed, token: original });
      const { payload } = ours.verify(original);
      const result = withChanges(payload, toPlain(ours.verify(varied).payload));
      await compare(ours.sign(result), varied, { seed });
      if (!Buffer.from(encodeGob(result)).equals(encodeGob(payload))) changed++;
    });
    expect(changed).toBeGreaterThan(1000);
  });

  test("a value that is no session goes back equal", () =>
    forAll(seeds, async (seed) => {
      const original = await encode({ seed, alone: true });
      await compare(ours.sign(ours.verify(original).payload), original, { seed, alone: true });
    }));
});

const samples = (await go.get("securecookie.samples", {})).filter((name) => name !== "a chain of 600");

test.each(samples)("%s goes back as it came, in no more room", async (sample) => {
  const original = await encode({ sample });
  const token = ours.sign(ours.verify(original).payload);
  expect(await decode(token, { sample })).toEqual(await decode(original, { sample }));
  // NaN equals nothing, not even to DeepEqual.
  if (!sample.includes("NaN")) await compare(token, original, { sample });
  expect(token.length).toBeLessThanOrEqual(original.length);
});

/** gob's ids and names depend on the types that the process has met before. */
async function inNewProcess(work) {
  const fresh = startOracle();
  try {
    return await work((op, args, clock) => fresh.get(`securecookie.${op}`, { ...setup, ...args }, clock));
  } finally {
    fresh.stop();
  }
}

test.each(samples)("%s is read, and taken back, by a Go that has met no other type", async (sample) => {
  const original = await inNewProcess((call) => call("encode", { sample }));
  const { payload } = ours.verify(original);
  const theirs = untag(await inNewProcess((call) => call("decode", { sample, token: ours.sign(payload) })));
  expect(theirs).toEqual(await decode(original, { sample }));
  expect(comparable(payload)).toEqual(comparable(theirs));
});

test.each([
  "an empty session",
  "a user",
  "an int",
  "an int64",
  "a fraction",
  "a whole float",
  "minus zero",
  "NaN",
  "a float32",
  "the largest uint64",
  "the smallest int",
  "a complex number",
  "nil",
  "bytes",
  "awkward text",
  "text that is not UTF-8",
  "a named string",
  "a lone int",
  "a lone list",
  "a lone map",
  "a lone struct",
  "a lone time",
])("%s is signed to the bytes of a new Go process", async (sample) => {
  const now = Date.UTC(2025, 5);
  const original = await inNewProcess((call) => call("encode", { sample }, at(now)));
  const then = createSecureCookie({ ...setup, now: () => now });
  expect(then.sign(then.verify(original).payload)).toBe(original);
});

test("a zero time is null where gob does not name its type, and otherwise the year 1", async () => {
  const read = async (sample) =>
    ours.verify(await inNewProcess((call) => call("encode", { sample }))).payload;
  expect((await read("a zero time after a pointer")).p.value.Expired).toBeNull();
  expect((await read("a zero struct")).user.value.Joined).toEqual(new Date("0001-01-01T00:00:00Z"));
});

test("the comparison tells an int from an int64, and a time from its milliseconds", async () => {
  const number = await encode({ sample: "an int" });
  await expect(compare(ours.sign({ n: -129n }), number)).rejects.toThrow(/want/);
  const times = await encode({ sample: "times" });
  const { payload } = ours.verify(times);
  await expect(compare(ours.sign({ ...payload, utc: new Date(payload.utc.value) }), times)).rejects.toThrow(
    /want/,
  );
});

describe("values that are made here", () => {
  const types = {
    "main.Role": "string",
    "main.Point": "struct { X, Y int }",
    "main.Account": "struct { ID uint64 }",
    "main.Tree": "[]main.Tree",
    "main.Forest": "map[string]main.Forest",
    "main.Node": "struct { N int; Next *main.Node }",
    "main.UUID": "BinaryMarshaler",
    "main.User": `struct {
      Name  string
      Roles []main.Role
      Prefs map[string]string
      Boss  *main.User
      Extra any
    }`,
  };
  const made = (type, value) => goValue(type, value, types);

  test.each([
    ["a named string", { role: goValue("main.Role", "admin") }],
    ["a zero struct", { user: made("main.User", {}) }],
    ["nil and empty maps", { users: made("[]main.User", [{ Prefs: null }, { Prefs: {} }]) }],
    ["flashes", { _flash: ["saved", 2, null, [made("main.Point", { X: 1, Y: 2 })]] }],
    [
      "recursive types",
      {
        t: made("main.Tree", [[], [[]]]),
        f: made("main.Forest", { a: { b: {} } }),
        n: made("main.Node", { Next: { Next: {} } }),
      },
    ],
    [
      "lists and maps",
      {
        s: goValue("[]string", ["a", ""]),
        i: goValue("[]int8", [-128]),
        a: goValue("[2]byte", Uint8Array.of(1, 200)),
        m: goValue("map[string]string", { k: "v" }),
        n: goValue("map[int]string", new Map([[7, "x"]])),
        p: made("map[main.Point]bool", new Map([[{ X: 1, Y: 2 }, true]])),
        j: goValue("map[string]any", { n: goValue("float64", 1) }),
      },
    ],
  ])("equal Go's: %s", async (sample, payload) => {
    expect(await compare(ours.sign(payload), await encode({ sample }))).toBe("equal");
  });

  test("pointers, types that marshal themselves and dates reach Go", async () => {
    const id = Uint8Array.from({ length: 16 }, (_, i) => i);
    const at = new Date(-1);
    const token = ours.sign({ a: made("*main.Account", { ID: 2n ** 63n }), id: made("main.UUID", id), at });
    expect(await decode(token)).toEqual({
      a: { $go: ["*main.Account", { ID: 2n ** 63n }] },
      id: { $go: ["main.UUID", id] },
      at: { $go: ["time.Time", at] },
    });
  });

  test("of a named key that is there twice, we read the value that Go does", async () => {
    const keys = [32, 33].map((key) => goValue("main.Key", key, { "main.Key": "int" }));
    const data = encodeGob(new Map(keys.map((key, i) => [key, ["alice", "bob"][i]])));
    // gob doubles an int.
    data[data.indexOf(64)] = 66;
    const token = raw.sign(data);
    expect(comparable(ours.verify(token).payload)).toEqual(await decode(token));
  });

  test("a type that Go did not register fails there", async () => {
    await expect(decode(ours.sign({ m: goValue("map[uint8]bool", new Map()) }))).rejects.toThrow(
      /not registered/,
    );
  });
});

test("of authentic but changed gob, we take no session that Go refuses or reads otherwise", async () => {
  const data = raw.verify(await encode({ sample: "built-in types" })).payload;
  let taken = 0;
  for (let at = 0; at < data.length; at++) {
    const replacements = new Set([0, 1, 2, 4, 12, 16, 127, 128, 248, 254, 255, data[at] ^ 1, data[at] + 2]);
    for (const bytes of [[], [0, data[at]], ...[...replacements].map((byte) => [byte])]) {
      const token = raw.sign(Uint8Array.from([...data.subarray(0, at), ...bytes, ...data.subarray(at + 1)]));
      const result = ours.tryVerify(token);
      // Only Go's program knows which type it expects, and which names it registered.
      if (result.payload?.type !== "map[interface {}]interface {}") continue;
      const { value, error } = await go.ask("securecookie.decode", { ...setup, token });
      if (error?.includes("name not registered")) continue;
      expect(error, `byte ${at} as ${bytes}`).toBeUndefined();
      expect(comparable(result.payload)).toEqual(untag(value));
      taken++;
    }
  }
  expect(taken).toBeGreaterThan(200);
});
