// The tables that three Go stores keep in PostgreSQL. Every time is the database's own `now()`.
import { fromBytes } from "@tokenport/core-crypto";
import { dataOf, PAGE, type Row, type Table } from "./table.js";

export type Query = (
  sql: string,
  values?: unknown[],
) => Promise<{ rows: unknown[]; rowCount: number | null }>;

export interface PostgresLayout {
  defaultTable: string;
  columns: string;
  /** The column that needs an index beside the primary key. */
  indexed: string;
  serializer?: "securecookie";
  table(name: string, query: Query): Table;
}

/** In each statement that writes, $1 is the key, $2 the data and $3 the ttl. */
const END = "now() + $3 * interval '1 millisecond'";

const changed = async (result: ReturnType<Query>): Promise<number> => (await result).rowCount ?? 0;

const scs: PostgresLayout = {
  defaultTable: "sessions",
  columns: "token TEXT PRIMARY KEY, data BYTEA NOT NULL, expiry TIMESTAMPTZ NOT NULL",
  indexed: "expiry",
  table(name, query) {
    const upsert = `INSERT INTO ${name} AS held (token, data, expiry) VALUES ($1, $2, ${END})
      ON CONFLICT (token) DO UPDATE SET data = excluded.data, expiry = excluded.expiry`;
    const select = `SELECT data FROM ${name} WHERE token = $1 AND expiry > now()`;
    const update = `UPDATE ${name} SET data = $2, expiry = ${END}
      WHERE token = $1 AND data = $4 AND expiry > now()`;
    const page = `SELECT token AS key, data, token AS position FROM ${name}
      WHERE token > $1 AND expiry > now() ORDER BY token LIMIT ${PAGE}`;
    return {
      get: async (key) => dataOf((await query(select, [key])).rows),
      create: (key, data, ttl) => query(upsert, [key, data, ttl]),
      add: async (key, data, ttl) =>
        (await changed(query(`${upsert} WHERE held.expiry <= now()`, [key, data, ttl]))) > 0,
      replace: async (key, old, data, ttl) => (await changed(query(update, [key, data, ttl, old]))) > 0,
      delete: (key) => query(`DELETE FROM ${name} WHERE token = $1`, [key]),
      deleteExpired: () => changed(query(`DELETE FROM ${name} WHERE expiry <= now()`)),
      page: async (after = "") => (await query(page, [after])).rows as Row[],
    };
  },
};

// gormstore's data is text, which suits its tokens. So that any bytes fit, each is kept as one character. Text
// cannot hold a zero, so U+0100 stands for it, and each character is read back as its low byte.
const toText = (data: Uint8Array): string => fromBytes(data).replaceAll("\0", "\u0100");
const lowBytes = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));
const withBytes = (rows: unknown[]): Row[] =>
  (rows as Record<keyof Row, string>[]).map((row) => ({ ...row, data: lowBytes(row.data) }));

const gormstore: PostgresLayout = {
  defaultTable: "sessions",
  columns:
    "id TEXT PRIMARY KEY, data TEXT, created_at TIMESTAMPTZ, updated_at TIMESTAMPTZ, expires_at TIMESTAMPTZ",
  indexed: "expires_at",
  serializer: "securecookie",
  table(name, query) {
    const upsert = `INSERT INTO ${name} AS held (id, data, created_at, updated_at, expires_at)
      VALUES ($1, $2, now(), now(), ${END}) ON CONFLICT (id) DO UPDATE
      SET data = excluded.data, created_at = now(), updated_at = now(), expires_at = excluded.expires_at`;
    const select = `SELECT coalesce(data, '') AS data FROM ${name} WHERE id = $1 AND expires_at > now()`;
    const update = `UPDATE ${name} SET data = $2, updated_at = now(), expires_at = ${END}
      WHERE id = $1 AND data = $4 AND expires_at > now()`;
    const page = `SELECT id AS key, coalesce(data, '') AS data, id AS position FROM ${name}
      WHERE id > $1 AND expires_at > now() ORDER BY id LIMIT ${PAGE}`;
    return {
      get: async (key) => dataOf(withBytes((await query(select, [key])).rows)),
      create: (key, data, ttl) => query(upsert, [key, toText(data), ttl]),
      add: async (key, data, ttl) =>
        (await changed(query(`${upsert} WHERE held.expires_at <= now()`, [key, toText(data), ttl]))) > 0,
      replace: async (key, old, data, ttl) =>
        (await changed(query(update, [key, toText(data), ttl, toText(old)]))) > 0,
      delete: (key) => query(`DELETE FROM ${name} WHERE id = $1`, [key]),
      deleteExpired: () => changed(query(`DELETE FROM ${name} WHERE expires_at <= now()`)),
      page: async (after = "") => withBytes((await query(page, [after])).rows),
    };
  },
};

const utf8 = (key: string): Uint8Array => new TextEncoder().encode(key);

// pgstore's key is not unique: two Go requests with one cookie may each insert a row. Go then reads any of
// those rows and writes them all, so we write them all too.
const pgstore: PostgresLayout = {
  defaultTable: "http_sessions",
  columns:
    "id BIGSERIAL PRIMARY KEY, key BYTEA, data BYTEA, created_on TIMESTAMPTZ DEFAULT now(), modified_on TIMESTAMPTZ, expires_on TIMESTAMPTZ",
  indexed: "key",
  serializer: "securecookie",
  table(name, query) {
    const live = `FROM ${name} WHERE key = $1 AND expires_on > now()`;
    const insert = `WITH stale AS (DELETE FROM ${name} WHERE key = $1)
      INSERT INTO ${name} (key, data, created_on, modified_on, expires_on) VALUES ($1, $2, now(), now(), ${END})`;
    const select = `SELECT coalesce(data, '') AS data ${live} ORDER BY id LIMIT 1`;
    const update = `UPDATE ${name} SET data = $2, modified_on = now(), expires_on = ${END}
      WHERE key = $1 AND EXISTS (SELECT ${live} AND data = $4 ORDER BY id FOR UPDATE)`;
    // Go loads a row that has expired, so `revokeWhere` must see those too.
    const page = `SELECT key, coalesce(data, '') AS data, id::text AS position FROM ${name}
      WHERE id > $1 AND key IS NOT NULL ORDER BY id LIMIT ${PAGE}`;

    const get: Table["get"] = async (key) => dataOf((await query(select, [utf8(key)])).rows);
    const create: Table["create"] = (key, data, ttl) => query(insert, [utf8(key), data, ttl]);

    return {
      get,
      create,
      // No unique index keeps two writers apart, so a lock does. A failure closes the connection, which rolls back.
      async add(key, data, ttl) {
        await query("BEGIN ISOLATION LEVEL READ COMMITTED");
        await query("SELECT pg_advisory_xact_lock(hashtext('tokenport'), hashtext($1))", [key]);
        const isFree = (await get(key)) === null;
        if (isFree) await create(key, data, ttl);
        await query("COMMIT");
        return isFree;
      },
      replace: async (key, old, data, ttl) => (await changed(query(update, [utf8(key), data, ttl, old]))) > 0,
      delete: (key) => query(`DELETE FROM ${name} WHERE key = $1`, [utf8(key)]),
      deleteExpired: () => changed(query(`DELETE FROM ${name} WHERE expires_on <= now()`)),
      page: async (after = "0") =>
        ((await query(page, [after])).rows as Row[]).map((row) => ({ ...row, key: `${row.key}` })),
    };
  },
};

export const POSTGRES_LAYOUTS: Record<string, PostgresLayout> = { scs, pgstore, gormstore };
