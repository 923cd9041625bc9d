// The memory store, and the suite for a store of one's own.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { succeed } from "../../../tooling/support/processes.js";
import { memoryStore, StoreError } from "../src/index.js";
import { checkStore } from "../src/testing.js";

describe("memoryStore", () => {
  test("holds what a plain list would, and is full only of live entries", () => {
    const step = fc.record({
      method: fc.constantFrom("add", "raise"),
      key: fc.nat(40).map(String),
      value: fc.nat(5),
      ttl: fc.oneof({ weight: 20, arbitrary: fc.integer({ min: 1, max: 60 }) }, fc.constant(Infinity)),
      wait: fc.oneof({ weight: 30, arbitrary: fc.nat(1) }, fc.nat(60)),
    });
    fc.assert(
      fc.property(fc.array(step, { minLength: 150, maxLength: 200 }), (steps) => {
        let time = 0;
        let model = [];
        const store = memoryStore({ maxEntries: 20, now: () => time });
        for (const { method, key, value, ttl, wait } of steps) {
          time += wait;
          model = model.filter(({ end }) => end > time);
          const held = model.find((entry) => entry.key === key);
          if (!held && model.length === 20) {
            expect(() => store[method](key, value, ttl)).toThrow(StoreError);
            continue;
          }
          if (!held) model.push({ key, value, end: time + ttl });
          else if (method === "raise")
            Object.assign(held, { value: Math.max(held.value, value), end: Math.max(held.end, time + ttl) });
          expect(store[method](key, value, ttl)).toBe(held?.value ?? value);
        }
        expect(store.get(model.map(({ key }) => key))).toEqual(model.map(({ value }) => value));
        expect(store.size).toBe(model.length);
      }),
    );
  });

  test("keeps no process alive", async () => {
    const program = `require("../dist/index.cjs").memoryStore().add("key", 1, 3_600_000);
      console.log(process.getActiveResourcesInfo().includes("Timeout"));`;
    const cwd = new URL(".", import.meta.url);
    expect(await succeed(process.execPath, ["-e", program], { cwd })).toMatch(/false/);
  });

  test("drops nothing when its clock is broken", () => {
    let time = 0;
    const store = memoryStore({ now: () => time });
    store.add("key", 1, 10);
    time = Number.NaN;
    expect(() => store.get(["key"])).toThrow(/^now must return/);
    time = 9;
    expect(store.get(["key"])).toEqual([1]);
  });
});

describe.concurrent("checkStore", () => {
  test("passes memoryStore", async () => {
    await expect(checkStore(memoryStore())).resolves.toBeUndefined();
  });

  /** Keeps whatever `merge` makes of an entry and a write, after a pause if `isRacy`. */
  function plainStore(merge, isRacy = false) {
    const entries = new Map();
    const live = (key) => (entries.get(key)?.end > Date.now() ? entries.get(key) : undefined);
    const writer = (method) => async (key, value, ttl) => {
      const held = live(key);
      if (isRacy) await null;
      const written = { value, end: Date.now() + ttl };
      const entry = !held ? written : method === "add" ? held : merge(held, written);
      entries.set(key, entry);
      return entry.value;
    };
    return {
      get: (keys) => keys.map((key) => live(key)?.value ?? null),
      add: writer("add"),
      raise: writer("raise"),
    };
  }
  const greater = (a, b) => ({ value: Math.max(a.value, b.value), end: Math.max(a.end, b.end) });

  test.each([
    ["in order", (store) => ({ get: (keys) => store.get(keys.toSorted()).filter(Boolean) })],
    ["null for the rest", (store) => ({ get: (keys) => store.get(keys).map((value) => value ?? undefined) })],
    ["are exact", (store) => ({ get: (keys) => store.get(keys).map((value) => value && `${value}`) })],
    ["are exact", (store) => ({ get: (keys) => store.get(keys).map((value) => value || null) })],
    ["add keeps the first", (store) => ({ add: store.raise })],
    ["raise keeps the greater", (store) => ({ raise: store.add })],
    ["one wins", () => plainStore(greater, true)],
    ["the greatest wins", () => plainStore(greater, true)],
    [
      "no write shortens",
      () => plainStore((held, written) => ({ ...greater(held, written), end: written.end })),
    ],
    ["raise lengthens", () => plainStore((held, written) => ({ ...greater(held, written), end: held.end }))],
    ["ended early", (store) => ({ add: (key, value, ttl) => store.add(key, value, ttl === 300 ? 0 : ttl) })],
  ])("catches a store that breaks: %s", async (rule, spoil) => {
    const store = memoryStore();
    await expect(checkStore({ ...store, ...spoil(store) })).rejects.toThrow(rule);
  });
});
