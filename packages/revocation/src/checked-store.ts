// Every use of a store goes through here, so that one which misbehaves never lets a token in.
import { type Duration, isThenable, typeName } from "@tokenport/core-crypto";
import { type Awaitable, Deadline, StoreError } from "@tokenport/core-crypto/store";
import type { Store } from "./store.js";

/** About 300 years. Go can write a later expiry, which a store's arithmetic might not survive. */
const LONGEST_TTL = 1e13;

export function checkMethods(store: Store): void {
  if (
    typeof store?.get !== "function" ||
    typeof store.add !== "function" ||
    typeof store.raise !== "function"
  ) {
    throw new TypeError(
      `store must be memoryStore(), redisStore(client) or an object with get, add and raise, not ${typeName(store)}`,
    );
  }
}

function isValue(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function areValues(answer: unknown, count: number): boolean {
  if (!Array.isArray(answer) || answer.length !== count) return false;
  // Only `null` means absent: `undefined` is what a misspelt column gives.
  for (const value of answer) if (value !== null && !isValue(value)) return false;
  return true;
}

function wholeTtl(ttl: number): number {
  return ttl > LONGEST_TTL ? Number.POSITIVE_INFINITY : Math.max(1, Math.ceil(ttl));
}

function sensible<T>(method: string, answer: T, isSensible: (answer: T) => boolean): T {
  if (isSensible(answer)) return answer;
  throw new StoreError(`the revocation store's ${method} gave an answer that makes no sense`);
}

/** The store as one call of ours sees it: answers are checked, and all its requests share one timeout. */
export class CheckedStore implements Store {
  private readonly deadline: Deadline;

  constructor(
    private readonly store: Store,
    timeout: Duration,
  ) {
    this.deadline = new Deadline("the revocation store", timeout);
  }

  get(keys: readonly string[]): Awaitable<readonly (number | null)[]> {
    const count = keys.length;
    return this.ask(
      "get",
      () => this.store.get(keys),
      (answer) => areValues(answer, count),
    );
  }

  add(key: string, value: number, ttl: number): Awaitable<number> {
    return this.ask("add", () => this.store.add(key, value, wholeTtl(ttl)), isValue);
  }

  raise(key: string, value: number, ttl: number): Awaitable<number> {
    return this.ask(
      "raise",
      () => this.store.raise(key, value, wholeTtl(ttl)),
      (held) => isValue(held) && held >= value,
    );
  }

  private ask<T>(
    method: string,
    request: () => Awaitable<T>,
    isSensible: (answer: T) => boolean,
  ): Awaitable<T> {
    const answer = this.deadline.ask(request);
    if (!isThenable(answer)) return sensible(method, answer, isSensible);
    return answer.then((value) => sensible(method, value, isSensible));
  }
}
