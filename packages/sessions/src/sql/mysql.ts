// The table of scs's mysqlstore, in MySQL or MariaDB.
import { checkOptions, toHex, typeName } from "@tokenport/core-crypto";
import { borrowing, type Connection } from "./pool.js";
import { type SqlSessionStore, sqlStore } from "./store.js";
import {
  dataOf,
  missingTable,
  PAGE,
  quoteTable,
  type Row,
  type SqlSessionStoreOptions,
  type Table,
} from "./table.js";

export interface MysqlPromisePool {
  getConnection(): Promise<{
    readonly threadId: number;
    execute(sql: string, values: string[]): Promise<[unknown, unknown]>;
    release(): void;
    destroy(): void;
  }>;
}

/** A pool of mysql2, from `mysql2/promise` or with callbacks. */
export type MysqlPool = MysqlPromisePool | { promise(): MysqlPromisePool };

export interface MysqlSessionStoreOptions extends SqlSessionStoreOptions {
  /** The `time_zone` that Go's connection string sets, if it sets one, such as `"+00:00"`. Default: the server's. */
  goTimeZone?: string | undefined;
}

type Execute = (sql: string, ...values: string[]) => Promise<unknown>;

const COLUMNS =
  "token CHAR(43) PRIMARY KEY, data BLOB NOT NULL, expiry TIMESTAMP(6) NOT NULL, INDEX (expiry)";

/** The usual collations ignore case, where a token does not. The first test is the one that can use the index. */
const IS_KEY = "token = ? AND CONVERT(token USING utf8mb4) COLLATE utf8mb4_bin = ?";

const codeOf = (error: unknown): unknown => (error as { code?: unknown }).code;

/** Gives the zone of Go's connections, in SQL. */
function readGoZone(goTimeZone: unknown): string {
  if (goTimeZone === undefined) return "@@global.time_zone";
  if (typeof goTimeZone === "string" && /^[+-](0\d|1[0-2]):[0-5]\d$/.test(goTimeZone))
    return `'${goTimeZone}'`;
  throw new TypeError('goTimeZone must be an offset such as "+00:00"');
}

function scsTable(name: string, goZone: string, execute: Execute): Table {
  // Go writes a time in UTC, but MySQL takes it for a time in the zone of Go's connection, and converts it for
  // each connection that reads it. So we convert our times in the same way.
  const asGoWrites = (time: string): string => `CONVERT_TZ(${time}, ${goZone}, @@session.time_zone)`;
  const now = asGoWrites("UTC_TIMESTAMP(6)");
  const later = asGoWrites("UTC_TIMESTAMP(6) + INTERVAL ? MICROSECOND");
  const rows = (...call: Parameters<Execute>) => execute(...call) as Promise<Row[]>;
  const changed = async (...call: Parameters<Execute>) =>
    ((await execute(...call)) as { affectedRows: number }).affectedRows;
  // Bytes travel as hex, which no character set of the connection can alter.
  const contents = (data: Uint8Array, ttl: number): string[] => [toHex(data), `${ttl * 1000}`];

  const insert = `INSERT INTO ${name} (token, data, expiry) VALUES (?, UNHEX(?), ${later})`;
  const upsert = `${insert} ON DUPLICATE KEY UPDATE data = VALUES(data), expiry = VALUES(expiry)`;
  const update = `UPDATE ${name} SET data = UNHEX(?), expiry = ${later} WHERE ${IS_KEY}`;
  const takeOver = `${update} AND expiry <= ${now}`;
  const replace = `${update} AND data = UNHEX(?) AND expiry > ${now}`;
  const select = `SELECT data FROM ${name} WHERE ${IS_KEY} AND expiry > ${now}`;
  const page = `SELECT token AS \`key\`, data FROM ${name}
    WHERE token > ? AND expiry > ${now} ORDER BY token LIMIT ${PAGE}`;

  async function add(key: string, data: Uint8Array, ttl: number): Promise<boolean> {
    try {
      if ((await changed(takeOver, ...contents(data, ttl), key, key)) === 0)
        await execute(insert, key, ...contents(data, ttl));
      return true;
    } catch (error) {
      // Inserts of a key that was just deleted can deadlock. The server then lets one of them go on.
      if (codeOf(error) === "ER_LOCK_DEADLOCK") return add(key, data, ttl);
      if (codeOf(error) === "ER_DUP_ENTRY") return false;
      throw error;
    }
  }

  return {
    get: async (key) => dataOf(await rows(select, key, key)),
    create: (key, data, ttl) => execute(upsert, key, ...contents(data, ttl)),
    add,
    replace: async (key, old, data, ttl) =>
      (await changed(replace, ...contents(data, ttl), key, key, toHex(old))) > 0,
    delete: (key) => execute(`DELETE FROM ${name} WHERE ${IS_KEY}`, key, key),
    deleteExpired: () => changed(`DELETE FROM ${name} WHERE expiry <= ${now}`),
    // With a binary collation, mysql2 gives the token as a Buffer.
    page: async (after = "") =>
      (await rows(page, after)).map(({ key, data }) => ({ key: `${key}`, data, position: `${key}` })),
  };
}

function promisePoolOf(pool: MysqlPool): MysqlPromisePool {
  const { getConnection, execute, promise } = (pool ?? {}) as Record<string, unknown>;
  if (typeof getConnection !== "function" || typeof execute !== "function") {
    const given = typeof execute === "function" ? "a single connection" : typeName(pool);
    throw new TypeError(`mysqlSessionStore needs a pool of mysql2, not ${given}`);
  }
  return typeof promise === "function" ? promise.call(pool) : (pool as MysqlPromisePool);
}

/**
 * Keeps sessions in MySQL or MariaDB, in the table of scs's `mysqlstore`. Closing the pool is left to you.
 * @example const store = mysqlSessionStore(mysql.createPool(process.env.DATABASE_URL));
 */
export function mysqlSessionStore(pool: MysqlPool, options: MysqlSessionStoreOptions = {}): SqlSessionStore {
  const connections = promisePoolOf(pool);
  checkOptions("mysqlSessionStore", options, ["table", "goTimeZone"]);
  const { table = "sessions", goTimeZone } = options;
  const name = quoteTable(table, "`");
  const goZone = readGoZone(goTimeZone);

  function explain(error: unknown): never {
    throw codeOf(error) === "ER_NO_SUCH_TABLE"
      ? missingTable(name, `CREATE TABLE ${name} (${COLUMNS})`, error)
      : error;
  }

  async function connect(): Promise<Connection> {
    const connection = await connections.getConnection();
    // `execute` sends parameters apart from the statement, where `query` would paste them into it.
    const execute: Execute = (sql, ...values) =>
      connection.execute(sql, values).then(([result]) => result, explain);
    return {
      table: scsTable(name, goZone, execute),
      id: connection.threadId,
      async cancel(id) {
        // After a failover the number may be another client's, so that one must also be using our table.
        const stuck = "SELECT id FROM information_schema.processlist WHERE id = ? AND INSTR(info, ?) > 0";
        if (((await execute(stuck, `${id}`, name)) as unknown[]).length > 0) await execute("KILL ?", `${id}`);
      },
      release: () => connection.release(),
      destroy: () => connection.destroy(),
    };
  }

  return sqlStore(borrowing(connect));
}
