export type { Awaitable } from "@tokenport/core-crypto/store";
export {
  type MysqlPool,
  type MysqlPromisePool,
  type MysqlSessionStoreOptions,
  mysqlSessionStore,
} from "./sql/mysql.js";
export { type PostgresPool, type PostgresSessionStoreOptions, postgresSessionStore } from "./sql/postgres.js";
export { type SqliteDatabase, sqliteSessionStore } from "./sql/sqlite.js";
export type { SqlSessionStore } from "./sql/store.js";
export type { SqlSessionStoreOptions } from "./sql/table.js";
export type { SessionStore, StoredRecord, StoreTraits } from "./store.js";
