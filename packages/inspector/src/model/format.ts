// How a format is described to the command and the page. The descriptions are in ../formats/.
import type { CommonOptions, Contents, TokenErrorCode } from "@tokenport/core-crypto";
import type { Tags } from "../text/tags.js";
import type { Expression } from "./expression.js";
import type { Part } from "./parts.js";
import type { Secret } from "./secret.js";
import type { Setting } from "./setting.js";
import type { AnyTypes, Named, Spelt, Types } from "./types.js";

/** Everything that the user said of a format. Secrets in it are still as they were spelt. */
export interface Setup<T extends Types = AnyTypes> {
  format: Format<T>;
  options: Spelt<T["options"] & CommonOptions> & { keys: unknown[] };
  sign: Partial<T["sign"]>;
  verify: Partial<T["verify"]>;
  extra: Partial<T["extra"]>;
  now: () => number;
}

/** What is known when a token is read without a key. */
export interface Context<T extends Types = AnyTypes> {
  now: number;
  /** Those of the factory's options that the user gave, if any. */
  options: Spelt<T["options"]>;
  /** The name that stood in front of the token, such as its cookie's. */
  name?: string | undefined;
}

/** What a token shows of itself. */
export interface Reading<T extends Types = AnyTypes> {
  /** From 0 to 1: how unlikely it is that another format's token would look like this. */
  certainty: number;
  fields: Partial<Contents<unknown>> & T["fields"];
  /** The factory options that the token calls for. A `ttl` among them is a guess. */
  implies?: Spelt<T["options"]>;
  /** Its expiry, or that it has none, already follows from the `ttl` that was given. */
  isDated?: true;
  note?: string | undefined;
  /** What else it may be, where that is a warning. */
  doubt?: string | undefined;
  /** What it is, where it is not a token. */
  kind?: string;
  /** A token within it, and what `explain` should then assume. */
  holds?: { token: string; extra: Named };
}

/** What a set-up in TypeScript should have beside the user's options. */
export interface Addition {
  /** Whole statements, for other packages. */
  imports: string[];
  /** Names to import from the factory's package. */
  helpers: string[];
  /** Lines among the factory's options. */
  lines: string[];
  /** Set where the format's own factory is the wrong one. */
  otherFactory?: {
    name: string;
    from: string;
    /** Those of the user's options that it takes. */
    takes: string[];
    /** Statements that come before it. */
    preamble: string[];
  };
}

/** What `explain` has learnt of the token for which it prints a set-up. */
export interface Evidence {
  /** What the token held, if that could be verified and read. */
  payload?: unknown;
  /** What else in the text belongs with the format, as `readRelated` was given it. */
  related?: (string | Uint8Array)[];
}

/** One thing changed, in the hope that the token then verifies. */
export interface Change<T extends Types = AnyTypes> {
  cause: string;
  /** Completes "It verifies with …". */
  what: string;
  options?: Spelt<T["options"]>;
  verify?: Partial<T["verify"]>;
  caution?: string;
  /** Whether a payload is evidence for the change, where verifying is not enough. */
  accepts?(payload: unknown): boolean;
  /** Tried in place of `options`, where those need a secret that the user has yet to find. */
  probe?: Spelt<T["options"]>;
  /** What it shows that the probe verifies. */
  finding?: string;
}

interface Payloads {
  text: string;
  bytes: Uint8Array;
  json: unknown;
}

