// The wrapper's types, which follow those of the format inside.
import type { Result, Traits, Verified } from "@tokenport/core-crypto";
import type { Store } from "./store.js";
import type { Subject, SubjectOption } from "./subjects.js";

/** An instance of a format. */
export interface Format {
  sign(payload: never, options: never): string | Promise<string>;
  tryVerify(token: unknown, options: never): Result<unknown> | Promise<Result<unknown>>;
  readonly traits: Traits;
}

/** What the format's `verify` gives as the payload, with no `as`. */
export type PayloadOf<Tokens extends Format> = Extract<
  Awaited<ReturnType<Tokens["tryVerify"]>>,
  { ok: true }
>["payload"];

type OptionsOf<Method> = Method extends (first: never, ...options: infer Options) => unknown
  ? Options
  : never;

export interface RevocationOptions<Payload> {
  store: Store;
  /** Names what a logout ends: the user, a session id, or a list of both. `revokeSubject` needs it. */
  subject?: SubjectOption<Payload> | undefined;
  /** The payload's field for the time of the login, in Unix milliseconds. Signing again then cannot undo a logout. */
  loginTimeField?: string | undefined;
  /** A session ends this long after its login, however often it is signed. Default the tokens' lifetime. */
  maxSessionAge?: string | undefined;
  /** How long tokens live, for a format that is told so only when it signs. `sign` uses it as the `ttl`. */
  lifetime?: string | undefined;
  /** Keeps entries at least this long, for another verifier whose tokens live longer. */
  keepFor?: string | undefined;
  /** How long one call waits for the store in all. Default `"2s"`. */
  timeout?: string | undefined;
}

export interface Checks<Payload, Options extends unknown[]> {
  /** Gives what the token holds, or rejects with a `TokenError`. A revoked or used token is `revoked`. */
  verify(token: unknown, ...options: Options): Promise<Verified<Payload>>;
  /** Like `verify`, but a bad token is a result and not an exception. */
  tryVerify(token: unknown, ...options: Options): Promise<Result<Payload>>;
  /** Verifies the token and uses it up. Of all calls with one token, one succeeds. */
  consume(token: unknown, ...options: Options): Promise<Verified<Payload>>;
  /** Like `consume`, but a bad or used token is a result and not an exception. */
  tryConsume(token: unknown, ...options: Options): Promise<Result<Payload>>;
  /** Ends this token. One that has ended already is fine; one that is not authentic is a `TokenError`. */
  revoke(token: unknown, ...options: Options): Promise<void>;
}

type View<As, Payloads> = As extends "bytes"
  ? Uint8Array
  : As extends "text"
    ? string
    : Exclude<Payloads, Uint8Array | string>;

/** The same checks, for a format whose payload type follows `as`. */
export interface ViewChecks<Views, Payloads> {
  verify<As extends Views>(token: unknown, options: { as: As }): Promise<Verified<View<As, Payloads>>>;
  verify(token: unknown, options?: { as?: "bytes" }): Promise<Verified<Uint8Array>>;
  tryVerify<As extends Views>(token: unknown, options: { as: As }): Promise<Result<View<As, Payloads>>>;
  tryVerify(token: unknown, options?: { as?: "bytes" }): Promise<Result<Uint8Array>>;
  consume<As extends Views>(token: unknown, options: { as: As }): Promise<Verified<View<As, Payloads>>>;
  consume(token: unknown, options?: { as?: "bytes" }): Promise<Verified<Uint8Array>>;
  tryConsume<As extends Views>(token: unknown, options: { as: As }): Promise<Result<View<As, Payloads>>>;
  tryConsume(token: unknown, options?: { as?: "bytes" }): Promise<Result<Uint8Array>>;
  revoke(token: unknown, options?: { as?: Views }): Promise<void>;
}

type ChecksOf<Tokens extends Format> =
  OptionsOf<Tokens["tryVerify"]> extends [(infer Options)?]
    ? "as" extends keyof NonNullable<Options>
      ? Tokens extends {
          verify(token: unknown, options: { as: infer Views }): { payload: infer Payloads };
          verify(token: unknown): unknown;
        }
        ? ViewChecks<Views, Payloads>
        : Checks<PayloadOf<Tokens>, OptionsOf<Tokens["tryVerify"]>>
      : Checks<PayloadOf<Tokens>, OptionsOf<Tokens["tryVerify"]>>
    : never;

/** What `withRevocation` gives. It goes wherever an instance of a format goes. */
export type Revocable<Tokens extends Format> = ChecksOf<Tokens> & {
  /** Signs as the format does, and never gives a token that is revoked already. Fills in `loginTimeField`. */
  sign(
    payload: Parameters<Tokens["sign"]>[0],
    ...options: Partial<OptionsOf<Tokens["sign"]>>
  ): Promise<string>;
  /** Ends every token of the subject that was issued until now. */
  revokeSubject(subject: Subject): Promise<void>;
  readonly traits: Traits;
};
