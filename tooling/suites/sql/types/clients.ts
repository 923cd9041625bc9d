// Each client's own types must fit ours.
import { DatabaseSync } from "node:sqlite";
import { createGorillaSessions, createScsSessions, type SessionStore } from "@tokenport/sessions";
import { mysqlSessionStore, postgresSessionStore, sqliteSessionStore } from "@tokenport/sessions/sql";
import Database from "better-sqlite3";
import callbacks from "mysql2";
import mysql from "mysql2/promise";
import pg from "pg";

export const stores: SessionStore[] = [
  postgresSessionStore(new pg.Pool()),
  mysqlSessionStore(mysql.createPool({})),
  mysqlSessionStore(callbacks.createPool({})),
  sqliteSessionStore(new Database()),
  sqliteSessionStore(new DatabaseSync(":memory:")),
];

const store = postgresSessionStore(new pg.Pool(), { layout: "gormstore", table: "logins" });
export const counts: Promise<number>[] = [
  store.deleteExpired(),
  createGorillaSessions({ keys: [], name: "session", store }).revokeWhere((values) => values.userID === 7),
];
export const token: Promise<string> = createScsSessions({ store }).sign({ userID: 7 }, { ttl: "720h" });

// @ts-expect-error A single client is no pool.
postgresSessionStore(new pg.Client());
// @ts-expect-error A single connection is no pool.
mysqlSessionStore(await mysql.createConnection({}));
// @ts-expect-error Only PostgreSQL has gorilla's layouts.
sqliteSessionStore(new Database(), { layout: "gormstore" });
