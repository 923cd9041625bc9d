// Decides a login, within the limits on guesses and on memory.
import { createHash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import type { Config } from "./config/config.js";
import type { Ledger } from "./limit/ledger.js";
import { checkPassword, foldName } from "./passwords.js";

export interface Attempt {
  user: string;
  pass: string;
  /** The address or network whose failures count together. */
  network: string;
  /** Whether the client has hung up. */
  isAbandoned(): boolean;
}

export type Verdict =
  { outcome: "accepted" | "invalid" } | { outcome: "limited" | "busy"; retryAfterMs: number };

const BUSY: Verdict = { outcome: "busy", retryAfterMs: 1000 };
// Another replica cannot tell us when its check ends, so a crowded login asks again and again.
const CROWDED_PAUSE_MS = 50;
const CROWDED_PATIENCE_MS = 5000;

export function createLogin(
  { users, login }: Pick<Config, "users" | "login">,
  ledger: Ledger,
): (attempt: Attempt) => Promise<Verdict> {
  const checks = pLimit(login.concurrency);
  let admitted = 0;

  async function check(attempt: Attempt, key: string): Promise<Verdict | { outcome: "crowded" }> {
    if (attempt.isAbandoned()) return BUSY;
    // With Node's cache, replicas that are restored from one snapshot would give their checks the same ids.
    const checkId = randomUUID({ disableEntropyCache: true });
    const admission = await ledger.begin(key, checkId);
    if (admission.outcome !== "granted") return admission;
    let isCorrect = false;
    try {
      isCorrect = await checkPassword(attempt.pass, users.get(foldName(attempt.user)));
    } finally {
      await ledger.end(key, checkId, !isCorrect);
    }
    return { outcome: isCorrect ? "accepted" : "invalid" };
  }

  /** A crowded login pauses outside the queue, where it holds up no other user. */
  async function checkInTurn(attempt: Attempt, key: string): Promise<Verdict> {
    let deadline: number | undefined;
    for (;;) {
      const verdict = await checks(check, attempt, key);
      if (verdict.outcome !== "crowded") return verdict;
      deadline ??= performance.now() + CROWDED_PATIENCE_MS;
      if (performance.now() > deadline) return BUSY;
      await sleep(CROWDED_PAUSE_MS);
    }
  }

  return async (attempt) => {
    // Hashed to bound its size, and to keep a password that was typed as a name out of Redis.
    const key = createHash("sha256")
      .update(`${attempt.network} ${foldName(attempt.user)}`)
      .digest("base64url");
    const retryAfterMs = await ledger.blockedFor(key);
    if (retryAfterMs > 0) return { outcome: "limited", retryAfterMs };
    if (admitted >= login.concurrency + login.queue) return BUSY;
    admitted++;
    return checkInTurn(attempt, key).finally(() => admitted--);
  };
}
