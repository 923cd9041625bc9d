// What gorilla.ts and scs.ts each say of their cookie and their record.
import type { Accepted, Changes, Rejected, Result, Traits } from "@tokenport/core-crypto";

export interface Decoded {
  values: unknown;
  /** When the session ends, if the record tells and not the cookie. */
  deadline?: Date;
}

/** A cookie's value, and what `openCookie` gives for it. */
export interface IdCookie {
  token: string;
  id: Accepted<string>;
}

export interface Layout<Contents extends Decoded> {
  /** Makes an id from 64 random bytes. */
  idOf(random: Uint8Array): string;
  cookieOf(id: string): IdCookie;
  /** The payload is the id, in its exact form. */
  openCookie(token: string): Result<string>;
  /** The same, however old the cookie is: a later one may have kept its record alive. */
  openAnyCookie(token: string): Result<string>;
  /** What every key starts with. */
  prefix: string;
  keyOf(id: string): string;
  /** `signOptions` has only names from `traits.signOptions`. */
  newRecord(values: unknown, signOptions?: object): Contents;
  /** Throws a `TypeError` for a record that Go would refuse. */
  encode(record: Contents): Uint8Array;
  decode(data: Uint8Array): Contents | Rejected;
  withChanges(values: unknown, changes: Changes): unknown;
  /** The milliseconds that a record lasts if it is written now. */
  ttlOf(record: Contents): number;
  /** Set if a record must be written again at each request. */
  isRolling?: boolean;
  /** Set if a record is itself a token, which Go would call expired unless each save signed it again. */
  isSigned?: boolean;
  traits: Pick<Traits, "hasIssuedAt" | "lifetime" | "cookieName" | "toPlain" | "signOptions">;
}
