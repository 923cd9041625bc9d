// A ledger keeps two things apart for each key: the failures in its window, and the checks in progress.
// A check may begin only while their sum is below the limit, so guesses made at once cannot pass it.
// Only a failure is ever counted and nothing is taken back, so the end of a window cannot leave a debt.

export interface Rule {
  limit: number;
  /** Runs from the first failure. */
  windowMs: number;
}

export type Admission =
  | { outcome: "granted" }
  /** The checks in progress would reach the limit if they all failed. Ask again when one has ended. */
  | { outcome: "crowded" }
  | { outcome: "limited"; retryAfterMs: number };

export interface Ledger {
  /** For how many more milliseconds the key's failures are at the limit, or 0. */
  blockedFor(key: string): Promise<number>;
  begin(key: string, checkId: string): Promise<Admission>;
  /** Ends a check that was granted. */
  end(key: string, checkId: string, hasFailed: boolean): Promise<void>;
}

/** Grants a check only if every ledger does. With no ledgers, there is no limit. */
export function allOf(ledgers: Ledger[]): Ledger {
  return {
    async blockedFor(key) {
      return Math.max(0, ...(await Promise.all(ledgers.map((ledger) => ledger.blockedFor(key)))));
    },
    async begin(key, checkId) {
      for (const [index, ledger] of ledgers.entries()) {
        const admission = await ledger.begin(key, checkId);
        if (admission.outcome === "granted") continue;
        await allOf(ledgers.slice(0, index)).end(key, checkId, false);
        return admission;
      }
      return { outcome: "granted" };
    },
    async end(key, checkId, hasFailed) {
      await Promise.all(ledgers.map((ledger) => ledger.end(key, checkId, hasFailed)));
    },
  };
}
