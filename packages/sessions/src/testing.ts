// The suite that a store must pass. It needs no test runner, and so fits all of them.
import { isBytes, randomBytes, toHex } from "@tokenport/core-crypto";
import { checkMethods, type SessionStore } from "./store.js";

export type { Awaitable } from "@tokenport/core-crypto/store";
export type { SessionStore };

const SHORT = 300;
const LONG = 600_000;
const YEAR = 31_536_000_000;
/** How long an ended record may linger before we call it a fault. */
const PATIENCE = 10_000;
const RIVALS = 40;

const newKey = (): string => `test:${toHex(randomBytes(16))}`;
const [A, B] = [Uint8Array.of(0xfe), Uint8Array.of(0xff)];

function expectSame(what: string, actual: unknown, expected: unknown): void {
  const show = (value: unknown): string =>
    isBytes(value) ? `the bytes ${toHex(value)}` : `${value} (${typeof value})`;
  if (show(actual) !== show(expected)) throw new Error(`${what} gave ${show(actual)}, not ${show(expected)}`);
}

async function expectData(store: SessionStore, key: string, data: Uint8Array | null): Promise<void> {
  expectSame("get", await store.get(key), data);
}

async function expectToEnd(store: SessionStore, key: string): Promise<void> {
  for (let waited = 0; await store.get(key); waited += 20) {
    if (waited > PATIENCE) throw new Error(`a record of ${SHORT} ms is still there after ${PATIENCE} ms`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

const CHECKS: Record<string, (store: SessionStore, key: string) => Promise<void>> = {
  async "get gives the same bytes, and null for another key"(store, key) {
    const data = Uint8Array.from({ length: 5000 }, (_, i) => i);
    await store.create(`${key}a`, data, LONG);
    await expectData(store, `${key}a`, data);
    await expectData(store, `${key}A`, null);
  },

  async "replace writes only over the bytes that it is given"(store, key) {
    await store.create(key, A, LONG);
    expectSame("replace", await store.replace(key, B, B, LONG), false);
    await expectData(store, key, A);
    expectSame("replace", await store.replace(key, A, B, LONG), true);
    await expectData(store, key, B);
  },

  async "of many replaces at once, one wins"(store, key) {
    await store.create(key, A, LONG);
    const wins = await Promise.all(
      Array.from({ length: RIVALS }, (_, i) => store.replace(key, A, Uint8Array.of(i), LONG)),
    );
    expectSame("counting the winners", wins.filter(Boolean).length, 1);
    await expectData(store, key, Uint8Array.of(wins.indexOf(true)));
  },

  async "delete removes one record, and replace does not bring it back"(store, key) {
    const other = newKey();
    for (const each of [key, other]) await store.create(each, A, LONG);
    await store.delete(key);
    await store.delete(key);
    expectSame("replace", await store.replace(key, A, B, LONG), false);
    await expectData(store, key, null);
    await expectData(store, other, A);
  },

  async "a record ends after its ttl, and replace does not bring it back"(store, key) {
    await store.create(key, A, SHORT);
    await expectToEnd(store, key);
    expectSame("replace", await store.replace(key, A, B, LONG), false);
    await expectData(store, key, null);
  },

  async "replace sets the ttl, whether longer or shorter"(store, key) {
    const shortened = newKey();
    await store.create(key, A, SHORT);
    // On a slow machine it may have ended already.
    const isLengthened = await store.replace(key, A, A, YEAR);
    await store.create(shortened, A, YEAR);
    expectSame("replace", await store.replace(shortened, A, A, SHORT), true);
    await expectToEnd(store, shortened);
    await expectData(store, key, isLengthened ? A : null);
  },
};

/**
 * Tests a store of your own, in about a second. Rejects with an error that lists each broken rule.
 * It leaves records behind, so give it a database for tests.
 * @example test("the store", () => checkSessionStore(myStore));
 */
export async function checkSessionStore(store: SessionStore): Promise<void> {
  checkMethods(store);
  const faults: string[] = [];
  for (const [rule, check] of Object.entries(CHECKS)) {
    await check(store, newKey()).catch((error: unknown) => faults.push(`- ${rule}: ${error}`));
  }
  if (faults.length > 0) throw new Error(`the store breaks these rules:\n${faults.join("\n")}`);
}
