import type {
  Changes,
  CommonOptions,
  Result,
  StandardSchema,
  Traits,
  Verified,
} from "@tokenport/core-crypto";
import type { Awaitable } from "@tokenport/core-crypto/store";
import type { GoFieldTypes, SecureCookieKeys, Session } from "@tokenport/securecookie";
import type { SessionStore } from "./store.js";

export interface SessionsOptions<T = Session> extends CommonOptions {
  store: SessionStore;
  /** Checks the stored values. A mismatch is `malformed`. */
  schema?: StandardSchema<T>;
  /** How long one call waits for the store in all. Default `"2s"`. */
  timeout?: string;
  /** The Go types that new fields get, such as `{ id: "int64" }`. A field that is there keeps its own. Not for JSON. */
  goTypes?: GoFieldTypes | undefined;
}

export interface GorillaSessionsOptions<T = Session> extends SessionsOptions<T> {
  /** As for `createSecureCookie`. They sign the cookie, and not the record. */
  keys: SecureCookieKeys;
  /** The cookie's name, which is signed with the id. */
  name: string;
  /** Go's `SetKeyPrefix`. Default `"session_"`, and none in SQL. */
  prefix?: string;
  /** The `MaxAge` of Go's codec: how long a signed cookie is good, in whole seconds. Default `"720h"`; `"0s"` is for ever. */
  ttl?: string;
  /** Go's `Options.MaxAge`: how long a record lasts after each save. A function gets the plain values. Default `ttl`. */
  recordTtl?: string | ((values: Session) => string) | undefined;
  /** Go's `SetSerializer`, or `"securecookie"` where the record is itself a token. Default the store's, or `"gob"`. */
  serializer?: "gob" | "json" | "securecookie";
  /** Go's `SetMaxLength`: a longer record is not written. Default 4096 bytes; 0 is no limit. */
  maxLength?: number;
}

export interface ScsSessionsOptions<T = Session> extends SessionsOptions<T> {
  /** Default `"scs:session:"`, as in Go's Redis store, and none in SQL. */
  prefix?: string;
  /** Go's `Lifetime`: a new session's deadline, unless `sign` is given a `ttl`. Default `"24h"`. */
  lifetime?: string;
  /** Go's `IdleTimeout`: a session also ends after this long with no request. Default none. */
  idleTimeout?: string;
  /** Go's `HashTokenInStore`. Default `false`. */
  hashTokenInStore?: boolean;
  /** A longer record is not written. Go has no limit. Default 1,048,576 bytes; 0 is no limit. */
  maxLength?: number | undefined;
}

export interface ScsSignOptions {
  /** Go's `SetDeadline`: how long this session lasts, in place of `lifetime`. */
  ttl?: string | undefined;
}

/** Every method rejects with a `StoreError` if the store is down, slow or full. */
export interface Sessions<Payload = Session, Input = Payload> {
  /** Stores the values under a new random id, and gives the cookie's value. */
  sign(values: Input): Promise<string>;
  /** Gives the stored values, or rejects with a `TokenError`. With no record, its code is `revoked`. */
  verify(token: unknown): Promise<Verified<Payload>>;
  /** Like `verify`, but a bad token is a result and not an exception. */
  tryVerify(token: unknown): Promise<Result<Payload>>;
  /** Changes fields of a session that verifies, and sets its expiry again. Gives the cookie's value, with the same id. */
  update(token: unknown, changes: Changes): Promise<string>;
  /** Deletes the record, if it is still there. Rejects with a `TokenError` if the token could never have named one. */
  revoke(token: unknown): Promise<void>;
  readonly traits: Traits;
}

/** What both factories give. */
export interface StoredSessions<Payload = Session, Input = Payload> extends Sessions<Payload, Input> {
  /**
   * Deletes each session whose plain values pass the test, and gives their number. It reads every session in the
   * store, the anonymous ones too. If it rejects, some may be left: call it again.
   * @example await sessions.revokeWhere((values) => values.userID === 7);
   */
  revokeWhere(test: (values: Session) => Awaitable<boolean>): Promise<number>;
}

export interface ScsSessions<Payload = Session, Input = Payload> extends StoredSessions<Payload, Input> {
  /** Stores the values under a new random token, which is the cookie's value. */
  sign(values: Input, options?: ScsSignOptions): Promise<string>;
}
