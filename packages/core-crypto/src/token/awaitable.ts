import { isThenable } from "../arguments/types.js";

export type Awaitable<T> = T | Promise<T>;

/** Like `then`, but at once if there is nothing to wait for. Most formats verify faster than promises settle. */
export function after<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}
