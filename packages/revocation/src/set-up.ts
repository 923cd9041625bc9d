// Checks what `withRevocation` was given.
import { checkFunction, checkOptions, type Traits, type Verified } from "@tokenport/core-crypto";
import { readTimeout } from "@tokenport/core-crypto/store";
import { CheckedStore, checkMethods } from "./checked-store.js";
import { type Lifetimes, readLifetimes } from "./lifetimes.js";
import { type LoginTimeField, readLoginTimeField } from "./login-time.js";
import type { Store } from "./store.js";
import { subjectReader } from "./subjects.js";
import type { Format, RevocationOptions } from "./types.js";

/** What signing, verifying and revoking share. */
export interface SetUp {
  tokens: Format;
  /** The traits of `tokens`, with the option `lifetime` filled in. */
  traits: Traits;
  signAt: NonNullable<Traits["signAt"]>;
  lifetimes: Lifetimes;
  loginTimeField: LoginTimeField | undefined;
  hasSubject: boolean;
  /** The hash of each of a token's subjects. */
  subjectsOf(verified: Verified<unknown>): string[];
  /** How long a logout must be kept, for the tokens of every instance on the store. */
  logoutTtl(): number;
  /** The store for one call of ours, whose requests share one timeout. */
  openStore(): Store;
}

const OPTIONS = ["store", "subject", "loginTimeField", "maxSessionAge", "lifetime", "keepFor", "timeout"];

/** Instances on one store share their subjects, so a logout through one must outlast the tokens of all. */
const logoutTtls = /* @__PURE__ */ new WeakMap<Store, number>();

function readSignAt(tokens: Format): SetUp["signAt"] {
  if (tokens?.traits?.records)
    throw new TypeError("tokens keeps its sessions in a store, where revoke deletes them; use it as it is");
  if (typeof tokens?.tryVerify !== "function" || !tokens.traits?.signAt)
    throw new TypeError("tokens must come from a format's factory (and createUua must be awaited)");
  if (tokens.traits.revocationFor) throw new TypeError("tokens comes from withRevocation already");
  return tokens.traits.signAt;
}

export function readSetUp(tokens: Format, options: RevocationOptions<unknown>): SetUp {
  const signAt = readSignAt(tokens);
  checkOptions("withRevocation", options ?? null, OPTIONS);
  const { store, subject } = options;
  checkMethods(store);
  checkFunction("subject", subject);
  const timeout = readTimeout(options.timeout);
  const loginTimeField = readLoginTimeField(options.loginTimeField, tokens.traits);
  const lifetimes = readLifetimes(tokens.traits, options);
  const { lifetime } = lifetimes;
  if (subject) logoutTtls.set(store, Math.max(lifetimes.logoutTtl, logoutTtls.get(store) ?? 0));

  return {
    tokens,
    traits: {
      ...tokens.traits,
      ...(lifetime !== undefined && { lifetime }),
      ...(lifetime !== undefined && tokens.traits.needsTtl && { needsTtl: false }),
    },
    signAt,
    lifetimes,
    loginTimeField,
    hasSubject: subject !== undefined,
    subjectsOf: subjectReader(subject, tokens.traits),
    logoutTtl: () => logoutTtls.get(store) as number,
    openStore: () => new CheckedStore(store, timeout),
  };
}

/**
 * `subject` need not cope with a payload that the schema refuses, such as an anonymous session. But it is asked: this
 * may be the session of a user whom only another instance's schema admits, and who has been logged out.
 */
export function subjectsOfRefused({ subjectsOf, traits }: SetUp, whole: Verified<unknown>): string[] {
  try {
    return subjectsOf({ ...whole, payload: traits.toPlain?.(whole.payload) ?? whole.payload });
  } catch {
    return [];
  }
}
