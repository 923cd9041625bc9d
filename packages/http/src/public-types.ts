// Every entry exports these, since a user's declaration file can name only what an entry that they import exports.
export type * from "@tokenport/core-crypto/types";
export type { Awaitable } from "./core/awaitable.js";
export type { Format, Signable } from "./format-types.js";
export type {
  Authentication,
  AuthOptions,
  Changes,
  Conversion,
  CookieOptions,
  Lazy,
  Login,
  NotRenewed,
  RawTokenOf,
  SignOptions,
  Source,
  TokenOf,
  Viewed,
} from "./options.js";
export type { RequestSession } from "./session-types.js";
