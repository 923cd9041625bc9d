import type { Rejected, Result, Verified } from "@tokenport/core-crypto";
import type { Awaitable } from "./core/awaitable.js";
import type { FixedFor, Format, FunctionFor, Signable, Taken } from "./format-types.js";

/** Where the token is: a cookie, a named header, a query parameter, or `Authorization: Bearer`. */
export type Source = "bearer" | { cookie: string } | { header: string } | { query: string };

/** Options for `verify`, such as `{ as }`, `{ state }` or `{ email }`: fixed, or a function of the request. */
export type VerifyOptions<Request, Options = object> = Options | ((request: Request) => Awaitable<Options>);

export interface SignOptions {
  ttl?: string;
  state?: string | Uint8Array | readonly (string | Uint8Array)[];
}

/** To replace a cookie that Go set, `path` and `domain` must be the same as Go's. */
export interface CookieOptions<Payload = unknown> {
  /** Default south's `cookiePath`, or `"/"`. */
  path?: string;
  domain?: string;
  /**
   * A duration, or `false` or `"0s"` for a cookie that ends with the browser. Default the token's lifetime.
   * A function is asked at each login, update and renewal.
   * @example maxAge: (payload) => (payload.remember ? "720h" : false)
   */
  maxAge?: string | false | { ask(payload: Payload): string | false }["ask"];
  /** Default south's `cookieHttpOnly`, or `true`. */
  httpOnly?: boolean;
  /** Default south's `cookieSecure`, or `true`. */
  secure?: boolean;
  /** Default `"Lax"`. */
  sameSite?: "Strict" | "Lax" | "None";
  partitioned?: boolean;
}

export type AnyVerifier = Pick<Format<unknown>, "tryVerify" | "traits">;

/** A verifier for `accept` whose payload or options are not those of `tokens`. */
export interface Conversion<Payload, Request> {
  tokens: AnyVerifier;
  verifyOptions?: VerifyOptions<Request>;
  /** Turns the old payload into one for `tokens`. Annotate its parameter with the old type. */
  convert?: (payload: never) => Awaitable<Payload>;
}

/** The token was good and the request goes on, but its cookie could not be renewed. */
export interface NotRenewed {
  ok: false;
  code: "not-renewed";
  message: string;
}

/** The payload that the handler gets, which follows `{ as }`. */
export type Viewed<Payload, Options> = Options extends { as: "text" }
  ? string
  : Options extends { as: "values" }
    ? URLSearchParams
    : Payload;

/** The token that the handler gets. */
export type TokenOf<Payload, Options, Optional extends boolean> =
  Verified<Viewed<Payload, Options>> | (Optional extends true ? undefined : never);

/** A field's value. Where fields have Go types, it may be given with one or without. */
type Given<Value> =
  | Value
  | (Value extends { readonly type: string; value: infer Inner } ? Inner : never)
  | { readonly type: string; value: Value };

type Fieldless =
  string | number | bigint | boolean | null | Uint8Array | URLSearchParams | readonly unknown[];

/** What `login` takes: a payload, in which a new field may need a Go type. */
export type Login<Payload> =
  | Payload
  | (Payload extends Fieldless
      ? never
      : { [Field in keyof Payload]: Payload[Field] | { readonly type: string; value: Payload[Field] } });

/** What `update` takes: the fields to replace, with `undefined` for one to remove. */
export type Changes<Payload> = unknown extends Payload
  ? Readonly<Record<string, unknown>>
  : Payload extends Fieldless
    ? never
    : { readonly [Field in keyof Payload]?: Given<Payload[Field]> | undefined };

/** Options, or a function that gives them and is first called for a request, so that a build needs no key. */
export type Lazy<Options> = Options | (() => Awaitable<Options>);

/** The string that was admitted. Under `optional` there may be none. */
export type RawTokenOf<Token> = undefined extends Token ? string | undefined : string;

/** The result of `tryVerify`, with a `Set-Cookie` value if the token was renewed. */
export type Authentication<Payload> = Result<Payload> & {
  setCookie?: string;
  /** The string that was admitted, as for `revoke`. It is not enumerable. */
  readonly rawToken?: string;
};

/** The last two parameters are inferred from `tokens`, and type `verifyOptions` and `signOptions`. */
export interface AuthOptions<
  Payload,
  Request,
  Options = object,
  Optional extends boolean = boolean,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
> {
  /** Verifies first, and signs every new cookie. */
  tokens: Format<Payload, VerifyArgs, SignArgs>;
  /** Of a list, the first source that holds a good token counts. Only a token from the cookie is renewed. */
  from: Source | readonly Source[];
  /** From a function, any value compiles: one that the format refuses rejects the request. */
  verifyOptions?: FixedFor<Taken<VerifyArgs>, Options> | FunctionFor<Taken<VerifyArgs>, Options, Request>;
  /** More verifiers, tried in order, for a change of format. */
  accept?: readonly NoInfer<AnyVerifier | Conversion<Viewed<Payload, Options>, Request>>[];
  /** Renews a cookie whose token is older than this duration. */
  renewAfter?: string;
  /** `false` turns all renewal off, as while a Go service must still read the old cookie. */
  renew?: boolean;
  /** For new cookies. brief needs a `ttl`. */
  signOptions?: NoInfer<Signable<Pick<SignOptions, "ttl">, SignArgs>>;
  cookie?: CookieOptions<NoInfer<Viewed<Payload, Options>>>;
  /** A true answer rejects the token. If it throws, the request fails. It is asked again before a renewal. */
  isRevoked?: (
    verified: NoInfer<Verified<Viewed<Payload, Options>>>,
    token: string,
    request: Request,
  ) => Awaitable<boolean>;
  /** Lets a request go on without a token, if it has none or a bad one. */
  optional?: Optional;
  /** Is told the reason, which the client is not. */
  onError?: (failure: Rejected | NotRenewed, request: Request) => Awaitable<unknown>;
  /** May return a `Response` to send in place of the 401. It can never admit a request. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that returns nothing must fit
  onReject?: (failure: Rejected, request: Request) => Awaitable<Response | undefined | void>;
}
