// withChanges on long lists, large maps and flashes.
import { Session } from "node:inspector/promises";
import { afterAll, describe, expect, test } from "vitest";

// V8 counts only the blocks of code that it compiles after this, so the library is loaded afterwards.
const inspector = new Session();
inspector.connect();
afterAll(() => inspector.disconnect());
await inspector.post("Profiler.enable");
await inspector.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { decodeGob, encodeGob, goValue, toPlain, withChanges } = await import("../src/index.js");

const types = {
  "main.Level": "string",
  "main.Code": "int",
  "main.Key": "int",
  "main.Notice": "struct { Text string }",
  "main.Warning": "struct { Text string; Code uint8 }",
  "uuid.UUID": "BinaryMarshaler",
};
const go = (type, value) => goValue(type, value, types);
const read = (session) => decodeGob(encodeGob(session));

describe("flashes", () => {
  const added = (old, value) => {
    const session = read({ _flash: old });
    return read(withChanges(session, { _flash: [...toPlain(session)._flash, value] }))._flash;
  };
  const notice = go("main.Notice", { Text: "saved" });
  const warning = go("*main.Warning", { Text: "late", Code: 3 });
  const mixed = [notice, go("main.Level", "warn"), warning, go("uint8", 1), "text", 2n, null];

  test.each([["new"], ["warn"], [1], [true], [notice], [go("main.Warning", warning.value)], [go("int8", 1)]])(
    "of many types keep them when %o is added, which has its own",
    (value) => expect(added(mixed, value)).toEqual([...mixed, value]),
  );

  test.each([
    [go("main.Level", "warn"), "saved"],
    [go("main.Level", "warn"), "warn"],
    [go("main.Code", 1), 2],
    [go("time.Duration", 1), 2],
    [Uint8Array.of(1), "Done"],
    [notice, "saved"],
    ["saved", 2],
    [notice, go("main.Level", "warn")],
    [notice, warning],
  ])("beside %o, a new %o gets the type that it would get alone", (old, value) => {
    expect(added([old], value)).toEqual([old, value]);
  });

  test("a number, a struct, a time or a UUID still takes the type that all the others share", () => {
    const uuid = go("uuid.UUID", new Uint8Array(16));
    const time = go("time.Time", new Date(5));
    for (const item of [go("uint", 1), 1n, notice, uuid, time])
      expect(added([item], JSON.parse(JSON.stringify(toPlain(item))))).toEqual([item, item]);
  });

  test("keep their types whichever of them are removed", () => {
    const session = read({ _flash: mixed });
    for (let subset = 0; subset < 2 ** mixed.length; subset++) {
      const some = (items) => items.filter((_, i) => subset & (1 << i));
      const rest = read(withChanges(session, { _flash: some(toPlain(session)._flash) }))._flash;
      expect(rest).toEqual(some(mixed));
    }
  });

  test("keep their types when they move, though only a type tells them apart", () => {
    const old = [go("time.Time", new Date(5)), new Date(5).toJSON(), null, go("float64", Number.NaN)];
    const session = read({ _flash: old });
    const _flash = [true, ...toPlain(session)._flash.reverse()];
    expect(read(withChanges(session, { _flash }))._flash).toEqual([true, ...old.toReversed()]);
  });

  test("a cycle is refused", () => {
    const cycle = [];
    cycle.push(cycle, cycle);
    expect(() => withChanges({ _flash: ["a"] }, { _flash: [cycle] })).toThrow(/"_flash".*a cycle/);
  });
});

describe("the work of a change grows with the size, and no faster", () => {
  /** Counts the blocks of code that run, by V8's coverage. Unlike a timing, the count is the same on any machine. */
  async function workOf(run) {
    await inspector.post("Profiler.takePreciseCoverage");
    run();
    const { result } = await inspector.post("Profiler.takePreciseCoverage");
    const ours = result.filter(({ url }) => url.includes("securecookie/src/"));
    const blocks = ours.flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges));
    return blocks.reduce((sum, { count }) => sum + count, 0);
  }

  async function expectLinear(make) {
    const work = [];
    for (const size of [100, 400]) {
      const [old, edit] = make(size);
      const session = read({ v: old });
      const v = edit(toPlain(session).v);
      work.push(await workOf(() => withChanges(session, { v })));
      expect(JSON.stringify(toPlain(withChanges(session, { v })).v)).toBe(JSON.stringify(v));
    }
    expect(work[0]).toBeGreaterThan(100);
    expect(work[1] / work[0]).toBeLessThan(4.5);
  }

  const range = (size, item, from = 0) => Array.from({ length: size }, (_, i) => item(from + i));
  const ITEMS = {
    numbers: (i) => go("uint", i),
    "two values": (i) => (i % 100 < 50 ? "a" : "b"),
    times: (i) => new Date(i),
    structs: (i) => go(i % 2 ? "main.Notice" : "*main.Notice", { Text: `${i}` }),
    "many kinds": (i) => [`${i}`, i, [i], { i }][i % 4],
  };

  describe.each(Object.entries(ITEMS))("a list of %s", (_kind, item) => {
    const others = (size) => toPlain(range(size, item, size));
    test.each([
      ["reversed", (items) => items.toReversed()],
      ["reversed as JSON", (items) => JSON.parse(JSON.stringify(items.toReversed()))],
      ["replaced", (items) => others(items.length)],
      ["replaced by more", (items) => others(2 * items.length)],
      ["added to at the front", (items) => [...others(items.length), ...items]],
      ["cut", (items) => items.slice(items.length / 2)],
    ])("%s", (_how, edit) => expectLinear((size) => [range(size, item), edit]));
  });

  test.each([
    ["list", (size) => range(size, (i) => i), (i) => [-1 - i]],
    ["map", (size) => Object.fromEntries(range(size, (i) => [`k${i}`, i])), (i) => ({ [`k${i}`]: -1 })],
  ])("many small items that take their type from one large %s", (_kind, large, small) =>
    expectLinear((size) => [[large(size)], () => range(size, small)]),
  );

  test.each([
    ["strings", (i) => `k${i}`, (i) => `k${i}`],
    ["strings that look like keys of another type", (i) => go("main.Key", i), (i) => `f(${i})`],
    ["a named type", (i) => (i % 100 < 99 ? i : go("main.Key", i)), (i) => `main.Key(${i})`],
  ])("a map whose new keys are %s", (_kind, oldKey, newKey) =>
    expectLinear((size) => [
      new Map(range(size, (i) => [oldKey(i), 1])),
      () => Object.fromEntries(range(size, (i) => [newKey(i), 2], size)),
    ]),
  );
});
