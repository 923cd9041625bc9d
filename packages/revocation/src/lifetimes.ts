// How old a token is, how long it can verify, and so how long its entries must last.
import { formatDuration, readDuration, type Traits, type Verified } from "@tokenport/core-crypto";

export const FOREVER = Number.POSITIVE_INFINITY;

/** south and fst stay valid through the second that starts at their expiry. No format has a longer step. */
const LAST_STEP = 1000;
/** An entry outlasts its tokens by this much, for a machine whose clock is a little behind. */
const MARGIN = 1000;

export interface Lifetimes {
  /** How long a token lives when `sign` is not told. */
  readonly lifetime: number | undefined;
  /**
   * The age at which a token that has a subject is ended, or with `loginTimeField` a session. Without this limit, it
   * could outlive the entry of its logout, and work again.
   */
  readonly maxAge: number;
  /** How long after its cut-off a subject's entry must last. */
  readonly logoutTtl: number;
  /** How long from now a token's entry must last. */
  tokenTtl(verified: Verified<unknown>): number;
  /** The same for a token that has expired here, if `keepFor` says that another verifier may still take it. */
  expiredTokenTtl(expiresAt: number): number | undefined;
  /** Gives the options for the format's `sign`. Refuses a `ttl` under which a logout could miss the token. */
  signOptions(options: SignOptions | undefined): SignOptions | undefined;
  /** Refuses a verifier in `accept` that would still take a token after its entry has gone. */
  checkCovers(other: Traits): void;
  /**
   * Whether such a verifier, as by a wider clock tolerance, has accepted one of our tokens so late that its entry may
   * be gone. The store can then no longer tell whether the token was revoked.
   */
  mayOutlastEntry(verified: Verified<unknown>, other: Traits): boolean;
}

export interface SignOptions {
  ttl?: string | undefined;
  expiresAt?: number | undefined;
  state?: unknown;
}

interface LifetimeOptions {
  subject?: unknown;
  loginTimeField?: string | undefined;
  maxSessionAge?: string | undefined;
  lifetime?: string | undefined;
  keepFor?: string | undefined;
}

const show = (ms: number): string => `"${formatDuration(BigInt(ms) * 1_000_000n)}"`;

/** Whether only `sign` decides how long a token lives, and the token records nothing but its expiry. */
function isToldAtSigning(traits: Traits): boolean {
  return traits.signOptions.includes("ttl") && !traits.hasIssuedAt;
}

function hasKnownAge(traits: Traits, lifetime = traits.lifetime): boolean {
  return traits.hasIssuedAt || lifetime !== undefined;
}

/** When a token was issued. If the token does not record that, it is worked out from the expiry. */
export function issueTime(
  { issuedAt, expiresAt }: Verified<unknown>,
  { lifetime }: Pick<Traits, "lifetime">,
): number | undefined {
  return issuedAt ?? (expiresAt === undefined || lifetime === undefined ? undefined : expiresAt - lifetime);
}

function readAboveZero(name: string, value: string | undefined): number | undefined {
  const ms = value === undefined ? undefined : readDuration(name, value).ms;
  if (ms === 0) throw new TypeError(`${name} must be above zero`);
  return ms;
}

