import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { goValue, memorySessionStore, StoreError } from "../src/index.js";
import { gorilla, HOUR, layouts, outcome, scs } from "./setups.js";

const isSeven = ({ userID }) => userID === 7;

describe.each(layouts)("$name", ({ create }) => {
  async function scene(options) {
    const store = memorySessionStore();
    const sessions = create({ store, prefix: "app:", timeout: "1m", ...options });
    const tokens = await Promise.all([7, 8, 7].map((userID) => sessions.sign({ userID })));
    const ended = async () =>
      Promise.all(tokens.map(async (token) => (await outcome(sessions, token)) === "revoked"));
    return { store, sessions, ended };
  }

  test.each([
    ["a test", isSeven],
    ["an async test", async (values) => isSeven(values)],
  ])("ends the sessions that pass %s, and counts them", async (_kind, passes) => {
    const { sessions, ended } = await scene();
    expect([await sessions.revokeWhere(passes), await sessions.revokeWhere(passes)]).toEqual([2, 0]);
    expect(await ended()).toEqual([true, false, true]);
  });

  test("sees the sessions that the schema refuses, and the fields that it hides", async () => {
    const { sessions } = await scene({ schema: z.object({ user: z.string() }) });
    await sessions.sign({ user: "alice", userID: 7 });
    expect(await sessions.revokeWhere(isSeven)).toBe(3);
  });

  test("leaves alone another prefix's sessions, and a record that does not decode", async () => {
    const { store, sessions } = await scene();
    const others = create({ store, prefix: "other:" });
    const token = await others.sign({ userID: 7 });
    store.create("app:junk", Uint8Array.of(1, 2, 3), HOUR);
    expect(await sessions.revokeWhere(() => true)).toBe(3);
    expect([await outcome(others, token), store.get("app:junk")?.length]).toEqual([{ userID: 7 }, 3]);
  });

  test("counts once a key that the store gives twice", async () => {
    const { store, sessions } = await scene();
    const { scanRecords } = store;
    store.scanRecords = async function* (prefix) {
      for await (const page of scanRecords(prefix)) yield [...page, ...page];
    };
    expect(await sessions.revokeWhere(isSeven)).toBe(2);
  });

  test("a test that throws ends nothing more, and the store may close its cursor", async () => {
    const { store, sessions, ended } = await scene();
    const pages = store.scanRecords("app:");
    const closing = vi.spyOn(pages, "return");
    store.scanRecords = () => pages;
    await expect(sessions.revokeWhere(({ user }) => user.id === 7)).rejects.toThrow(TypeError);
    await expect(sessions.revokeWhere({ userID: 7 })).rejects.toThrow(/needs a function/);
    expect(await ended()).toEqual([false, false, false]);
    expect(closing).toHaveBeenCalledOnce();
  });

  const giving = (next) => () => ({ [Symbol.asyncIterator]: () => ({ next }) });

  test.each([
    ["throws", { scanRecords: () => JSON.parse("") }],
    ["never gives a page", { scanRecords: giving(() => new Promise(() => {})) }],
    ["gives keys alone", { scanRecords: giving(async () => ({ value: ["app:key"] })) }],
    ["cannot delete", { delete: () => Promise.reject(new Error("down")) }],
  ])("rejects if the store %s", async (_how, fault) => {
    const { store } = await scene();
    const sessions = create({ store: { ...store, ...fault }, prefix: "app:", timeout: "50ms" });
    await expect(sessions.revokeWhere(isSeven)).rejects.toThrow(StoreError);
  });

  test("names the method that a store lacks", async () => {
    const sessions = create({ store: { ...memorySessionStore(), scanRecords: undefined } });
    await expect(sessions.revokeWhere(isSeven)).rejects.toThrow(/has the method scanRecords/);
  });
});

test.each([gorilla, scs])("the test gets plain values, whatever their Go type", async (create) => {
  const sessions = create({ store: memorySessionStore() });
  for (const type of ["int64", "uint", "float64"]) await sessions.sign({ userID: goValue(type, 7) });
  expect(await sessions.revokeWhere(isSeven)).toBe(3);
});
