import { expect, test } from "vitest";
import { allOf } from "../src/limit/ledger.js";
import { memoryLedger } from "../src/limit/memory-ledger.js";

function setUp(limit) {
  const clock = { time: 0 };
  const ledger = memoryLedger({ limit, windowMs: 1000 }, () => clock.time);
  const begin = async (id) => (await ledger.begin("key", id)).outcome;
  return { clock, ledger, begin };
}

test("a check in progress holds a place, but is no failure", async () => {
  const { ledger, begin } = setUp(2);
  expect([await begin("a"), await begin("b"), await begin("c")]).toEqual(["granted", "granted", "crowded"]);
  expect(await ledger.blockedFor("key")).toBe(0);
  await ledger.end("key", "a", false);
  expect(await begin("c")).toBe("granted");
  await ledger.end("key", "b", true);
  expect(await begin("d")).toBe("crowded");
  await ledger.end("key", "c", true);
  expect(await ledger.begin("key", "d")).toEqual({ outcome: "limited", retryAfterMs: 1000 });
});

test.each([
  ["succeeds", false, 2],
  ["fails", true, 1],
])("a check that outlasts its window and %s earns no extra guess", async (_how, hasFailed, guessesLeft) => {
  const { clock, ledger, begin } = setUp(2);
  await begin("early");
  await ledger.end("key", "early", true);
  await begin("slow");
  clock.time = 1000;
  await ledger.end("key", "slow", hasFailed);
  let guesses = 0;
  for (; guesses < 9 && (await begin("guess")) === "granted"; guesses++)
    await ledger.end("key", "guess", true);
  expect(guesses).toBe(guessesLeft);
  clock.time = 1999;
  expect(await ledger.blockedFor("key")).toBe(1);
  clock.time = 2000;
  expect(await begin("next")).toBe("granted");
});

test("a check that one ledger refuses holds no place in the others", async () => {
  const [own, shared] = [setUp(1), setUp(1)];
  await shared.begin("elsewhere");
  expect(await allOf([own.ledger, shared.ledger]).begin("key", "a")).toEqual({ outcome: "crowded" });
  expect(await own.begin("b")).toBe("granted");
});
