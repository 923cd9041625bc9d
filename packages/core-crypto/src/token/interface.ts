import type { Awaitable } from "./awaitable.js";
import type { Accepted, Rejected, Result, Verified } from "./results.js";

/** Fields to replace in a payload. One that is `undefined` is removed. */
export type Changes = Readonly<Record<string, unknown>>;

/** A record that was just written: the cookie's value, and what `verify` would now give for it. */
export interface Saved {
  token: string;
  verified: Verified<unknown>;
}

/** A good token, read once, with and without the schema. */
export interface Reading {
  /** Has every field of the payload, with its Go type. */
  whole: Accepted<unknown>;
  /** What `tryVerify` gives. It is `malformed` if the schema refuses the payload, as it does an anonymous session. */
  result: Result<unknown>;
}

/** A token, with its reading. */
export interface Opened extends Reading {
  token: string;
}

/** `tryVerify` in its separate stages, so that middleware can read and change a session with one MAC for each. */
export interface Stages {
  /** The method that these stages add up to. They are not used for an instance that has another. */
  readonly tryVerify: unknown;
  /** Makes every check of `tryVerify`, revocation included, but also opens a token that the schema refuses. */
  open(token: string, verifyOptions?: object): Awaitable<Reading | Rejected>;
  /** What `open` would give for a token that was signed now. Throws a `TypeError` where `sign` could not write it. */
  preview(payload: unknown, signOptions?: object): Reading | Rejected;
  /** Gives the reason if a token that `open` took has ended since. */
  recheck(token: string, reading: Reading): Awaitable<Rejected | undefined>;
}

/** How to write a session again. A store may ask more than once, if someone else writes first. */
export interface Rewrite {
  /** Gives the new payload for the newest one. Without it, the session only gets more time. */
  change?: ((payload: unknown) => unknown) | undefined;
  /** Tells whether the changed session needs a new id. It throws to refuse the change. */
  needsNewId(before: Reading, after: Reading): boolean;
  /** For a session that takes a new id. */
  signOptions?: object | undefined;
  /** Whether a token with the old id is wanted with a new issue time. */
  renewsToken: boolean;
}

/** For tokens that only name a record in a store. `update` and `extend` reject with a `TokenError` if it is gone. */
export interface Records {
  update(token: string, changes: Changes): Promise<Saved>;
  /** Gives the record more time, under the same id. */
  extend(token: string): Promise<Saved>;
  /** Deletes the record. Does nothing for a token that could not name one. */
  revoke(token: string): Promise<void>;
  /** Whether the record should be extended now, with no `renewAfter`. */
  isDue?(verified: Verified<unknown>): boolean;
  /** The general form of `update` and `extend`, which also serves a session that the schema refuses. */
  rewrite?(from: Opened, plan: Rewrite): Promise<Opened & { hasNewId: boolean }>;
  /** Gives the one record that takes over from a token of another format, and makes it from `payload` if need be. */
  adopt?(formerToken: string, payload: unknown): Promise<Opened>;
  /** Deletes the record that `adopt` made for this token, if there is one. */
  revokeAdopted?(formerToken: string): Promise<void>;
}

/** What an instance says of itself, so that middleware can tell at set-up whether it can renew. */
export interface Traits {
  readonly payload: "text" | "bytes" | "json" | "strings" | "claims";
  /** Whether a verified token has `issuedAt`. */
  readonly hasIssuedAt: boolean;
  /** How long a token lives when `sign` is not told, in milliseconds. */
  readonly lifetime?: number | undefined;
  /** The names of the options that `sign` takes. */
  readonly signOptions: readonly string[];
  /** The names of the options that `verify` takes. */
  readonly verifyOptions: readonly string[];
  /** Set when `sign` must be told a lifetime. */
  readonly needsTtl?: boolean;
  /** Set when the first key is a public one. */
  readonly verifyOnly?: boolean;
  /** The path of the format's own cookie, if it has one. */
  readonly cookiePath?: string;
  /** `false` where the format's own cookie was told to leave the attribute out. */
  readonly cookieSecure?: boolean;
  readonly cookieHttpOnly?: boolean;
  /** Set when the cookie's name is signed, so that the tokens are of no use under another. */
  readonly cookieName?: string;
  /** The instance's clock. */
  now(): number;
  /** `clockTolerance`, in milliseconds. */
  readonly tolerance?: number;
  /** The step in which a token records times, in milliseconds. */
  readonly timeStep?: number;
  /** Calls `sign`, and dates the token that it makes with `time` in place of the clock's reading. */
  signAt?<Token>(time: number, sign: () => Token): Token;
  /**
   * Set when there is a `schema`. Verifies without it, so as to show the fields that it drops or changes.
   * It does not ask `withRevocation`'s store, and so accepts a revoked token. Never admit anyone on its word alone.
   */
  readonly verifyWhole?: ((token: string) => Result<unknown> | Promise<Result<unknown>>) | undefined;
  /** Set by the formats that take a `schema`, and by `withRevocation` around those. */
  readonly stages?: Stages | undefined;
  /** Set when a payload's fields have types that plain data lacks. Changes fields and keeps those types. */
  withChanges?(payload: unknown, changes: Changes): unknown;
  /** Set with `withChanges`. Gives the payload as plain data. */
  toPlain?(payload: unknown): unknown;
  /** Set when a field of the payload holds the time of the login. `sign` fills it in where it is absent. */
  readonly loginTimeField?: string;
  /** Set when `sign` starts a new login. Signs `payload` as the same login as `previous`, from which it was made. */
  signAgain?(payload: unknown, previous: unknown, signOptions: object): Promise<string>;
  /** Set with `signAgain`. Gives `converted` the login time of the payload that `verifier` read from `token`. */
  keepLogin?(
    converted: unknown,
    from: { token: string; verifier: Traits; payload: unknown },
  ): Promise<unknown>;
  /** Set when the payload is kept in a store. */
  readonly records?: Records;
  /**
   * Set when tokens can be revoked. Gives a test of whether a token of another verifier is revoked, given its
   * payload in this format's shape. Throws a `TypeError` if it could not tell for such tokens.
   */
  revocationFor?(other: Traits): (token: string, verified: Verified<unknown>) => Promise<boolean>;
}

export interface Verifier<Payload, Options extends unknown[] = []> {
  /** Returns what the token holds, or throws a `TokenError`. */
  verify(token: unknown, ...options: Options): Verified<Payload>;
  /** Like `verify`, but a bad token is a result and not an exception. */
  tryVerify(token: unknown, ...options: Options): Result<Payload>;
  readonly traits: Traits;
}

/** The interface that all formats share, sync or async. */
export interface Tokens<Payload> {
  sign(payload: NoInfer<Payload>, options?: never): string | Promise<string>;
  tryVerify(token: unknown, options?: never): Result<Payload> | Promise<Result<Payload>>;
  readonly traits: Traits;
}
