import { isThenable } from "@tokenport/core-crypto";
import type { Lazy } from "../options.js";
import type { Awaitable } from "./awaitable.js";
import { createGuard, type Guard } from "./guard.js";
import type { RequestReader } from "./source.js";

export type GetGuard<Request> = () => Awaitable<Guard<Request>>;

/** A build loads every module, often where the key is not set. So a function is first called for a request. */
export function lazyGuard<Request extends object>(
  options: Lazy<object>,
  reader: RequestReader<Request>,
): GetGuard<Request> {
  let guard: Awaitable<Guard<Request>> | undefined;
  function make(given: object): Guard<Request> {
    guard = createGuard(given, reader);
    return guard;
  }
  if (typeof options !== "function") make(options);

  return () => {
    if (guard) return guard;
    const given = (options as () => Awaitable<object>)();
    if (!isThenable(given)) return make(given);
    guard = Promise.resolve(given)
      .then(make)
      .catch((error) => {
        // The next request tries again.
        guard = undefined;
        throw error;
      });
    return guard;
  };
}
