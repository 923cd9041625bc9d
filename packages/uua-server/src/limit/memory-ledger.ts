import type { Ledger, Rule } from "./ledger.js";

export function memoryLedger({ limit, windowMs }: Rule, now = (): number => performance.now()): Ledger {
  const windows = new Map<string, { failures: number; endsAt: number }>();
  const checks = new Map<string, Set<string>>();

  /** Windows are equally long, so those that have ended are at the front of the map. */
  function openWindow(key: string, time: number): { failures: number; endsAt: number } {
    for (const [oldest, { endsAt }] of windows) {
      if (endsAt > time) break;
      windows.delete(oldest);
    }
    return windows.get(key) ?? { failures: 0, endsAt: time + windowMs };
  }

  return {
    async blockedFor(key) {
      const time = now();
      const { failures, endsAt } = openWindow(key, time);
      return failures >= limit ? endsAt - time : 0;
    },
    async begin(key, checkId) {
      const time = now();
      const { failures, endsAt } = openWindow(key, time);
      if (failures >= limit) return { outcome: "limited", retryAfterMs: endsAt - time };
      const inProgress = checks.get(key) ?? new Set();
      if (failures + inProgress.size >= limit) return { outcome: "crowded" };
      checks.set(key, inProgress.add(checkId));
      return { outcome: "granted" };
    },
    async end(key, checkId, hasFailed) {
      const inProgress = checks.get(key);
      inProgress?.delete(checkId);
      if (inProgress?.size === 0) checks.delete(key);
      if (!hasFailed) return;
      const { failures, endsAt } = openWindow(key, now());
      windows.set(key, { failures: failures + 1, endsAt });
    },
  };
}
