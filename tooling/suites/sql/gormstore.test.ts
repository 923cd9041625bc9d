// gormstore and Gin's gorm store, live on the same PostgreSQL as we are, in the table that Go makes.
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { postgresSessionStore } from "../../../packages/sessions/src/sql.js";
import { checkSessionStore } from "../../../packages/sessions/src/testing.js";
import { idOf, keys, startGoApp, testBesideGo } from "../../../packages/sessions/test/go/app.js";
import { gorilla } from "../../../packages/sessions/test/setups.js";
import { startPostgres } from "../../support/databases.js";

let [server, app, pool, store] = [];

beforeAll(async () => {
  server = await startPostgres({ timezone: "America/New_York" });
  app = await startGoApp(server.url);
  pool = new pg.Pool({ connectionString: server.url });
  store = postgresSessionStore(pool, { layout: "gormstore" });
}, 900_000);

afterAll(async () => {
  await Promise.all([pool?.end(), app?.stop()]);
  await server?.stop();
});

const secondsLeft = (id) =>
  server.sql(`SELECT extract(epoch FROM expires_at - now()) FROM sessions WHERE id = '${id}'`);

describe.each(["gormstore", "gin"])("%s", (name) => {
  testBesideGo({
    go: (action, token) => app.visit(`/${name}/${action}`, token),
    store: () => store,
    secondsLeft,
  });
});

test("Go's own table passes the check", async () => {
  await checkSessionStore(store, { keyFromGo: idOf((await app.visit("/gormstore/login")).token) });
});

test("Go reads a session that we renewed after its record's signature had grown too old", async () => {
  const days = (count) => gorilla({ keys, store, timeout: "1m", now: () => Date.now() + count * 86_400_000 });
  const old = await days(-40).sign({ user: "alice" });
  const { token } = await days(-20).traits.records.extend(old);
  expect((await app.visit("/gormstore/read", token)).fields).toEqual({ user: "string alice" });
});