export function readLifetimes(traits: Traits, options: LifetimeOptions): Lifetimes {
  const { tolerance = 0 } = traits;
  const hasSubject = options.subject !== undefined;
  const isTold = isToldAtSigning(traits);
  const hasLoginTime = options.loginTimeField !== undefined;
  const maxSessionAge = readAboveZero("maxSessionAge", options.maxSessionAge);
  if (maxSessionAge !== undefined && !hasLoginTime)
    throw new TypeError("maxSessionAge needs loginTimeField, which tells a session's age");
  const stated = readAboveZero("lifetime", options.lifetime) ?? (isTold ? maxSessionAge : undefined);
  const elsewhere = options.keepFor === undefined ? 0 : readDuration("keepFor", options.keepFor).ms;
  let keepFor = elsewhere;
  if (stated !== undefined && !isTold) {
    if (traits.lifetime === undefined || stated < traits.lifetime) {
      const own = traits.lifetime === undefined ? "never expire" : `live for ${show(traits.lifetime)}`;
      throw new TypeError(
        `lifetime cannot shorten these tokens, which ${own}; set it where the format is made`,
      );
    }
    if (stated > traits.lifetime) keepFor = Math.max(keepFor, stated);
  }
  const lifetime = isTold ? (stated ?? traits.lifetime) : traits.lifetime;
  if (hasLoginTime && !hasKnownAge(traits, lifetime))
    throw new TypeError(
      'these tokens have no lifetime, so loginTimeField needs maxSessionAge, such as "720h"',
    );
  if (hasSubject && !hasKnownAge(traits, lifetime)) {
    const fix = isTold
      ? 'add lifetime, such as "24h", to say how long every token lives'
      : "give the format a ttl, or use one whose tokens expire";
    throw new TypeError(`subject needs a token's age, which these tokens do not record; ${fix}`);
  }
  const longest = Math.max(lifetime ?? FOREVER, keepFor);
  const maxAge = hasLoginTime ? (maxSessionAge ?? lifetime ?? FOREVER) : longest;
  const slack = tolerance + LAST_STEP + MARGIN;

  function checkLife({ ttl, expiresAt }: SignOptions): void {
    const life = ttl === undefined ? lifetime : readDuration("ttl", ttl).ms;
    if (isTold && (life !== lifetime || expiresAt !== undefined)) {
      throw new TypeError(
        "with subject, a token's ttl must equal lifetime, since only its expiry tells its age; leave it out",
      );
    }
    if (life !== undefined && life > longest)
      throw new TypeError(`a ttl above ${show(longest)} would outlast a logout; raise lifetime`);
  }

  return {
    lifetime,
    maxAge,
    logoutTtl: Math.max(maxAge, keepFor) + slack,
    tokenTtl(verified) {
      const now = traits.now();
      const issuedAt = issueTime(verified, { lifetime }) ?? now;
      return Math.max(verified.expiresAt ?? FOREVER, Math.max(issuedAt, now) + keepFor) + slack - now;
    },
    expiredTokenTtl(expiresAt) {
      // `keepFor` counts from the token's issue time, which we do not have. The expiry is a safe stand-in, being later.
      const ttl = expiresAt + elsewhere + slack - traits.now();
      return elsewhere > 0 && ttl > 0 ? ttl : undefined;
    },
    signOptions(given) {
      if (hasSubject && !hasLoginTime && given) checkLife(given);
      const isUntold = given?.ttl === undefined && given?.expiresAt === undefined;
      return isTold && isUntold && stated !== undefined ? { ...given, ttl: `${stated}ms` } : given;
    },
    checkCovers(other) {
      if (hasSubject && !hasKnownAge(other)) {
        const fix = isToldAtSigning(other)
          ? "give it as withRevocation(verifier, { store, lifetime })"
          : "only a format whose tokens expire can be accepted beside a subject";
        throw new TypeError(
          `a logout cannot end the tokens of a verifier in accept, whose age is unknown; ${fix}`,
        );
      }
      // With no subject, only single tokens of ours are revoked. A verifier that cannot read those does no harm.
      if (!hasSubject && (other.payload !== traits.payload || !hasKnownAge(other))) return;
      const needed = (other.lifetime ?? FOREVER) + (other.tolerance ?? 0) - tolerance;
      if (needed <= longest) return;
      // We could keep entries longer without being asked. But a process that only revokes has no middleware, would
      // never learn of this verifier, and would write entries that are too short.
      const fix = needed === FOREVER ? "give it a ttl" : `give withRevocation keepFor: ${show(needed)}`;
      throw new TypeError(`the tokens of a verifier in accept would outlast their revocation; ${fix}`);
    },
    mayOutlastEntry(verified, other) {
      if (other.payload !== traits.payload) return false;
      const issuedAt = issueTime(verified, { lifetime: other.lifetime ?? lifetime }) ?? -FOREVER;
      const kept = Math.max(verified.expiresAt ?? FOREVER, issuedAt + Math.max(lifetime ?? 0, keepFor));
      return other.now() >= kept + tolerance + LAST_STEP;
    },
  };
}
