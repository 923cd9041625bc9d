// Judges a token: by `tokens`, then by each of `accept`, and then by whatever can revoke it.
import {
  checkFunction,
  checkOptions,
  isSettled,
  type Rejected,
  type Result,
  rejected,
  unwrap,
  type Verified,
} from "@tokenport/core-crypto";
import type { AnyVerifier, AuthOptions, Conversion } from "../options.js";
import { type Awaitable, after } from "./awaitable.js";
import type { Presented } from "./source.js";
import { type Bind, type Binding, only, readVerifyOptions, tryVerifyUntrusted } from "./verify-options.js";

/** `tokens`, or an entry of `accept`. */
export interface Step<Request> extends Conversion<unknown, Request> {
  /** The option's name, for messages. */
  name: string;
  bind(request: Request, mainBinding: Binding): Awaitable<Binding>;
  tryVerify(token: string, binding: Binding): Awaitable<Result<unknown>>;
  /** Whether `tokens` has revoked a token that only this verifier can read. */
  isRevoked?: ((token: string, verified: Verified<unknown>) => Promise<boolean>) | undefined;
}

/** A good token, and how it was verified. */
export interface Match<Request> {
  ok: true;
  presented: Presented;
  /** With the payload converted. */
  verified: Verified<unknown>;
  unconverted: unknown;
  step: Step<Request>;
  binding: Binding;
  /** The options of `tokens`, to which a renewed cookie is bound. */
  mainBinding: Binding;
}

export interface Verifiers<Request> {
  main: Step<Request>;
  accepted: Step<Request>[];
  bindMain: Bind<Request>;
  /** Gives the first good token of a list that is not empty. */
  judge(presented: Presented[], request: Request): Awaitable<Match<Request> | Rejected>;
  /** Asks only those who can revoke a token without verifying it, such as `isRevoked`. */
  findRevocation(match: Match<Request>, request: Request): Awaitable<Rejected | undefined>;
  /** Asks again about a token that was good, and gives the reason if it no longer is. */
  recheck(match: Match<Request>, request: Request): Awaitable<Rejected | undefined>;
}

/** Gives the first success. Failing that, the first failure that is more than "not mine". */
function firstGood<Item, Good extends { ok: true }>(
  items: readonly Item[],
  judge: (item: Item) => Awaitable<Good | Rejected>,
): Awaitable<Good | Rejected> {
  if (items.length === 1) return judge(items[0] as Item);
  return after(judge(items[0] as Item), (first) =>
    first.ok
      ? first
      : after(firstGood(items.slice(1), judge), (later) =>
          later.ok || (isSettled(later) && !isSettled(first)) ? later : first,
        ),
  );
}

/** A payload for `tokens` that was made from an accepted token, with that token's login time if `tokens` keeps one. */
export function withLoginOf<Request>(
  tokens: AnyVerifier,
  match: Match<Request>,
  converted: unknown,
): Awaitable<unknown> {
  const from = {
    token: match.presented.token,
    verifier: match.step.tokens.traits,
    payload: match.unconverted,
  };
  return tokens.traits.keepLogin?.(converted, from) ?? converted;
}

function checkInstance(name: string, tokens: AnyVerifier): void {
  if (typeof tokens?.tryVerify !== "function" || !tokens.traits)
    throw new TypeError(`${name} must come from a format's factory (and createUua must be awaited)`);
}

function verifyWith(tokens: AnyVerifier, verifyOptions: unknown): Step<unknown>["tryVerify"] {
  return typeof verifyOptions === "function"
    ? (token, binding) => tryVerifyUntrusted(tokens, token, binding)
    : (token, binding) => tokens.tryVerify(token, binding as never);
}

function readAccepted<Request>(
  name: string,
  entry: AnyVerifier | Conversion<unknown, Request>,
  main: Step<Request>,
): Step<Request> {
  const conversion = entry && typeof entry === "object" && "tokens" in entry ? entry : { tokens: entry };
  checkOptions(name, conversion, ["tokens", "verifyOptions", "convert"]);
  const { tokens, verifyOptions, convert } = conversion;
  checkInstance(name, tokens);
  checkFunction(`${name}.convert`, convert);
  return {
    name,
    tokens,
    verifyOptions,
    convert,
    // Without options of its own, a verifier is bound to the same state or email as `tokens`.
    bind:
      verifyOptions === undefined
        ? (_request, mainBinding) => only(mainBinding, tokens.traits.verifyOptions)
        : readVerifyOptions(verifyOptions, tokens.traits),
    tryVerify: verifyWith(tokens, verifyOptions ?? main.verifyOptions),
    isRevoked: main.tokens.traits.revocationFor?.(tokens.traits),
  };
}

export function readVerifiers<Request>(options: AuthOptions<unknown, Request>): Verifiers<Request> {
  const { tokens, verifyOptions, accept = [], isRevoked } = options;
  checkInstance("tokens", tokens);
  checkFunction("isRevoked", isRevoked);
  if (!Array.isArray(accept)) throw new TypeError("accept must be a list of verifiers");
  const bindMain = readVerifyOptions(verifyOptions, tokens.traits);
  const main: Step<Request> = {
    name: "tokens",
    tokens,
    verifyOptions,
    bind: (_request, mainBinding) => mainBinding,
    tryVerify: verifyWith(tokens, verifyOptions),
  };
  const accepted = Array.from(accept, (entry, index) => readAccepted(`accept[${index}]`, entry, main));
  const steps = [main, ...accepted];

  function tryStep(step: Step<Request>, presented: Presented, request: Request, mainBinding: Binding) {
    return after(step.bind(request, mainBinding), (binding) =>
      after(step.tryVerify(presented.token, binding), (result): Awaitable<Match<Request> | Rejected> => {
        if (!result.ok) return result;
        const verified = unwrap(result);
        const match = {
          ok: true as const,
          presented,
          verified,
          unconverted: result.payload,
          step,
          binding,
          mainBinding,
        };
        if (!step.convert) return match;
        return after(step.convert(result.payload as never), (payload) => ({
          ...match,
          verified: { ...verified, payload },
        }));
      }),
    );
  }

  function findRevocation(match: Match<Request>, request: Request) {
    const { step, presented, verified } = match;
    if (!step.isRevoked && !isRevoked) return undefined;
    const byTokens =
      step.isRevoked &&
      after(withLoginOf(tokens, match, verified.payload), (payload) =>
        step.isRevoked?.(presented.token, { ...verified, payload }),
      );
    return after(
      after(byTokens, (ended) => ended || isRevoked?.(verified, presented.token, request)),
      (ended) => (ended ? rejected("revoked", "the token is revoked") : undefined),
    );
  }

  function judgeOne(presented: Presented, request: Request, mainBinding: Binding) {
    return after(
      firstGood(steps, (step) => tryStep(step, presented, request, mainBinding)),
      (match) => (match.ok ? after(findRevocation(match, request), (failure) => failure ?? match) : match),
    );
  }

  return {
    main,
    accepted,
    bindMain,
    findRevocation,
    judge: (presented, request) =>
      after(bindMain(request), (binding) => firstGood(presented, (one) => judgeOne(one, request, binding))),
    recheck: (match, request) =>
      after(match.step.tryVerify(match.presented.token, match.binding), (result) =>
        result.ok ? findRevocation(match, request) : result,
      ),
  };
}
