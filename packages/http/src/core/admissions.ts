// Remembers who was admitted, for `auth.token` and `auth.rawToken`.
import type { Admission } from "./guard.js";

export interface Admissions<Request> {
  keep(request: Request, admission: Admission): void;
  /** Typed `never`, so that it fits the token type of any adapter. */
  token(request: Request): never;
  rawToken(request: Request): never;
}

export function admissions<Request extends object>(): Admissions<Request> {
  const kept = new WeakMap<Request, Admission>();
  function of(request: Request): Admission {
    const admission = kept.get(request);
    if (admission) return admission;
    throw new TypeError("this tokenAuth middleware has not run for the request");
  }
  return {
    keep: (request, admission) => void kept.set(request, admission),
    token: (request) => of(request).token as never,
    rawToken: (request) => of(request).presented?.token as never,
  };
}
