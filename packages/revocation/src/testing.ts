// The suite that a store must pass. It needs no test runner, and so fits all of them.
import { fromBytes, randomBytes } from "@tokenport/core-crypto";
import { checkMethods } from "./checked-store.js";
import { hashOf } from "./entries.js";
import type { Awaitable, Store } from "./store.js";

export type { Awaitable, Store };

const SHORT = 300;
const LONG = 600_000;
const YEAR = 31_536_000_000;
/** How long an ended entry may linger before we call it a fault. */
const PATIENCE = 10_000;
const RIVALS = 40;

const newKey = (): string => `t:${hashOf(fromBytes(randomBytes(16)))}`;

function expectSame(what: string, actual: unknown, expected: unknown): void {
  const show = (value: unknown): string =>
    Array.isArray(value) ? `[${Array.from(value, show).join(", ")}]` : `${value} (${typeof value})`;
  if (show(actual) !== show(expected)) throw new Error(`${what} gave ${show(actual)}, not ${show(expected)}`);
}

/** Writes a short-lived entry, waits for its end, and gives its key. */
async function outlive(store: Store, method: "add" | "raise"): Promise<string> {
  const key = newKey();
  const start = performance.now();
  await store[method](key, 9, SHORT);
  for (let waited = 0; (await store.get([key]))[0] === 9; waited += 20) {
    if (waited > PATIENCE) throw new Error(`an entry of ${SHORT} ms is still there after ${PATIENCE} ms`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  // A store's clock may count whole milliseconds.
  if (performance.now() - start < SHORT - 2) throw new Error(`an entry of ${SHORT} ms ended early`);
  expectSame("get", await store.get([key]), [null]);
  return key;
}

const CHECKS: Record<string, (store: Store, key: string) => Promise<void>> = {
  async "get gives each key's value in order, and null for the rest"(store, key) {
    const other = newKey();
    await store.add(key, 2, LONG);
    await store.raise(other, 1, LONG);
    expectSame("get", await store.get([other, newKey(), key, other]), [1, null, 2, 1]);
  },

  async "keys that differ in case are different"(store, key) {
    await store.add(`${key.slice(0, -1)}a`, 1, LONG);
    expectSame("get", await store.get([`${key.slice(0, -1)}A`]), [null]);
  },

  async "values from 0 to 2^53 - 1 are exact"(store) {
    for (const method of ["add", "raise"] as const) {
      for (const value of [0, 1_748_779_200_001, Number.MAX_SAFE_INTEGER]) {
        const key = newKey();
        expectSame(method, await store[method](key, value, LONG), value);
        expectSame("get", await store.get([key]), [value]);
      }
    }
  },

  async "add keeps the first value, and gives it"(store, key) {
    for (const value of [5, 5, 7, 3]) expectSame("add", await store.add(key, value, LONG), 5);
    expectSame("get", await store.get([key]), [5]);
  },

  async "of many adds at once, one wins"(store, key) {
    const answers = await Promise.all(Array.from({ length: RIVALS }, (_, i) => store.add(key, i, LONG)));
    const [held] = await store.get([key]);
    expectSame("add", answers, new Array(RIVALS).fill(held));
  },

  async "raise keeps the greater value, and gives it"(store, key) {
    expectSame("raise", await store.raise(key, 9, LONG), 9);
    expectSame("raise", await store.raise(key, 10, LONG), 10);
    expectSame("raise", await store.raise(key, 2, LONG), 10);
    expectSame("get", await store.get([key]), [10]);
  },

  async "of many raises at once, the greatest wins"(store, key) {
    await Promise.all(Array.from({ length: RIVALS }, (_, i) => store.raise(key, RIVALS - i, LONG)));
    expectSame("get", await store.get([key]), [RIVALS]);
  },

  async "an entry ends after its ttl, and then counts as absent"(store) {
    for (const method of ["add", "raise"] as const) {
      const key = await outlive(store, method);
      expectSame(method, await store[method](key, 1, LONG), 1);
      expectSame("get", await store.get([key]), [1]);
    }
  },

  async "no write shortens an entry's life, and raise lengthens it"(store) {
    const keys: string[] = [];
    for (const long of [YEAR, Number.POSITIVE_INFINITY]) {
      const [added, raised, lengthened] = [newKey(), newKey(), newKey()];
      await store.add(added, 2, long);
      await store.add(added, 1, SHORT);
      await store.raise(raised, 1, long);
      await store.raise(raised, 2, SHORT);
      await store.raise(lengthened, 2, SHORT);
      // With a lower value, unless the entry has ended on a slow machine.
      if ((await store.raise(lengthened, 1, long)) === 1) await store.raise(lengthened, 2, long);
      keys.push(added, raised, lengthened);
    }
    await outlive(store, "add");
    expectSame("get", await store.get(keys), new Array(keys.length).fill(2));
  },
};

/**
 * Tests a store of your own, in about a second. Rejects with an error that lists each broken rule.
 * It leaves entries behind, so give it a database for tests.
 * @example test("the store", () => checkStore(myStore));
 */
export async function checkStore(store: Store): Promise<void> {
  checkMethods(store);
  const faults: string[] = [];
  for (const [rule, check] of Object.entries(CHECKS)) {
    await check(store, newKey()).catch((error: unknown) => faults.push(`- ${rule}: ${error}`));
  }
  if (faults.length > 0) throw new Error(`the store breaks these rules:\n${faults.join("\n")}`);
}
