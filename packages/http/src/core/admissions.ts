// Remembers who was admitted, for `auth.token` and `auth.rawToken`.
import type { Admission } from "./guard.js";

export interface Admissions<Request> {
  keep(request: Request, admission: Admission): void;
  /** Typed `never`, so that it fits the token type of any adapter. */
  token(request: Request): never;
  rawToken(request: Request): never;
}

export function admissions<Request extends object>(): Admissions<Request> {
  // On the request, since a WeakMap with an entry for each one keeps the garbage collector busy.
  // It holds a function, so that a request that is logged does not gain the token.
  const slot = Symbol("tokenAuth");
  type Marked = { [slot]?: () => Admission };

  function of(request: Request): Admission {
    const admission = (request as Marked | undefined)?.[slot]?.();
    if (admission) return admission;
    throw new TypeError("this tokenAuth middleware has not run for the request");
  }
  return {
    keep(request, admission) {
      (request as Marked)[slot] = () => admission;
    },
    token: (request) => of(request).token as never,
    rawToken: (request) => of(request).presented?.token as never,
  };
}
