// How the time and the memory of `revokeWhere` grow with the number of sessions, in Redis and in PostgreSQL.
import { createScsSessions, type SessionStore, type StoredSessions } from "@tokenport/sessions";
import { redisSessionStore } from "@tokenport/sessions/redis";
import { postgresSessionStore } from "@tokenport/sessions/sql";
import pg from "pg";
import { createClient } from "redis";
import { startPostgres } from "../support/databases.js";
import { removeFolders } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { retainedBytes } from "./growth.js";
import { median } from "./statistics.js";
import { type Findings, figure, table } from "./table.js";

const SIZES = [10_000, 100_000];
const USERS = 100;
const ROUNDS = 5;
const SIGNS_AT_ONCE = 50;

interface Cost {
  seconds: number;
  megabytes: number;
}

async function fill(
  sessions: StoredSessions,
  count: number,
  userOf: (index: number) => number,
): Promise<void> {
  for (let start = 0; start < count; start += SIGNS_AT_ONCE) {
    const users = Array.from({ length: SIGNS_AT_ONCE }, (_, i) => userOf(start + i));
    await Promise.all(users.map((userID) => sessions.sign({ userID, theme: "dark", csrf: "x".repeat(32) })));
  }
}

/** Ends one user's sessions, and then puts as many back. Gives the seconds that ending them took. */
async function logOut(sessions: StoredSessions, size: number, look?: () => Promise<void>): Promise<number> {
  let seen = 0;
  const start = performance.now();
  const count = await sessions.revokeWhere(({ userID }) =>
    look && ++seen % (size / 10) === 0 ? look().then(() => userID === 7) : userID === 7,
  );
  const seconds = (performance.now() - start) / 1000;
  if (count !== size / USERS) throw new Error(`revokeWhere ended ${count} sessions of ${size}`);
  await fill(sessions, count, () => 7);
  return seconds;
}

async function costsOn(store: SessionStore): Promise<Cost[]> {
  const sessions = createScsSessions({ store, timeout: "1m" });
  const costs: Cost[] = [];
  for (const [step, size] of SIZES.entries()) {
    await fill(sessions, size - (SIZES[step - 1] ?? 0), (index) => index % USERS);
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await logOut(sessions, size));
    // Memory has a run of its own, which stops ten times to collect the garbage.
    const before = await retainedBytes();
    let most = before;
    await logOut(sessions, size, async () => {
      most = Math.max(most, await retainedBytes());
    });
    costs.push({ seconds: median(times), megabytes: (most - before) / 1e6 });
  }
  return costs;
}

async function onRedis(): Promise<Cost[]> {
  const redis = await startRedis();
  const client = createClient({ url: redis.url });
  try {
    return await costsOn(redisSessionStore(await client.connect()));
  } finally {
    client.destroy();
    await redis.kill();
    removeFolders();
  }
}

async function onPostgres(): Promise<Cost[]> {
  const postgres = await startPostgres();
  // The server may stop before the last connection has closed.
  const pool = new pg.Pool({ connectionString: postgres.url }).on("error", () => {});
  try {
    await pool.query(
      "CREATE TABLE sessions (token TEXT PRIMARY KEY, data BYTEA NOT NULL, expiry TIMESTAMPTZ NOT NULL)",
    );
    return await costsOn(postgresSessionStore(pool));
  } finally {
    await pool.end();
    await postgres.stop();
    removeFolders();
  }
}

/** Needs `redis-server` and PostgreSQL. */
export async function revokeWhere(): Promise<Findings> {
  const stores = Object.entries({ Redis: await onRedis(), PostgreSQL: await onPostgres() });
  const header = SIZES.flatMap((size) => [`${size.toLocaleString("en")} sessions, seconds`, "MB"]);
  const rows = stores.map(([name, costs]) => [
    name,
    ...costs.flatMap(({ seconds, megabytes }) => [figure(seconds), figure(megabytes)]),
  ]);
  const targets = stores.flatMap(([name, costs]) => {
    const [few, many] = costs as [Cost, Cost];
    const what = `revokeWhere on ${name} with ten times the sessions`;
    return [
      { what: `the time of ${what}`, value: many.seconds / few.seconds, atMost: 12 },
      { what: `MB more for ${what}`, value: many.megabytes - few.megabytes, atMost: 1 },
    ];
  });
  return { tables: { "revoke-where": table(["scs's sessions in", ...header], rows) }, targets };
}
