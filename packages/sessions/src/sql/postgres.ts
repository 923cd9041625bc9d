import { checkOptions, readChoice, typeName } from "@tokenport/core-crypto";
import { StoreError } from "@tokenport/core-crypto/store";
import { borrowing, type Connection } from "./pool.js";
import { POSTGRES_LAYOUTS } from "./postgres-tables.js";
import { type SqlSessionStore, sqlStore } from "./store.js";
import { missingTable, quoteTable, type SqlSessionStoreOptions } from "./table.js";

/** A `Pool` of pg. */
export interface PostgresPool {
  readonly totalCount: number;
  connect(): Promise<{
    query(sql: string, values?: unknown[]): Promise<{ rows: unknown[]; rowCount: number | null }>;
    release(destroy?: boolean): void;
    on(event: "error", listener: () => void): unknown;
    off(event: "error", listener: () => void): unknown;
  }>;
}

export interface PostgresSessionStoreOptions extends SqlSessionStoreOptions {
  /** Which Go store made the table. Gin's postgres store is `"pgstore"`, and its gorm store `"gormstore"`. Default `"scs"`. */
  layout?: "scs" | "pgstore" | "gormstore" | undefined;
}

const UNDEFINED_TABLE = "42P01";
const UNDEFINED_COLUMN = "42703";

/** After a failover the number may be another client's, so that one must also be using our table. */
const CANCEL = `SELECT pg_cancel_backend(pid) FROM pg_stat_activity
  WHERE pid = $1 AND state = 'active' AND strpos(query, $2) > 0`;

/** A lost connection rejects its query, and also emits an event that would end the process if no one listened. */
const ignore = (): void => {};

/**
 * Keeps sessions in PostgreSQL, in the table of scs, pgstore or gormstore. Closing the pool is left to you.
 * @example const store = postgresSessionStore(new pg.Pool({ connectionTimeoutMillis: 5000 }), { layout: "gormstore" });
 */
export function postgresSessionStore(
  pool: PostgresPool,
  options: PostgresSessionStoreOptions = {},
): SqlSessionStore {
  if (typeof pool?.connect !== "function" || typeof pool.totalCount !== "number") {
    const given = typeof pool?.connect === "function" ? "a single Client" : typeName(pool);
    throw new TypeError(`postgresSessionStore needs a Pool of pg, not ${given}`);
  }
  checkOptions("postgresSessionStore", options, ["layout", "table"]);
  const { layout: layoutName = "scs" } = options;
  const layout = readChoice("layout", layoutName, POSTGRES_LAYOUTS);
  const { table = layout.defaultTable } = options;
  const name = quoteTable(table, '"');
  const creation = `CREATE TABLE ${name} (${layout.columns}); CREATE INDEX ON ${name} (${layout.indexed})`;

  function explain(cause: { code?: unknown }): never {
    if (cause.code === UNDEFINED_TABLE) throw missingTable(name, creation, cause);
    if (cause.code !== UNDEFINED_COLUMN) throw cause;
    const advice = "Set the option layout to the store that Go uses: scs, pgstore or gormstore";
    throw new StoreError(`the table ${name} lacks a column of ${layoutName}'s. ${advice}`, { cause });
  }

  async function connect(): Promise<Connection> {
    const client = await pool.connect();
    client.on("error", ignore);
    return {
      table: layout.table(name, (sql, values) => client.query(sql, values).catch(explain)),
      id: (client as { processID?: number }).processID,
      cancel: (id) => client.query(CANCEL, [id, name]),
      release() {
        client.off("error", ignore);
        client.release();
      },
      destroy: () => client.release(true),
    };
  }

  return sqlStore(borrowing(connect), layout.serializer);
}
