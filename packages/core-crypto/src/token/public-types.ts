// The types that a user's code can come to hold. Every package exports them all, since a declaration file must
// name the type of each export, and under pnpm an app cannot import core-crypto.
export type { BytesInput } from "../bytes/input.js";
export type { CommonOptions } from "./common-options.js";
export type { TokenErrorCode } from "./errors.js";
export type {
  Changes,
  Opened,
  Reading,
  Records,
  Rewrite,
  Saved,
  Stages,
  Traits,
  Verifier,
} from "./interface.js";
export type { Keys } from "./key-ring.js";
export type { HashFunction } from "./noble-hash.js";
export type { ViewVerifier } from "./payload-views.js";
export type { Accepted, Contents, Parsed, Rejected, Result, Verified } from "./results.js";
export type { StandardSchema } from "./schema.js";
