import { isThenable } from "../arguments/types.js";
import { type Duration, formatDuration, readDuration } from "../go/duration.js";
import { StoreError } from "./store-error.js";

export type Awaitable<T> = T | PromiseLike<T>;

/** Reads the option `timeout`: how long one call waits for its store in all. */
export function readTimeout(value: unknown = "2s"): Duration {
  const timeout = readDuration("timeout", value);
  // A timer of more than 24 days would fire at once.
  if (timeout.ms > 0 && timeout.ms <= 3_600_000) return timeout;
  throw new TypeError('timeout must be from "1ms" to "1h"');
}

/**
 * One timeout for all the requests that one call makes to a store. It starts at the first wait.
 * @example
 * const deadline = new Deadline("the session store", timeout);
 * const record = await deadline.ask(() => store.get(key));
 */
export class Deadline {
  private end: number | undefined;

  constructor(
    private readonly storeName: string,
    private readonly timeout: Duration,
  ) {}

  /** Makes the request, unless the time is up. However it fails, the error is a `StoreError`. */
  ask<T>(request: () => Awaitable<T>): Awaitable<T> {
    if (this.end !== undefined && performance.now() >= this.end) throw this.tooLate();
    let answer: Awaitable<T>;
    try {
      answer = request();
    } catch (error) {
      throw this.failure(error);
    }
    // A store that answers at once needs no timer, which would cost more than the token's signature.
    return isThenable(answer) ? this.inTime(answer) : answer;
  }

  private inTime<T>(answer: PromiseLike<T>): Promise<T> {
    const now = performance.now();
    this.end ??= now + this.timeout.ms;
    const left = Math.max(0, this.end - now);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.tooLate()), left);
      Promise.resolve(answer)
        .then(resolve, (error) => reject(this.failure(error)))
        .finally(() => clearTimeout(timer));
    });
  }

  private tooLate(): StoreError {
    return new StoreError(`${this.storeName} did not answer within ${formatDuration(this.timeout.ns)}`);
  }

  private failure(cause: unknown): StoreError {
    return cause instanceof StoreError ? cause : new StoreError(`${this.storeName} failed`, { cause });
  }
}
