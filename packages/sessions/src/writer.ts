// Writes records only over what was read, so that no other write is lost and no logout is undone.
import { isBytes, orThrow, type Rejected, rejected } from "@tokenport/core-crypto";
import { StoreError } from "@tokenport/core-crypto/store";
import type { Visit } from "./guarded.js";

export interface Write {
  data: Uint8Array;
  ttl: number;
}

/** Given a record's newest bytes, says what to write, if anything. It may be asked again, and may throw. */
export type Step<T> = (old: Uint8Array) => { write?: Write; outcome: T };

/** Steps that share one write, and then the outcome of each. */
interface Batch {
  steps: Step<unknown>[];
  hasBegun: boolean;
  outcomes: Promise<PromiseSettledResult<unknown>[]>;
}

/** Each attempt that fails means that another writer succeeded. This ends the loop if a store always says so. */
const MOST_ATTEMPTS = 1000;

/** What a record holds for the moment between its move to a new id and its deletion. No layout decodes it. */
const RETIRED = new Uint8Array(0);

export async function readRecord(store: Visit, key: string): Promise<Uint8Array | Rejected> {
  const data = await store.get(key);
  return data ?? rejected("revoked", "the store has no such session: it was deleted or has expired");
}

/** Calls `attempt` with a record's newest bytes until it gives a result. `known` saves the first read. */
async function untilWritten<T>(
  store: Visit,
  key: string,
  known: Uint8Array | undefined,
  attempt: (old: Uint8Array) => Promise<T | undefined>,
): Promise<T> {
  let lost = 0;
  const contention = (cause?: unknown): StoreError =>
    new StoreError(`too many changes to one session at once: the store refused to replace it ${lost} times`, {
      cause,
    });
  try {
    for (; lost < MOST_ATTEMPTS; lost++) {
      const result = await attempt((lost === 0 && known) || orThrow(await readRecord(store, key)));
      if (result !== undefined) return result;
    }
  } catch (error) {
    // The loss of the first attempt only shows that `known` was out of date.
    throw lost > 1 && error instanceof StoreError ? contention(error) : error;
  }
  throw contention();
}

function writeAll(store: Visit, key: string, steps: Step<unknown>[], known?: Uint8Array): Batch["outcomes"] {
  return untilWritten(store, key, known, async (old) => {
    let last: Write | undefined;
    const outcomes = await Promise.allSettled(
      steps.map(async (step) => {
        const { write, outcome } = step(last?.data ?? old);
        last = write ?? last;
        return outcome;
      }),
    );
    return !last || (await store.replace(key, old, last.data, last.ttl)) ? outcomes : undefined;
  });
}

/**
 * Gives a function that changes a record. Changes that come while that record is being written wait, and then share
 * one write. If each made its own attempts, 200 changes at once would cost 40,000 calls.
 */
export function recordWriter(
  visit: () => Visit,
): <T>(key: string, step: Step<T>, known?: Uint8Array) => Promise<T> {
  const newest = new Map<string, Batch>();

  function join(key: string, step: Step<unknown>, known: Uint8Array | undefined): Batch {
    const previous = newest.get(key);
    if (previous?.hasBegun === false) {
      previous.steps.push(step);
      return previous;
    }
    const store = visit();
    const steps = [step];
    const afterPrevious = async ({ outcomes }: Batch): Batch["outcomes"] => {
      await store.waitFor(outcomes.catch(() => {}));
      batch.hasBegun = true;
      return writeAll(store, key, steps);
    };
    const writing = previous ? afterPrevious(previous) : writeAll(store, key, steps, known);
    const outcomes = writing.finally(() => newest.get(key) === batch && newest.delete(key));
    const batch: Batch = { steps, hasBegun: !previous, outcomes };
    newest.set(key, batch);
    return batch;
  }

  return async <T>(key: string, step: Step<T>, known?: Uint8Array) => {
    const { steps, outcomes } = join(key, step, known);
    const place = steps.length - 1;
    const settled = (await outcomes)[place] as PromiseSettledResult<T>;
    if (settled.status === "rejected") throw settled.reason;
    return settled.value;
  };
}

/** Replaces a record with one under another key. The old one goes last, so that a failure logs no one out. */
export function moveRecord<Next extends { key: string; write: Write }>(
  store: Visit,
  key: string,
  successorOf: (old: Uint8Array) => Next,
): Promise<Next> {
  return untilWritten(store, key, undefined, async (old) => {
    const next = successorOf(old);
    await store.create(next.key, next.write.data, next.write.ttl);
    // A plain `delete` would lose a change that another request has made since the read.
    if (!(await store.replace(key, old, RETIRED, 1))) return void (await store.delete(next.key));
    // A retired record ends by itself, so the move stands even if this fails.
    await store.delete(key).catch(() => {});
    return next;
  });
}

/** Writes a record unless the key has one, and gives the record that the key then has. */
export async function findOrCreate(store: Visit, key: string, { data, ttl }: Write): Promise<Uint8Array> {
  const found = await readRecord(store, key);
  if (isBytes(found)) return found;
  return (await store.add(key, data, ttl)) ? data : orThrow(await readRecord(store, key));
}
