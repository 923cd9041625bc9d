import type {
  Changes,
  CommonOptions,
  Result,
  StandardSchema,
  Traits,
  Verified,
} from "@tokenport/core-crypto";
import type { SecureCookieKeys, Session } from "@tokenport/securecookie";
import type { SessionStore } from "./store.js";

export interface SessionsOptions<T = Session> extends CommonOptions {
  store: SessionStore;
  /** Checks the stored values. A mismatch is `malformed`. */
  schema?: StandardSchema<T>;
  /** How long one call waits for the store in all. Default `"2s"`. */
  timeout?: string;
}

export interface GorillaSessionsOptions<T = Session> extends SessionsOptions<T> {
  /** As for `createSecureCookie`. They sign the cookie, and not the record. */
  keys: SecureCookieKeys;
  /** The cookie's name, which is signed with the id. */
  name: string;
  /** Go's `SetKeyPrefix`. Default `"session_"`. */
  prefix?: string;
  /** Go's `MaxAge`, in whole seconds: how long a session lasts after each save. Default `"720h"`. */
  ttl?: string;
  /** Go's `SetSerializer`. Default `"gob"`. */
  serializer?: "gob" | "json";
  /** Go's `SetMaxLength`: a longer record is not written. Default 4096 bytes; 0 is no limit. */
  maxLength?: number;
}

export interface ScsSessionsOptions<T = Session> extends SessionsOptions<T> {
  /** Default `"scs:session:"`, as in Go's Redis store. Its SQL stores have none, so give `""`. */
  prefix?: string;
  /** Go's `Lifetime`: a new session's deadline, which nothing extends. Default `"24h"`. */
  lifetime?: string;
  /** Go's `IdleTimeout`: a session also ends after this long with no request. Default none. */
  idleTimeout?: string;
  /** Go's `HashTokenInStore`. Default `false`. */
  hashTokenInStore?: boolean;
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
