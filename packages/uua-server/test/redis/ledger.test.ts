import { pino } from "pino";
import { expect, test } from "vitest";
import { readRedisUrl } from "../../src/config/redis-url.js";
import { redisLedger } from "../../src/limit/redis-ledger.js";
import { redisWithPassword } from "./helpers.js";

const FAILURES = "uua:failed-logins:key";
const CHECKS = `uua:failed-logins:checks:{${FAILURES}}`;

async function setUp() {
  const { port, command } = await redisWithPassword();
  const url = `redis://:hunter2@127.0.0.1:${port}?commandTimeout=60000`;
  const address = readRedisUrl({ value: url, origin: "URL" }, []);
  const ledger = redisLedger({ limit: 2, windowMs: 900_000 }, address, pino({ enabled: false }));
  const begin = async (id) => (await ledger.begin("key", id)).outcome;
  async function guessesLeft() {
    let count = 0;
    for (; count < 9 && (await begin("guess")) === "granted"; count++) await ledger.end("key", "guess", true);
    return count;
  }
  return { ledger, begin, guessesLeft, redis: command };
}

test("a check in progress holds a place until it ends, or its lease does", async () => {
  const { ledger, begin, redis } = await setUp();
  expect([await begin("a"), await begin("b"), await begin("c")]).toEqual(["granted", "granted", "crowded"]);
  expect(await ledger.blockedFor("key")).toBe(0);
  expect(Number(await redis("PTTL", CHECKS))).toBeGreaterThan(0);
  await redis("ZINCRBY", CHECKS, -30_000, "a");
  expect(await begin("c")).toBe("granted");
  await Promise.all(["b", "c"].map((id) => ledger.end("key", id, false)));
  expect(await redis("DBSIZE")).toBe("0");
});

test.each([
  ["succeeds", false, 2],
  ["fails", true, 1],
])("a check that outlasts its window and %s earns no extra guess", async (_how, hasFailed, count) => {
  const { ledger, begin, guessesLeft, redis } = await setUp();
  await begin("early");
  await ledger.end("key", "early", true);
  await begin("slow");
  expect(await redis("PEXPIRE", FAILURES, 0)).toBe("1");
  await ledger.end("key", "slow", hasFailed);
  expect(await guessesLeft()).toBe(count);
  expect(await ledger.blockedFor("key")).toSatisfy((ms) => ms > 0 && ms <= 900_000);
});

test.each([
  [[1, "EX", 900], 1],
  [[-3, "EX", 900], 2],
  [[5], 2],
])("a count that another release left as %j allows %i guesses, and ends", async (stored, count) => {
  const { guessesLeft, redis } = await setUp();
  await redis("SET", FAILURES, ...stored);
  expect(await guessesLeft()).toBe(count);
  expect(Number(await redis("PTTL", FAILURES))).toBeGreaterThan(0);
});
