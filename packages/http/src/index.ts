export * from "./fetch.js";
export type {
  Authentication,
  AuthOptions,
  Changes,
  Conversion,
  CookieOptions,
  NotRenewed,
  SignOptions,
  Source,
} from "./options.js";
