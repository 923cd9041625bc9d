// Types the options from the format. `VerifyArgs` and `SignArgs` are what its methods take after their first
// argument: `[]` for south, `[{ email: string }]` for authlink's `tryVerify`, and `never[]` where that is not known.
import type { Result, Traits } from "@tokenport/core-crypto";
import type { Awaitable } from "./core/awaitable.js";

/** An instance of any format, including those whose methods must be given options. */
export interface Format<
  Payload,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
> {
  sign(payload: NoInfer<Payload>, ...options: SignArgs): string | Promise<string>;
  tryVerify(token: unknown, ...options: VerifyArgs): Result<Payload> | Promise<Result<Payload>>;
  readonly traits: Traits;
}

/** Refuses every option, where `{}` would take them all. Not an interface, which a declaration file would have to name. */
type NoOptions = { readonly takesNoOptions?: never };

/** The options that a method takes, or `unknown` if its type does not tell. */
export type Taken<Args extends unknown[]> = Args extends []
  ? NoOptions
  : [NonNullable<Args[0]>] extends [never]
    ? unknown
    : NonNullable<Args[0]>;

/** Under `strict: false`, `unknown` also extends an object whose fields are all optional. */
type IsUnknown<Takes> = unknown extends Takes
  ? [keyof Takes] extends [never]
    ? true
    : string extends keyof Takes
      ? true
      : false
  : false;

// Of `tryVerify`'s overloads, TypeScript infers only the one for bytes. A plain `string` is checked when it runs.
type View<Given> =
  | "bytes"
  | "text"
  | "values"
  | (Given extends { as: infer As } ? (string extends As ? string : never) : never);

/** What `verifyOptions` may hold. `Loose` is a further type that its values may have. */
type Verifiable<Takes, Given, Loose = never> = {
  readonly [Name in keyof Takes]?: (Name extends "as" ? View<Given> : Takes[Name] | Loose) | undefined;
};

/** TypeScript looks for excess properties in an argument, but not in what a function returns. */
type NoOtherNames<Takes, Given> = string extends keyof Given
  ? unknown
  : { [Name in Exclude<keyof Given, keyof Takes>]: never };

/** `verifyOptions` as an object. */
export type FixedFor<Takes, Given> =
  IsUnknown<Takes> extends true ? Given : NoInfer<Verifiable<Takes, Given>>;

/** `verifyOptions` as a function. `Given` stands outside the condition, or `"text"` would widen to `string`. */
export type FunctionFor<Takes, Given, Request> = ((request: Request) => Awaitable<Given>) &
  NoInfer<
    IsUnknown<Takes> extends true
      ? unknown
      : NoOtherNames<Takes, Given> & ((request: never) => Awaitable<Verifiable<Takes, Given, unknown>>)
  >;

/** Those of `Options` that the format's `sign` takes. */
export type Signable<Options, SignArgs extends unknown[]> =
  IsUnknown<Taken<SignArgs>> extends true
    ? Options
    : [keyof Options & keyof Taken<SignArgs>] extends [never]
      ? object & NoOptions
      : Pick<Options, keyof Options & keyof Taken<SignArgs>>;
