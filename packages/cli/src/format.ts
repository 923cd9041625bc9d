// How a format is described to the command. The descriptions are in formats.ts.
import type { Result } from "@tokenport/core-crypto";
import type { Secret } from "./secrets.js";
import type { Tags } from "./tags.js";

export type Bag = Record<string, unknown>;

export interface Flag {
  /** As commander spells it, such as `--ttl <duration>`. */
  usage: string;
  help: string;
  /** Where the value goes: a path under the factory's `options`, those of `sign` or `verify`, or `extra`, where `extra.sign` is for `sign` alone. */
  sets: `${"options" | "sign" | "verify" | "extra"}.${string}`[];
  /** The flag may be repeated, and its values make a list. */
  many?: true;
  /** The value is never printed. */
  secret?: true;
  /** The value names a file. */
  file?: true;
  /** With this flag, `sign` takes no payload. */
  replacesPayload?: true;
  read?(text: string): unknown;
}

/** Everything that the user said of a format. Secrets in it are still as they were spelt. */
export interface Setup {
  name: string;
  format: Format;
  options: Bag;
  sign: Bag;
  verify: Bag;
  /** For the format's own hooks. */
  extra: Bag;
  now: () => number;
}

export interface Instance {
  sign(payload: unknown, options?: Bag): string | Promise<string>;
  tryVerify(token: unknown, options?: Bag): Result<unknown> | Promise<Result<unknown>>;
}

/** What a token shows of itself. */
export interface Reading {
  /** From 0 to 1: how unlikely it is that another format's token would look like this. */
  certainty: number;
  fields: Bag;
  /** The factory options that the token calls for. A `ttl` among them is a guess. */
  implies?: Bag;
  note?: string;
}

/** One thing changed, in the hope that the token then verifies. */
export interface Change {
  cause: string;
  /** Completes "It verifies with …". */
  what: string;
  options: Bag;
  verify?: Bag;
  caution?: string;
}

/** The parts that need the format's package, which is loaded only when it is used. */
export interface Loaded {
  create(options: never): unknown;
  generateKey(): Uint8Array | Promise<object>;
  tags?: Tags;
  /** Gives nothing, or throws a `TokenError`, for a token of another format. */
  read(token: string, context: { now: number; timeZone?: string | undefined }): Reading | undefined;
  /** Like `read`, for a format that has a raw form. */
  readBytes?(token: Uint8Array, context: { now: number }): Reading;
}

export interface Format {
  summary: string;
  factory: string;
  isAsync?: true;
  payload: "text" | "bytes" | "json";
  /** Arguments that follow `sign <format>` and `verify <format>`. */
  examples: { sign: string; verify: string };
  flags: Flag[];
  load(): Promise<Loaded>;
  /** Builds the `keys` option, where a key is more than one secret. */
  keys?(secrets: Secret[], extra: Bag): unknown[];
  /** Signs, where `extra` can choose another way than `sign(payload, options)`. */
  sign?(instance: never, payload: () => Promise<unknown>, setup: Setup): Promise<string | Uint8Array>;
  /** What `explain` should try, given what the token shows. */
  changes?(options: Bag, reading: Reading | undefined, verify: Bag): Change[];
  /** What is signed but not carried, beside the key. */
  boundTo?: string;
}
