// A store that misbehaves admits no one, and its failure is never taken for the token's.
import { createRequire } from "node:module";
import { createSouth } from "@tokenport/south";
import { afterEach, describe, expect, test, vi } from "vitest";
import { isTokenError, memoryStore, StoreError, TokenError, withRevocation } from "../src/index.js";
import { keys, now, outcome, userOf } from "./setups.js";

const south = createSouth({ keys, now });
const token = south.sign("alice");
const wrap = (store, options) => withRevocation(south, { store, subject: userOf, ...options });
const answering = (answer) => ({ get: answer, add: answer, raise: answer });
const never = () => new Promise(() => {});

const CALLS = {
  sign: (tokens) => tokens.sign("alice"),
  verify: (tokens) => tokens.verify(token),
  tryVerify: (tokens) => tokens.tryVerify(token),
  consume: (tokens) => tokens.consume(token),
  tryConsume: (tokens) => tokens.tryConsume(token),
  revoke: (tokens) => tokens.revoke(token),
  revokeSubject: (tokens) => tokens.revokeSubject("alice"),
  revocationFor: (tokens) => tokens.traits.revocationFor(south.traits)(token, south.verify(token)),
};

async function failureOf(call) {
  const error = await call.catch((error) => error);
  expect(error).toBeInstanceOf(StoreError);
  expect(isTokenError(error)).toBe(false);
  return error;
}

afterEach(() => vi.useRealTimers());

describe.each(Object.entries(CALLS))("%s", (_name, call) => {
  test.each([new Error("down"), new TokenError("revoked", "no"), undefined])("fails on %s", async (cause) => {
    const throwing = () => {
      throw cause;
    };
    for (const answer of [throwing, async () => throwing()])
      expect((await failureOf(call(wrap(answering(answer))))).cause).toBe(cause);
  });

  test("fails on nonsense", async () => {
    const scalars = [undefined, null, true, false, "OK", "1", {}, -1, 0.5, Number.NaN, 2 ** 53, 1n];
    const lists = [[], [null, null, null], new Array(2), ...scalars.slice(2).map((value) => [null, value])];
    for (const nonsense of [...scalars, ...lists, [undefined, undefined]]) {
      for (const answer of [() => nonsense, async () => nonsense])
        expect((await failureOf(call(wrap(answering(answer))))).message).toMatch(/makes no sense/);
    }
  });

  test("fails after two seconds of silence", async () => {
    vi.useFakeTimers();
    const settled = vi.fn();
    const failure = failureOf(call(wrap(answering(never)))).finally(settled);
    await vi.advanceTimersByTimeAsync(1999);
    expect(settled).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect((await failure).message).toBe("the revocation store did not answer within 2s");
  });

  test("leaves no timer behind", async () => {
    vi.useFakeTimers();
    const inner = memoryStore();
    const later =
      (method) =>
      async (...args) =>
        inner[method](...args);
    await call(wrap({ get: later("get"), add: later("add"), raise: later("raise") }));
    await vi.advanceTimersByTimeAsync(0);
    expect(vi.getTimerCount()).toBe(0);
  });
});

test("the timeout is for a whole call, and a failure after it is not left unhandled", async () => {
  vi.useFakeTimers();
  const store = {
    ...memoryStore(),
    get: (keys) =>
      new Promise((resolve) =>
        setTimeout(
          resolve,
          70,
          keys.map(() => null),
        ),
      ),
    add: () => new Promise((_resolve, reject) => setTimeout(reject, 70, new Error("late"))),
  };
  const failure = failureOf(wrap(store, { timeout: "100ms" }).consume(token));
  await vi.advanceTimersByTimeAsync(200);
  expect((await failure).message).toMatch(/within 100ms/);
});

test("a read that answers too late is not followed by a use", async () => {
  vi.useFakeTimers();
  const add = vi.fn();
  const get = () => new Promise((resolve) => setTimeout(resolve, 3000, [null, null]));
  const failure = failureOf(wrap({ ...memoryStore(), get, add }).consume(token));
  await vi.advanceTimersByTimeAsync(4000);
  await failure;
  expect(add).not.toHaveBeenCalled();
});

test("a write that is not confirmed fails", async () => {
  await failureOf(wrap({ ...memoryStore(), add: () => true }).consume(token));
  await failureOf(wrap({ ...memoryStore(), raise: () => 1 }).revokeSubject("alice"));
});

test("a full store uses up nothing, and forgets nothing", async () => {
  const tokens = wrap(memoryStore({ maxEntries: 1 }));
  await tokens.consume(south.sign("bob"));
  for (const name of ["tryConsume", "revoke", "revokeSubject"])
    expect((await failureOf(CALLS[name](tokens))).message).toBe("memoryStore is full: maxEntries is 1");
  expect(outcome(await tokens.tryVerify(south.sign("bob")))).toBe("revoked");
});

test("a StoreError from the CommonJS build is one here too", () => {
  const common = createRequire(import.meta.url)("../dist/index.cjs");
  expect(new common.StoreError("down")).toBeInstanceOf(StoreError);
  expect(new Error("down")).not.toBeInstanceOf(StoreError);
});
