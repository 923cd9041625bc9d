// Borrows connections from the user's pool, so that neither a silent connection nor a locked row can use the pool up.
import { type Awaitable, Deadline, readTimeout, StoreError } from "@tokenport/core-crypto/store";
import type { WithTable } from "./store.js";
import type { Table } from "./table.js";

export interface Connection {
  table: Table;
  /** The server's number for this connection. */
  id: unknown;
  /** Stops the statement that another connection is running on the table, if it still is. */
  cancel(id: unknown): Promise<unknown>;
  release(): void;
  /** Closes the connection, so that the pool opens a new one in its place. */
  destroy(): void;
}

/** A pool cannot be told to forget a request for a connection, so we limit how many we leave in its queue. */
const MOST_ABANDONED = 256;

const deadlineIn = (ms: number): Deadline => new Deadline("the session store", readTimeout(`${ms}ms`));
const ignore = (): void => {};

export function borrowing(connect: () => Promise<Connection>): WithTable {
  let abandoned = 0;
  const lastWrites = new Map<string, Promise<void>>();

  async function borrow(deadline: Deadline): Promise<Connection> {
    if (abandoned >= MOST_ABANDONED) throw new StoreError("the session store's pool gives no connections");
    let connecting: Promise<Connection> | undefined;
    try {
      return await deadline.ask(() => {
        connecting = connect();
        return connecting;
      });
    } catch (error) {
      if (connecting) abandon(connecting);
      throw error;
    }
  }

  function abandon(connecting: Promise<Connection>): void {
    abandoned++;
    connecting.then((connection) => connection.release(), ignore).finally(() => abandoned--);
  }

  /**
   * A query gets the whole timeout, however long it waited for its connection. Otherwise a pool that is
   * only busy would have every connection closed just after it was handed out.
   */
  async function query<T>(connection: Connection, work: () => Awaitable<T>, timeout: number): Promise<T> {
    try {
      const answer = await deadlineIn(timeout).ask(work);
      connection.release();
      return answer;
    } catch (error) {
      connection.destroy();
      throw error;
    }
  }

  /** A server that waits for a lock does not notice that its client has gone, and would run out of connections. */
  async function cancel(id: unknown, timeout: number): Promise<void> {
    const other = await connect();
    await query(other, () => other.cancel(id), timeout);
  }

  async function run<T>(work: (table: Table) => Awaitable<T>, timeout: number, turn?: Promise<void>) {
    const deadline = deadlineIn(timeout);
    if (turn) await deadline.ask(() => turn);
    const connection = await borrow(deadline);
    let isRunning = true;
    const running = Promise.resolve(work(connection.table)).finally(() => {
      isRunning = false;
    });
    try {
      return await query(connection, () => running, timeout);
    } catch (error) {
      if (isRunning) cancel(connection.id, timeout).catch(ignore);
      throw error;
    }
  }

  return (work, timeout, writtenKey) => {
    if (writtenKey === undefined) return run(work, timeout);
    // The writes to one row take turns, so a row that someone has locked holds up one connection at most.
    const turn = lastWrites.get(writtenKey);
    const writing = run(work, timeout, turn);
    const done: Promise<void> = Promise.allSettled([turn, writing]).then(() => {
      if (lastWrites.get(writtenKey) === done) lastWrites.delete(writtenKey);
    });
    lastWrites.set(writtenKey, done);
    return writing;
  };
}
