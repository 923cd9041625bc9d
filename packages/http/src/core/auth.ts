// Finds a `tokenAuth`'s visit to a request, for the adapters whose request is one object throughout.
import type { Lazy } from "../options.js";
import { type Awaitable, after } from "./awaitable.js";
import { findReader, findState, type Shown } from "./request-state.js";
import { lazySetUp, type SetUp } from "./set-up.js";
import type { RequestReader } from "./source.js";
import { type OnToken, Visit } from "./visit.js";

export interface Auth<Request> {
  setUp(): Awaitable<SetUp<Request>>;
  visit(request: Request): Awaitable<Visit<Request>>;
  /** Typed `never`, so that it fits the token type of any adapter. */
  token(request: Request): never;
  rawToken(request: Request): never;
}

export function createAuth<Request extends object>(
  options: Lazy<object>,
  reader: RequestReader<Request>,
  onToken?: OnToken<Request>,
): Auth<Request> {
  const getSetUp = lazySetUp(options, reader);
  let known: SetUp<Request> | undefined;

  function shown(request: Request): Shown {
    const visit = findReader(findState(request), known);
    if (visit?.shown) return visit.shown;
    throw new TypeError("this tokenAuth middleware has not run for the request");
  }

  return {
    setUp: getSetUp,
    visit: (request) =>
      after(getSetUp(), (setUp) => {
        known = setUp;
        return Visit.of(setUp, request, request, onToken);
      }),
    token: (request) => shown(request).token as never,
    rawToken: (request) => shown(request).rawToken as never,
  };
}
