import { type Awaitable, isThenable } from "@tokenport/core-crypto";

export { type Awaitable, after } from "@tokenport/core-crypto";

/** Like `try` and `catch`, for a function that may be async. */
export function attempt<T>(run: () => Awaitable<T>, recover: (error: unknown) => Awaitable<T>): Awaitable<T> {
  try {
    const value = run();
    return isThenable(value) ? Promise.resolve(value).catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
