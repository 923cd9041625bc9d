// Lets a backend also open the tokens of earlier formats, as if they were its own. Whatever it writes is its own.
import {
  checkFunction,
  checkOptions,
  isRejected,
  orThrow,
  type Reading,
  type Rejected,
  rejected,
  unwrap,
} from "@tokenport/core-crypto";
import { type Awaitable, after } from "../core/awaitable.js";
import type { Format } from "../format-types.js";
import type { Conversion } from "../options.js";
import { type Backend, bestOf, type Found } from "./backend.js";
import { backendOf, checkInstance } from "./choose.js";
import { translate } from "./translate.js";
import { type Binding, only, readVerifyOptions } from "./verify-options.js";

/** An entry of `accept`, checked. */
export interface Entry extends Conversion<unknown, never> {
  /** The option's name, for messages. */
  name: string;
}

export function readEntries(accept: unknown = []): Entry[] {
  if (!Array.isArray(accept)) throw new TypeError("accept must be a list of verifiers");
  return Array.from(accept, (given, index) => {
    const name = `accept[${index}]`;
    const entry = given && typeof given === "object" && "tokens" in given ? given : { tokens: given };
    checkOptions(name, entry, ["tokens", "verifyOptions", "convert"]);
    const { tokens, verifyOptions, convert }: Conversion<unknown, never> = entry;
    checkInstance(name, tokens);
    checkFunction(`${name}.convert`, convert);
    return { name, tokens, verifyOptions, convert };
  });
}

/** A backend that only reads: it opens the tokens of one entry, translated for `tokens`. */
function formerBackend(tokens: Format<unknown>, entry: Entry, isBoundByRequest: boolean): Backend {
  const { verifyOptions } = entry;
  const { traits } = entry.tokens;
  const own = backendOf(
    entry.tokens,
    verifyOptions === undefined ? isBoundByRequest : typeof verifyOptions === "function",
  );
  const bind = verifyOptions === undefined ? undefined : readVerifyOptions(verifyOptions, traits);
  const isRevoked = tokens.traits.revocationFor?.(traits);

  /** Gives a payload the login time of the old token, if `tokens` keeps one. */
  function withLoginOf({ token, whole }: Found, payload: unknown): Awaitable<unknown> {
    const verifier = { ...traits, verifyWhole: undefined };
    return tokens.traits.keepLogin?.(payload, { token, verifier, payload: whole.payload }) ?? payload;
  }

  /** Asks whether `tokens` has revoked a token that only this entry can read. */
  async function findRevocation(old: Found, { result }: Reading): Promise<Rejected | undefined> {
    if (!isRevoked || !result.ok) return undefined;
    const verified = { ...unwrap(result), payload: await withLoginOf(old, result.payload) };
    return (await isRevoked(old.token, verified)) ? rejected("revoked", "the token is revoked") : undefined;
  }

  async function convert(old: Found, binding: Binding): Promise<Found | Rejected> {
    const reading = await translate(tokens, entry, old);
    if (isRejected(reading)) return reading;
    const { token, cameIn } = old;
    const whole = { ...reading.whole, payload: await withLoginOf(old, reading.whole.payload) };
    const found = { token, cameIn, binding, whole, result: reading.result, former: { backend, found: old } };
    return (await findRevocation(old, reading)) ?? found;
  }

  const oldOf = ({ former }: Found): Found => former?.found as Found;
  const backend: Backend = {
    ...own,
    open: (presented, binding, request) =>
      // Without options of its own, an entry is bound to the same state or email as `tokens`.
      after(bind ? bind(request) : only(binding, traits.verifyOptions), (ownBinding) =>
        after(own.open(presented, ownBinding, request), (old) =>
          isRejected(old) ? old : convert(old, binding),
        ),
      ),
    recheck: async (from) => (await own.recheck(oldOf(from))) ?? findRevocation(oldOf(from), from),
    endsWhenIdle: (from) => own.endsWhenIdle(oldOf(from)),
    keepAlive: (from) => own.keepAlive(oldOf(from)),
  };
  return backend;
}

export function withAccept(
  main: Backend,
  tokens: Format<unknown>,
  entries: Entry[],
  isBoundByRequest: boolean,
): Backend {
  if (entries.length === 0) return main;
  const formers = entries.map((entry) => formerBackend(tokens, entry, isBoundByRequest));
  // A store calls every token revoked that it has no record for, including one whose record is still in an older store.
  const afterRevocation = main.isStored ? formers.filter(({ isStored }) => isStored) : [];
  const ends = [main.end, tokens.traits.records?.revokeAdopted, ...formers.map(({ end }) => end)].filter(
    Boolean,
  );
  const readerOf = (from: Found): Backend => from.former?.backend ?? main;

  return {
    ...main,
    open: (presented, binding, request) =>
      after(main.open(presented, binding, request), (own) => {
        const isRevoked = isRejected(own) && own.code === "revoked";
        return bestOf(own, isRevoked ? afterRevocation : formers, (former) =>
          former.open(presented, binding, request),
        );
      }),
    async save(from, plan) {
      // A store checks its own record as it writes, but knows nothing of the old token.
      if (from.former && main.isStored) orThrow((await from.former.backend.recheck(from)) ?? from);
      return main.save(from, plan);
    },
    recheck: (from) => readerOf(from).recheck(from),
    isDue: (from) => from.former !== undefined || main.isDue(from),
    endsWhenIdle: (from) => readerOf(from).endsWhenIdle(from),
    keepAlive: (from) => readerOf(from).keepAlive(from),
    end: ends.length > 0 ? (token) => Promise.all(ends.map((end) => end?.(token))) : undefined,
  };
}
