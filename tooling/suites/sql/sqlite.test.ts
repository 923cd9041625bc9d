import Database from "better-sqlite3";
import { describe, expect, onTestFinished, test } from "vitest";
import { sqliteSessionStore } from "../../../packages/sessions/src/sql.js";
import { folderWith, root, succeed } from "../../support/processes.js";
import { NODE_VERSIONS, nodeOf } from "../runtimes/engines.js";
import { testStore } from "./shared.js";

const file = `${folderWith()}/app.db`;

function connect() {
  const database = new Database(file);
  database.pragma("synchronous = OFF");
  onTestFinished(() => database.close());
  return database;
}

function sql(text) {
  const statement = connect().prepare(text);
  return statement.reader ? statement.pluck().get() : statement.run();
}

describe("better-sqlite3", () => {
  testStore({ open: (options) => sqliteSessionStore(connect(), options), sql, quote: '"' });
});

const WITH_NODE_SQLITE = `
import { DatabaseSync } from "node:sqlite";
import { createScsSessions } from "@tokenport/sessions";
import { sqliteSessionStore } from "@tokenport/sessions/sql";
import { checkSessionStore } from "@tokenport/sessions/testing";

const database = new DatabaseSync(":memory:");
const store = sqliteSessionStore(database);
const sessions = createScsSessions({ store });
await sessions.sign({}).catch(({ message }) => database.exec(/CREATE TABLE .*/.exec(message)[0]));
const token = await sessions.update(await sessions.sign({ user: "alice" }), { n: 1 });
console.log((await sessions.verify(token)).payload.n, await sessions.revokeWhere(() => true));
await checkSessionStore(store);
console.log(await store.deleteExpired() > 0);
`;

// It came in Node 22.5, behind a flag that later versions still take.
const versions = NODE_VERSIONS.filter(
  (version) => Number.parseFloat(version) >= 22.5 || /^22\.\d\d/.test(version),
);

test.concurrent.each(versions)("node:sqlite of Node %s passes the check", async (version) => {
  const flags = ["--experimental-sqlite", "--input-type=module", "--eval", WITH_NODE_SQLITE];
  const env = { ...process.env, FORCE_COLOR: "0" };
  expect(await succeed(nodeOf(version), flags, { cwd: `${root}tooling`, env })).toBe("1 1\ntrue\n");
});
