// Types the options from the format. `VerifyArgs` and `SignArgs` are what its methods take after their first
// argument: `[]` for south, `[{ email: string }]` for authlink's `tryVerify`, and `never[]` where that is not known.
import type { Result, Traits } from "@tokenport/core-crypto";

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

/** The options that a method takes, or `unknown` if its type does not tell. */
type Taken<Args extends unknown[]> = Args extends []
  ? Record<never, never>
  : [NonNullable<Args[0]>] extends [never]
    ? unknown
    : NonNullable<Args[0]>;

type View<As> = string extends As ? string : "bytes" | "text" | "values" | undefined;

/** Leaves no value for a name that the format does not take. `Loose` is a further type that the values may have. */
type Allowed<Options, Takes, Loose> = {
  [Name in keyof Options]: string extends Name
    ? unknown
    : Name extends keyof Takes
      ? Name extends "as"
        ? View<Options[Name]>
        : Takes[Name] | Loose | undefined
      : never;
};

/** What `verifyOptions` must also be. From a function any value will do: a bad one rejects the request. */
export type CheckedVerifyOptions<Options, VerifyArgs extends unknown[]> =
  unknown extends Taken<VerifyArgs>
    ? unknown
    :
        | (Allowed<Options, Taken<VerifyArgs>, never> & { call?: never })
        | ((
            request: never,
          ) =>
            | Allowed<Options, Taken<VerifyArgs>, unknown>
            | Promise<Allowed<Options, Taken<VerifyArgs>, unknown>>);

/** Refuses every option in a literal, where `{}` would take them all. */
type NoOptions = object & { readonly takesNoOptions?: never };

/** Those of `Options` that the format's `sign` takes. */
export type Signable<Options, SignArgs extends unknown[]> =
  unknown extends Taken<SignArgs>
    ? Options
    : [keyof Options & keyof Taken<SignArgs>] extends [never]
      ? NoOptions
      : Pick<Options, keyof Options & keyof Taken<SignArgs>>;
