// Many changes to one session at once.
import { setImmediate as turn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { createGorillaSessions, createScsSessions, generateKey, memorySessionStore } from "../src/index.js";

const keys = [generateKey()];

/** A store that answers a turn later, and counts its calls. */
function remote(memory = memorySessionStore()) {
  const calls = [];
  const later =
    (method) =>
    (...args) => {
      calls.push(method);
      return turn().then(() => memory[method](...args));
    };
  const store = Object.fromEntries(
    ["get", "create", "replace", "delete"].map((method) => [method, later(method)]),
  );
  return { store, calls };
}

describe.each([
  [
    "gorilla",
    (options) => createGorillaSessions({ keys, name: "s", maxLength: 0, timeout: "1m", ...options }),
  ],
  ["scs", (options) => createScsSessions({ timeout: "1m", ...options })],
])("%s", (_name, create) => {
  const fields = Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`f${i}`, i]));

  test("200 updates at once all take effect, in two writes", async () => {
    const { store, calls } = remote();
    const sessions = create({ store });
    const token = await sessions.sign({});
    await Promise.all(
      Object.entries(fields).map(([name, value]) => sessions.update(token, { [name]: value })),
    );
    expect(calls).toEqual(["create", "get", "replace", "get", "replace"]);
    expect((await sessions.verify(token)).payload).toEqual(fields);
  });

  test("two processes lose none of each other's", async () => {
    const { store, calls } = remote();
    const processes = [create({ store }), create({ store })];
    const token = await processes[0].sign({});
    await Promise.all(
      Object.entries(fields).map(([name, i]) => processes[i % 2].update(token, { [name]: i })),
    );
    expect(calls.length).toBeLessThan(20);
    expect((await processes[0].verify(token)).payload).toEqual(fields);
  });

  test("a change that does not fit fails alone", async () => {
    const sessions = create({ store: remote().store });
    const token = await sessions.sign({ n: 0 });
    const changes = [{ a: 1 }, { b: 2 }, { n: "text" }, { c: 3 }];
    const outcomes = await Promise.allSettled(changes.map((change) => sessions.update(token, change)));
    expect(outcomes.map(({ reason }) => reason?.name)).toEqual([
      undefined,
      undefined,
      "TypeError",
      undefined,
    ]);
    expect((await sessions.verify(token)).payload).toEqual({ n: 0, a: 1, b: 2, c: 3 });
  });

  test("a store that has gone silent fails those who wait too, and is used again afterwards", async () => {
    const memory = memorySessionStore();
    const store = { ...memory, replace: () => new Promise(() => {}) };
    const sessions = create({ store, timeout: "200ms" });
    const token = await sessions.sign({});
    const outcomes = await Promise.allSettled([1, 2, 3].map((n) => sessions.update(token, { n })));
    expect(outcomes.map(({ reason }) => reason?.name)).toEqual(Array(3).fill("StoreError"));
    store.replace = memory.replace;
    await sessions.update(token, { n: 4 });
    expect((await sessions.verify(token)).payload).toEqual({ n: 4 });
  });

  test("time that runs out while other writers keep winning is blamed on them", async () => {
    let lost = 0;
    const store = { ...memorySessionStore(), replace: () => (++lost > 3 ? new Promise(() => {}) : false) };
    const sessions = create({ store, timeout: "20ms" });
    await expect(sessions.update(await sessions.sign({}), { n: 1 })).rejects.toMatchObject({
      name: "StoreError",
      message: expect.stringContaining("too many changes to one session at once"),
    });
  });
});
