export * from "./fetch.js";
export type {
  Authentication,
  AuthOptions,
  Conversion,
  CookieOptions,
  NotRenewed,
  SignOptions,
  Source,
} from "./options.js";
