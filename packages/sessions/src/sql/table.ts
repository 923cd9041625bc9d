// What the three databases have in common: a table's name, and what can be asked of the table.
import { type Awaitable, StoreError } from "@tokenport/core-crypto/store";

export interface SqlSessionStoreOptions {
  /** The table, or `schema.table`, spelt as the database has it. Default: the one that Go's store uses. */
  table?: string | undefined;
}

export interface Row {
  key: string;
  data: Uint8Array;
  /** Where the row stands in the order of pages. */
  position: string;
}

/** A table's statements, on one connection. They mean what the methods of a `SessionStore` do. */
export interface Table {
  get(key: string): Awaitable<Uint8Array | null>;
  create(key: string, data: Uint8Array, ttl: number): Awaitable<unknown>;
  add(key: string, data: Uint8Array, ttl: number): Awaitable<boolean>;
  replace(key: string, old: Uint8Array, data: Uint8Array, ttl: number): Awaitable<boolean>;
  delete(key: string): Awaitable<unknown>;
  deleteExpired(): Awaitable<number>;
  /** Gives up to `PAGE` rows that Go would load, from the start or after a position. */
  page(after: string | undefined): Awaitable<Row[]>;
}

export const PAGE = 500;

/** PostgreSQL would silently cut a name of more than 63 characters. */
const NAME = /^[\w-]{1,63}(\.[\w-]{1,63})?$/;

/** A name is the one thing that cannot be a parameter, so it may hold nothing that could end its quotes. */
export function quoteTable(name: unknown, quote: '"' | "`"): string {
  if (typeof name !== "string" || !NAME.test(name))
    throw new TypeError('table must be a name of letters, digits, "_" and "-", or two joined by a dot');
  return quote + name.replace(".", `${quote}.${quote}`) + quote;
}

export function missingTable(table: string, statements: string, cause: unknown): StoreError {
  return new StoreError(
    `the database has no table ${table}. If Go uses another, name it in the option table. Otherwise run: ${statements}`,
    { cause },
  );
}

/** Only the lack of a row means absent. A row in a shape that we do not know must not log its user out. */
export function dataOf([row]: unknown[]): Uint8Array | null {
  return row === undefined ? null : (row as Row).data;
}
