import { TokenError, type TokenErrorCode } from "./errors.js";

/** What a token holds. Times are Unix milliseconds, absent where the token has none. */
export interface Contents<Payload> {
  payload: Payload;
  issuedAt?: number;
  expiresAt?: number;
}

/** A token that passed every check. */
export interface Verified<Payload> extends Contents<Payload> {
  /** Which of `keys` signed it. Above 0, it was not the current one. */
  keyIndex: number;
}

export interface Accepted<Payload> extends Verified<Payload> {
  ok: true;
}

export interface Rejected {
  ok: false;
  code: TokenErrorCode;
  message: string;
  /** Only with the code `expired`. */
  expiresAt?: number;
}

/**
 * Without `strictNullChecks`, TypeScript does not narrow `result.ok ? … : result.code`. There, and only
 * there, a success admits to having no code. Under `strict` this adds nothing.
 */
type NoFailure = undefined extends string ? { code?: undefined; message?: undefined } : unknown;

/** What `tryVerify` returns. */
export type Result<Payload> = (Accepted<Payload> & NoFailure) | Rejected;

/** What `tryParseUnverified` returns. Its `ok` says only that the token has the format's layout. */
export type Parsed<Fields> = ({ ok: true; unverified: Fields } & NoFailure) | Rejected;

interface Times {
  issuedAt?: number | undefined;
  expiresAt?: number | undefined;
}

function addTimes<T extends Times>(target: T, { issuedAt, expiresAt }: Times): T {
  if (issuedAt !== undefined) target.issuedAt = issuedAt;
  if (expiresAt !== undefined) target.expiresAt = expiresAt;
  return target;
}

export function accepted<Payload>(payload: Payload, keyIndex: number, times: Times = {}): Accepted<Payload> {
  return addTimes<Accepted<Payload>>({ ok: true, payload, keyIndex }, times);
}

export function contents<Payload>(payload: Payload, times: Times = {}): Contents<Payload> {
  return addTimes<Contents<Payload>>({ payload }, times);
}

export function rejected(code: TokenErrorCode, message: string): Rejected {
  return { ok: false, code, message };
}

export function malformed(reason: string): Rejected {
  return rejected("malformed", `malformed token: ${reason}`);
}

/** `alsoSigned` names what the signature covers but the token does not carry, since a change in it looks the same. */
export function badSignature(alsoSigned?: string): Rejected {
  const hint = alsoSigned ? `, or the ${alsoSigned} may differ from the one that it was signed with` : "";
  return rejected("bad-signature", `the token's signature matches no key${hint}`);
}

export function expired(expiresAt: number): Rejected {
  return { ok: false, code: "expired", message: "the token has expired", expiresAt };
}

/** Whether a result speaks of this token for certain: it is valid, or fails on something other than its form or key. */
export function isSettled(result: Result<unknown>): boolean {
  return result.ok || (result.code !== "malformed" && result.code !== "bad-signature");
}

/** Tells a failed parsing step from a parsed value. */
export function isRejected(step: object): step is Rejected {
  return (step as Partial<Rejected>).ok === false;
}

/** A parsing step's value, or its failure as a `TokenError`. */
export function orThrow<T extends object>(step: T | Rejected): T {
  if (isRejected(step)) throw new TokenError(step.code, step.message, step.expiresAt);
  return step;
}

/** Turns `tryVerify`'s result into `verify`'s. */
export function unwrap<Payload>(result: Result<Payload>): Verified<Payload> {
  const found = orThrow(result);
  return addTimes<Verified<Payload>>({ payload: found.payload, keyIndex: found.keyIndex }, found);
}

export function parsed<Fields extends object>(step: Fields | Rejected): Parsed<Fields> {
  return isRejected(step) ? step : { ok: true, unverified: step };
}
