export * from "./fetch.js";
export type { Authentication } from "./guard.js";
export type { AuthOptions, Conversion, CookieOptions, NotRenewed, SignOptions, Source } from "./options.js";