export interface Format<T extends Types = AnyTypes> {
  /** As in `@tokenport/<name>`. */
  name: string;
  summary: string;
  /** What a key is, where it is more than one secret. */
  keyHelp?: string;
  /** Imports the format's package, which is loaded only when it is used. */
  load(): Promise<T["library"]>;
  factory: keyof T["library"] & string;
  isAsync?: true;
  /** What its factory spends its time on, if that can be felt. */
  slowStep?: string;
  payload: T["payload"];
  /** The kind of payload, where an option changes it. */
  payloadWith?(options: Spelt<T["options"]>): Types["payload"];
  /** What to give `sign`, where "text" or "JSON" does not say it. */
  payloadHelp?: string;
  /** Arguments that follow `sign <format>` and `verify <format>`. */
  examples: { sign: string; verify: string };
  /** The id of the case in vectors/ that the page offers. */
  sample: string;
  settings: Setting<T>[];
  /**
   * Whatever its readers could take matches one of these, and little else does, so a search passes over the rest of a log
   * unread. They are also shown the text without white space, quotes, "=" and percent-encoding. They need not match 64
   * characters of base64 in a row, since those are always read.
   */
  outlines: RegExp[];
  /** Gives nothing for a token of another format. */
  read(library: T["library"], token: string, context: Context<T>): Reading<T> | undefined;
  /** Like `read`, for a format that has a raw form. */
  readBytes?(library: T["library"], token: Uint8Array, context: Context<T>): Reading<T> | undefined;
  /** Like `read`, for a token whose end is missing. Its certainty is below that of any whole token. */
  readCut?(library: T["library"], start: string, context: Context<T>): Reading<T> | undefined;
  /** Like `read`, for what is no token but belongs with the format. */
  readRelated?(library: T["library"], data: string | Uint8Array): (Reading & { kind: string }) | undefined;
  /** The option, and the setting, that holds the name under which the token travels, where that name is signed. */
  nameOption?: keyof T["options"] & string;
  /** Whether a token could begin with this text, where the format carries its payload as it is. */
  mayStartWith?(text: string, options: Spelt<T["options"]>): boolean;
  /** Cuts up a token that `read` took. Together the parts spell it. */
  parts(token: string, reading: Reading<T>): Part[];
  /** Builds the `keys` option, where a key is more than one secret. */
  keys?(secrets: Secret[], extra: Partial<T["extra"]>): unknown[];
  /** A secret that may stand beside each key. It gets flags, variables and fields as keys do. */
  secondKey?: { name: string; field: string; help: string; pair(key: unknown, second: unknown): object };
  /** What a person calls each field of a key, where "the key" would not say which. */
  keyFields?: Record<string, string>;
  /** Fields of a key that either load or do not, so that `explain` reads them no other way. */
  exactKeyFields?: string[];
  /** The reverse of `keys`, for the sample: takes a key of vectors/ apart. */
  splitKey?(key: Named): { key?: unknown; secondKey?: unknown } & { [Name in keyof T["extra"]]?: unknown };
  /** Gives the set-up's keys in a form that is quicker to load, for `keygen`. */
  derive?(library: T["library"], setup: Setup<T>): Promise<object[]>;
  /** Options that the factory takes as code, in place of the names that a user gives. */
  expressions?(options: Spelt<T["options"]>): { [Name in keyof T["options"]]?: Expression };
  /** Tags of its own for JSON, beside `$hex` and the rest. */
  tags?(library: T["library"]): Tags;
  /** For each of those tags, the export that TypeScript calls in its place, and a name for its arguments. */
  tagCalls?: Record<string, { helper: keyof T["library"] & string; argument: string }>;
  /** Signs, where there are more ways than `sign(payload, options)`. */
  sign?(
    instance: T["instance"],
    payload: Payloads[T["payload"]],
    setup: Setup<T>,
    library: T["library"],
  ): Signed | Promise<Signed>;
  /** The settings, by name, that give a new token the expiry that this one carries. */
  keepExpiry?(fields: Reading<T>["fields"]): Record<string, string>;
  /** Turns a payload that is not plain data into some. */
  plain?(payload: unknown, setup: Setup<T>, library: T["library"]): unknown;
  /** Spells a plain payload, where JSON reads badly. `known` is the options, or the fields that the token shows. */
  display?(payload: unknown, known: Named, isIndented: boolean): { text: string; as: string } | undefined;
  /** What someone who has verified this payload must still know. */
  cautionOn?(payload: unknown): string | undefined;
  /** What is signed but not carried, beside the key. It completes "wrong …". */
  boundTo?: string;
  /** The factory's refusals that one of `changes` may cure, beside those of a key. */
  symptoms?: RegExp;
  /** What to do about an error, where the format has its own answer. */
  advice?: Partial<Record<TokenErrorCode, string>>;
  /** Rewords what its library says to a programmer, once the options in it are named as settings. */
  rewordings?: [pattern: RegExp, replacement: string][];
  /** The options under which `verify` hides nothing of a payload. */
  showsAll?: Spelt<T["options"]>;
  /** Adds to the set-up that `explain` prints. */
  addToSnippet?(setup: Setup<T>, evidence: Evidence, library: T["library"]): Addition | undefined;
  /** What `explain` should try, given what the token shows. */
  changes?(setup: Setup<T>, reading: Reading<T> | undefined): Change<T>[];
}

export function payloadKind({ format, options }: Setup): Types["payload"] {
  return format.payloadWith?.(options) ?? format.payload;
}

/** The name under which the token travels, where the options tell it. */
export function tokenNameOf({ format: { nameOption }, options }: Setup): unknown {
  return nameOption && options[nameOption];
}

export type Signed = string | Uint8Array;

/** Checks a description against its format's types, and then forgets them, so that one list can hold every format. */
export function defineFormat<T extends Types>(format: Format<T>): Format {
  return format as unknown as Format;
}
