import type { Result } from "@tokenport/core-crypto";
import type { Secret } from "./secret.js";

/** The types of one format. Its description extends this with those that it has. */
export interface Types {
  /** All that its package exports. */
  library: { generateKey(): unknown };
  instance: object;
  payload: "text" | "bytes" | "json";
  /** The options of its factory, of `sign` and of `verify`. */
  options: object;
  sign: object;
  verify: object;
  /** What only the description's own functions read. */
  extra: object;
  /** What a token shows beside its payload and times. */
  fields: object;
}

/** Values by name, where the format is not known. */
export type Named = Record<string, unknown>;

export interface Instance {
  sign(payload: unknown, options?: Named): string | Promise<string>;
  tryVerify(token: unknown, options?: Named): Result<unknown> | Promise<Result<unknown>>;
}

/** What holds of every format. */
export interface AnyTypes extends Types {
  library: Named & { generateKey(): Uint8Array | Promise<object> };
  instance: Instance;
  options: Named;
  sign: Named;
  verify: Named;
  extra: Named;
  fields: Named;
}

/** A factory's options as a user gives them: any may be missing, and bytes are still a `Secret`. */
export type Spelt<Options> = {
  [Name in keyof Options]?: Name extends "keys"
    ? unknown[]
    : Uint8Array extends Options[Name]
      ? Exclude<Options[Name], Uint8Array | string> | Secret
      : Options[Name];
};
