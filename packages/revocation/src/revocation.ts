import {
  checkFunction,
  checkOptions,
  isBytes,
  isRejected,
  isThenable,
  orThrow,
  type Rejected,
  type Result,
  randomBytes,
  type Traits,
  unwrap,
  type Verified,
} from "@tokenport/core-crypto";
import { readTimeout } from "@tokenport/core-crypto/store";
import { CheckedStore, checkMethods } from "./checked-store.js";
import { cutOff } from "./cut-off.js";
import { tokenKey } from "./entries.js";
import { type Inquiry, inquire, judge, revoked } from "./inquiry.js";
import { readLifetimes, type SignOptions } from "./lifetimes.js";
import { signLiveToken } from "./live-token.js";
import type { Store } from "./store.js";
import { hashSubject, type SubjectOption, subjectReader } from "./subjects.js";
import type { Format, PayloadOf, Revocable, RevocationOptions } from "./types.js";

/** Instances on one store share their subjects, so a logout through one must outlast the tokens of all. */
const subjectTtls = /* @__PURE__ */ new WeakMap<Store, number>();

function readSignAt(tokens: Format): NonNullable<Traits["signAt"]> {
  if (typeof tokens?.tryVerify !== "function" || !tokens.traits?.signAt)
    throw new TypeError("tokens must come from a format's factory (and createUua must be awaited)");
  if (tokens.traits.revocationFor) throw new TypeError("tokens comes from withRevocation already");
  return tokens.traits.signAt;
}

/** Tells this call's entry from any other's, even if the client sends it again after a reconnect. Never 0. */
function newClaim(): number {
  return 1 + randomBytes(6).reduce((sum, byte) => sum * 256 + byte, 0);
}

/**
 * Adds single use and logout to an instance of a format. It changes no token's layout.
 * @example
 * const sessions = withRevocation(createSouth({ keys }), {
 *   store: memoryStore(),
 *   subject: ({ payload }) => payload,
 * });
 * await sessions.revokeSubject("alice");
 */
export function withRevocation<Tokens extends Format>(
  tokens: Tokens,
  options: RevocationOptions<PayloadOf<Tokens>>,
): Revocable<Tokens> {
  const signAt = readSignAt(tokens);
  checkOptions("withRevocation", options ?? null, ["store", "subject", "lifetime", "keepFor", "timeout"]);
  const { store, subject } = options;
  checkMethods(store);
  checkFunction("subject", subject);
  const timeout = readTimeout(options.timeout);
  const lifetimes = readLifetimes(tokens.traits, options);
  const subjectsOf = subjectReader(subject as SubjectOption<unknown> | undefined, tokens.traits);
  if (subject) subjectTtls.set(store, Math.max(lifetimes.subjectTtl, subjectTtls.get(store) ?? 0));

  const visit = (): Store => new CheckedStore(store, timeout);
  const traits: Traits = {
    ...tokens.traits,
    ...(lifetimes.lifetime !== undefined && { lifetime: lifetimes.lifetime }),
    ...(lifetimes.lifetime !== undefined && tokens.traits.needsTtl && { needsTtl: false }),
    revocationFor(other) {
      lifetimes.checkCovers(other);
      return async (token, verified) => {
        const inquiry = inquire(tokenKey(token), subjectsOf(verified), verified, other, lifetimes.reach);
        return (
          isRejected(inquiry) || judge(inquiry, await visit().get(inquiry.keys), other.now()) !== undefined
        );
      };
    },
  };

  function inquireOwn(token: unknown, verified: Verified<unknown>): Inquiry | Rejected {
    let whole = verified;
    const { payload } = verified;
    if (subject && traits.payload === "bytes" && typeof payload !== "string" && !isBytes(payload)) {
      // Values do not always encode back to the bytes that `subject` is promised.
      const result = tokens.tryVerify(token, undefined as never) as Result<unknown>;
      if (!result.ok) return result;
      whole = result;
    }
    return inquire(tokenKey(token), subjectsOf(whole), verified, traits, lifetimes.reach);
  }

  async function check(token: unknown, verifyOptions: unknown, isUse: boolean): Promise<Result<unknown>> {
    const verdict = tokens.tryVerify(token, verifyOptions as never);
    const result = isThenable(verdict) ? await verdict : verdict;
    if (!result.ok) return result;
    const inquiry = inquireOwn(token, result);
    if (isRejected(inquiry)) return inquiry;
    const entries = visit();
    const answer = entries.get(inquiry.keys);
    const values = isThenable(answer) ? await answer : answer;
    const failure = judge(inquiry, values, traits.now());
    if (failure || !isUse) return failure ?? result;

    const claim = newClaim();
    if ((await entries.add(inquiry.keys[0], claim, lifetimes.tokenTtl(result))) !== claim) return revoked();
    // Judged again: had the token expired meanwhile, an earlier use's entry might have gone with it.
    return judge(inquiry, values, traits.now()) ?? result;
  }

  async function sign(payload: unknown, given?: SignOptions): Promise<string> {
    checkOptions("sign", given, traits.signOptions);
    const signOptions = lifetimes.signOptions(given);
    return signLiveToken(visit(), {
      traits,
      subjectTtl: lifetimes.subjectTtl,
      signAt: (time) => signAt(time, () => tokens.sign(payload as never, signOptions as never)),
      async subjectsOf(token) {
        if (!subject) return [];
        // `subject` is to see the payload as it will when verifying: after JSON, defaults and a schema.
        const known: Record<string, unknown> = { email: payload, state: signOptions?.state };
        const names = traits.verifyOptions.filter((name) => known[name] !== undefined);
        const result = await tokens.tryVerify(
          token,
          Object.fromEntries(names.map((name) => [name, known[name]])) as never,
        );
        if (result.ok) return subjectsOf(result);
        try {
          // A token may be too new to verify, as under a minimum age.
          return subjectsOf({ payload, keyIndex: 0 });
        } catch (error) {
          // `subject` need not cope with what the schema refuses, such as an anonymous session.
          if (result.code === "malformed") return [];
          throw error;
        }
      },
    });
  }

  async function revoke(token: unknown, verifyOptions?: unknown): Promise<void> {
    const verdict = tokens.tryVerify(token, verifyOptions as never);
    const result = isThenable(verdict) ? await verdict : verdict;
    if (!result.ok && result.code === "revoked") return;
    // Any other failure is thrown: with the wrong state or email, a live token would seem to have been ended.
    const ttl =
      !result.ok && result.code === "expired"
        ? lifetimes.expiredTokenTtl(result.expiresAt ?? traits.now())
        : lifetimes.tokenTtl(orThrow(result));
    if (ttl !== undefined) await visit().raise(tokenKey(token), 0, ttl);
  }

  async function revokeSubject(name: unknown): Promise<void> {
    if (!subject) throw new TypeError("revokeSubject needs the option subject, which says whose a token is");
    await cutOff(visit(), hashSubject("the subject", name), traits, subjectTtls.get(store) as number);
  }

  return {
    sign,
    verify: (token: unknown, verifyOptions?: unknown) => check(token, verifyOptions, false).then(unwrap),
    tryVerify: (token: unknown, verifyOptions?: unknown) => check(token, verifyOptions, false),
    consume: (token: unknown, verifyOptions?: unknown) => check(token, verifyOptions, true).then(unwrap),
    tryConsume: (token: unknown, verifyOptions?: unknown) => check(token, verifyOptions, true),
    revoke,
    revokeSubject,
    traits,
  } as unknown as Revocable<Tokens>;
}
