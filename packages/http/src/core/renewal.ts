// Decides when a cookie is renewed, and refuses a set-up that never could.
import { readBoolean, readDuration, type Traits } from "@tokenport/core-crypto";
import type { Entry } from "../backend/accept.js";
import type { Backend, Found } from "../backend/backend.js";
import type { Binding } from "../backend/verify-options.js";
import type { AuthOptions } from "../options.js";

export interface Renewal {
  isDue(found: Found): boolean;
  /** Refuses a login whose token would pass for an old one, and gain the full lifetime on its first request. */
  checkLogin(ttl: string | undefined): void;
}

/** Whether a payload of one kind may be signed as another with no `convert`. Any JSON may turn out to fit. */
function fits(from: Traits["payload"], to: Traits["payload"]): boolean {
  if (from === to || from === "json") return true;
  return to === "json" ? from !== "bytes" : from === "text" && to === "bytes";
}

function findFault(
  traits: Traits,
  accepted: Entry[],
  lifetime: number | undefined,
  after: number | undefined,
): string | undefined {
  if (traits.verifyOnly) return "tokens has a public key, which cannot sign";
  if (after !== undefined) {
    if (lifetime === undefined && !traits.hasIssuedAt) {
      const fix = traits.signOptions.includes("ttl")
        ? "set signOptions.ttl"
        : "use a format or ttl that records it";
      return `renewAfter needs a token's age; ${fix}`;
    }
    if (lifetime !== undefined && after >= lifetime)
      return "renewAfter must be shorter than the token's lifetime";
  }
  if (accepted.length > 0 && traits.needsTtl && lifetime === undefined) return "tokens needs signOptions.ttl";
  const misfit = accepted.find(({ tokens, convert, verifyOptions }) => {
    const asText = (verifyOptions as Binding | undefined)?.as === "text";
    return !convert && !fits(asText ? "text" : tokens.traits.payload, traits.payload);
  });
  return misfit && `${misfit.name} has another kind of payload than tokens; give it as { tokens, convert }`;
}

export function readRenewal<Request>(
  { tokens, renewAfter, renew = true }: AuthOptions<unknown, Request>,
  accepted: Entry[],
  backend: Backend,
  { hasCookie, lifetime }: { hasCookie: boolean; lifetime: number | undefined },
): Renewal | undefined {
  const { traits } = tokens;
  const after = renewAfter === undefined ? undefined : readDuration("renewAfter", renewAfter).ms;
  if (!readBoolean("renew", renew) || !hasCookie) {
    if (after !== undefined) throw new TypeError("renewAfter needs from: { cookie }, and renewal turned on");
    return undefined;
  }
  // A service that only verifies has asked for no renewal.
  if (traits.verifyOnly && after === undefined && accepted.length === 0) return undefined;
  const fault = findFault(traits, accepted, lifetime, after);
  if (fault) throw new TypeError(`this set-up cannot renew a cookie: ${fault}`);

  // A stored session that records no issue time has a fixed deadline, which no renewal could move.
  const renewsByAge = after !== undefined && (traits.hasIssuedAt || !backend.isStored);

  return {
    isDue(found) {
      if (backend.isDue(found)) return true;
      if (!renewsByAge) return false;
      const { issuedAt, expiresAt } = found.whole;
      // Where a token has no issue time, its expiry tells it. One with neither is due, and gains an expiry.
      return traits.now() - (issuedAt ?? (expiresAt ?? Number.NEGATIVE_INFINITY) - (lifetime ?? 0)) > after;
    },
    checkLogin(ttl) {
      if (ttl === undefined || !renewsByAge || traits.hasIssuedAt) return;
      if (readDuration("ttl", ttl).ms < (lifetime ?? 0))
        throw new TypeError("renewAfter would undo this shorter ttl: the format records no issue time");
    },
  };
}
