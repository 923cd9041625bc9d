import { isThenable } from "@tokenport/core-crypto";

export type Awaitable<T> = T | Promise<T>;

/** Like `then`, but at once if there is nothing to wait for. Most formats verify faster than promises settle. */
export function after<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Like `try` and `catch`, for a function that may be async. */
export function attempt<T>(run: () => Awaitable<T>, recover: (error: unknown) => Awaitable<T>): Awaitable<T> {
  try {
    const value = run();
    return isThenable(value) ? Promise.resolve(value).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
