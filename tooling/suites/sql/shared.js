// What the tests of the three databases share.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { StoreError } from "../../../packages/sessions/src/index.js";
import { checkSessionStore } from "../../../packages/sessions/src/testing.js";
import { outcome, scs } from "../../../packages/sessions/test/setups.js";

export const alice = { user: "alice" };
export const A = Uint8Array.of(1);
export const MINUTE = 60_000;

export const eventually = (check) => vi.waitFor(check, { timeout: MINUTE, interval: 20 });

let tables = 0;

/** Gives a new table, made by the statement that the store's own error shows. */
export async function newTable(open, sql, table = `Table-${++tables}`) {
  const error = await (async () => open({ table }).get("key"))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StoreError);
  await sql(/CREATE TABLE .*/.exec(error.message)[0]);
  return table;
}

/** `open(options)` gives a store on connections of its own, and `sql` runs a statement beside it. */
export function testStore({ open, sql, quote, create = scs }) {
  async function scene() {
    const table = await newTable(open, sql);
    const count = async () => Number(await sql(`SELECT count(*) FROM ${quote}${table}${quote}`));
    const store = open({ table });
    return { table, count, store, sessions: create({ store, timeout: "1m" }) };
  }

  test("passes the check", async () => checkSessionStore((await scene()).store));

  // One store makes its own writes to a row take turns, so only several stores can race.
  test("of many stores that add or replace one key at once, one wins", async () => {
    const { table, count } = await scene();
    const rivals = Array.from({ length: 8 }, () => open({ table }));
    const winners = async (write) => (await Promise.all(rivals.map(write))).filter(Boolean).length;
    for (let round = 0; round < 10; round++) {
      expect(await winners((store) => store.add("key", A, MINUTE))).toBe(1);
      expect(await winners((store, i) => store.replace("key", A, Uint8Array.of(i, i), MINUTE))).toBe(1);
      expect(await count()).toBe(1);
      // The next round finds either no row or an expired one.
      await (round % 2 ? rivals[0].delete("key") : rivals[0].create("key", A, 1));
      await eventually(async () => expect(await rivals[0].get("key")).toBeNull());
    }
  });

  test("two processes lose none of each other's updates, with no option but the store", async () => {
    const { table, sessions } = await scene();
    const pair = [sessions, create({ store: open({ table }), timeout: "1m" })];
    const token = await sessions.sign(alice);
    const changes = Array.from({ length: 20 }, (_, i) => ({ [`field${i}`]: i }));
    await Promise.all(changes.map((change, i) => pair[i % 2].update(token, change)));
    expect(await outcome(sessions, token)).toEqual(Object.assign({}, alice, ...changes));
    expect(await sessions.revokeWhere(({ user }) => user === "alice")).toBe(1);
    expect(await outcome(sessions, token)).toBe("revoked");
  });

  test("a key stays a value, whatever it holds", async () => {
    const { store, count } = await scene();
    await store.create("other", A, MINUTE);
    for (const key of ["' OR ''='", "\\' OR 1=1 #", '"; --', "é?$1", "%", "\\x41"]) {
      expect(await store.get(key)).toBeNull();
      await store.create(key, A, MINUTE);
      for await (const page of store.scanRecords(key)) expect(page.map((row) => row.key)).toEqual([key]);
      await store.delete(key);
      expect(await count()).toBe(1);
    }
  });

  test("deleteExpired deletes the expired rows and no other", async () => {
    const { store, count } = await scene();
    for (const [key, ttl] of Object.entries({ live: 10 * MINUTE, first: 1, second: 1 }))
      await store.create(key, A, ttl);
    await eventually(async () => expect(await store.get("second")).toBeNull());
    expect([await store.deleteExpired(), await count(), [...(await store.get("live"))]]).toEqual([2, 1, [1]]);
  });

  test("a life is counted on the database's clock, though ours is behind", async () => {
    const { store } = await scene();
    const trueNow = Date.now;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => trueNow() - 30 * MINUTE);
    onTestFinished(() => clock.mockRestore());
    const sessions = create({ store, timeout: "1m", [create === scs ? "idleTimeout" : "recordTtl"]: "20m" });
    expect(await outcome(sessions, await sessions.update(await sessions.sign(alice), {}))).toEqual(alice);
  });
}

/** Stands before a server. `silence` makes the connections that it has drop all data, as a firewall would. */
export async function startProxy(port) {
  const sockets = new Set();
  const silence = () => {
    for (const socket of sockets) socket.unpipe().resume();
  };
  const proxy = { silence, silencesNew: false };
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(port, "127.0.0.1");
    for (const socket of [client, upstream]) sockets.add(socket.on("error", () => {}));
    if (!proxy.silencesNew) client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(proxy, { port: server.address().port });
}

export async function expectAllToFail(sessions, token) {
  const calls = [
    sessions.sign(alice),
    sessions.tryVerify(token),
    sessions.update(token, {}),
    sessions.revoke("A".repeat(43)),
    sessions.revokeWhere(() => false),
  ];
  for (const { reason } of await Promise.allSettled(calls)) expect(reason).toBeInstanceOf(StoreError);
}

/**
 * `open(options, { port, size })` gives a store on a pool of that size. `lock(statement)` runs a statement in a
 * transaction that stays open, and `waiting()` counts the server's connections that wait for a lock.
 */
export function testPool({ open, sql, quote, port, lock, lockTable, waiting }) {
  async function scene(connection) {
    const table = await newTable(open, sql);
    const store = open({ table }, connection);
    const [hasty, patient] = ["500ms", "1m"].map((timeout) => scs({ store, timeout }));
    // Signed at once, so that the pool opens all its connections.
    const tokens = await Promise.all(Array.from({ length: 8 }, () => patient.sign(alice)));
    return { name: quote + table + quote, hasty, patient, tokens };
  }

  test("a pool whose connections go silent recovers, and nobody is logged out", async () => {
    const proxy = await startProxy(port());
    const { hasty, tokens } = await scene({ port: proxy.port, size: 5 });
    proxy.silence();
    await expectAllToFail(hasty, tokens[0]);
    await eventually(async () => expect(await outcome(hasty, tokens[0])).toEqual(alice));
  });

  test("a locked row fails its own user's writes, and other users are served", async () => {
    const { name, hasty, patient, tokens } = await scene({ size: 3 });
    const [locked, other] = tokens;
    const unlock = await lock(`SELECT 1 FROM ${name} WHERE token = '${locked}' FOR UPDATE`);
    await expect(hasty.revoke(locked)).rejects.toThrow(/did not answer/);
    await eventually(async () => expect(await waiting()).toBe(0));
    expect(await outcome(patient, locked)).toEqual(alice);

    const logouts = Promise.all(Array.from({ length: 20 }, () => patient.revoke(locked)));
    await eventually(async () => expect(await waiting()).toBe(1));
    expect(await outcome(patient, await patient.update(other, { n: 1 }))).toEqual({ ...alice, n: 1 });
    await unlock();
    await logouts;
    expect(await outcome(patient, locked)).toBe("revoked");
  });

  test("a locked table does not leave the server with connections that were given up", async () => {
    const { name, hasty, patient, tokens } = await scene({ size: 3 });
    const unlock = await lock(lockTable(name));
    for (let round = 0; round < 2; round++) await expectAllToFail(hasty, tokens[0]);
    await eventually(async () => expect(await waiting()).toBe(0));
    await unlock();
    expect(await outcome(patient, tokens[0])).toEqual(alice);
  });
}
