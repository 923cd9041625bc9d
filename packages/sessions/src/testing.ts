// The suite that a store must pass. It needs no test runner, and so fits all of them.
import { checkOptions, isBytes, randomBytes, toHex } from "@tokenport/core-crypto";
import { checkMethods, type SessionStore } from "./store.js";

export type { Awaitable } from "@tokenport/core-crypto/store";
export type { StoredRecord, StoreTraits } from "./store.js";
export type { SessionStore };

export interface CheckOptions {
  /**
   * The key of a live record that Go wrote. A store can read its own records and still disagree with Go, for
   * example on whether an expiry is in milliseconds or in days. Only Go's own record shows that.
   */
  keyFromGo?: string | undefined;
}

type Check<Store = SessionStore> = (store: Store, key: string) => Promise<void>;
type FullStore = SessionStore & Required<Pick<SessionStore, "add" | "scanRecords">>;

const SHORT = 300;
const LONG = 600_000;
const YEAR = 31_536_000_000;
/** How long an ended record may linger before we call it a fault. */
const PATIENCE = 10_000;
const RIVALS = 40;
/** More than a page is likely to hold. */
const MANY = 1200;

/** With four more characters, it still fits the 43 of scs's table in MySQL. */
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
    if (waited > PATIENCE)
      throw new Error(`a record that should have ended is still there after ${PATIENCE} ms`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

async function expectOneWinner(
  store: SessionStore,
  key: string,
  write: (data: Uint8Array) => unknown,
): Promise<void> {
  const wins = await Promise.all(Array.from({ length: RIVALS }, (_, i) => write(Uint8Array.of(i))));
  expectSame("counting the winners", wins.filter(Boolean).length, 1);
  await expectData(store, key, Uint8Array.of(wins.indexOf(true)));
}

const CHECKS: Record<string, Check> = {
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
    await expectOneWinner(store, key, (data) => store.replace(key, A, data, LONG));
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

  async "a record may be empty, and may last for one millisecond"(store, key) {
    const empty = new Uint8Array(0);
    await store.create(key, A, LONG);
    expectSame("replace", await store.replace(key, A, empty, LONG), true);
    await expectData(store, key, empty);
    expectSame("replace", await store.replace(key, empty, empty, 1), true);
    await expectToEnd(store, key);
  },
};

const ADD_CHECKS: Record<string, Check<FullStore>> = {
  async "add writes only where no live record is"(store, key) {
    expectSame("add", await store.add(key, A, LONG), true);
    expectSame("add", await store.add(key, B, 1), false);
    await expectData(store, key, A);
    await store.delete(key);
    expectSame("add", await store.add(key, B, SHORT), true);
    await expectToEnd(store, key);
    expectSame("add", await store.add(key, A, LONG), true);
    await expectData(store, key, A);
  },

  async "of many adds at once, one wins"(store, key) {
    await expectOneWinner(store, key, (data) => store.add(key, data, LONG));
  },
};

const SCAN_CHECKS: Record<string, Check<FullStore>> = {
  async "scanRecords gives every record under a prefix, though they are deleted on the way"(store, key) {
    // In a pattern of Redis or of LIKE, the prefix would also match the other keys.
    const [prefix, others] = [`${key}_?`, [`${key}_x`, `${key}x?`]];
    const left = new Set(Array.from({ length: MANY }, (_, i) => prefix + i.toString(36)));
    for (const each of [...left, ...others]) await store.create(each, A, LONG);
    for await (const page of store.scanRecords(prefix)) {
      for (const record of page) {
        expectSame("testing a key for the prefix", record.key.startsWith(prefix), true);
        expectSame("scanRecords", record.data, A);
        left.delete(record.key);
        await store.delete(record.key);
      }
    }
    expectSame("counting the records that were missed", left.size, 0);
  },
};

/**
 * Tests a store of your own, with whichever optional methods it has, in a few seconds. Rejects with an error that
 * lists each broken rule. It leaves records behind, so give it a database for tests.
 * @example test("the store", () => checkSessionStore(myStore, { keyFromGo }));
 */
export async function checkSessionStore(store: SessionStore, options: CheckOptions = {}): Promise<void> {
  checkMethods(store);
  checkOptions("checkSessionStore", options, ["keyFromGo"]);
  const checks = { ...CHECKS, ...(store.add && ADD_CHECKS), ...(store.scanRecords && SCAN_CHECKS) };
  const { keyFromGo } = options;
  if (keyFromGo !== undefined) {
    checks["get finds the record that Go wrote"] = async () =>
      expectSame("testing it for bytes", isBytes(await store.get(keyFromGo)), true);
  }
  const faults: string[] = [];
  for (const [rule, check] of Object.entries(checks)) {
    await check(store as FullStore, newKey()).catch((error: unknown) => faults.push(`- ${rule}: ${error}`));
  }
  if (faults.length > 0) throw new Error(`the store breaks these rules:\n${faults.join("\n")}`);
}
