// Decides a login, within the limits on guesses and on memory.
import { hash } from "node:crypto";
import pLimit from "p-limit";
import type { Config } from "./config/config.js";
import type { FailureCount } from "./failure-count.js";
import { checkPassword, foldName } from "./passwords.js";

export interface Attempt {
  user: string;
  pass: string;
  address: string;
  /** Whether the client has hung up. */
  isAbandoned(): boolean;
}

export type Verdict =
  { outcome: "accepted" | "invalid" } | { outcome: "limited" | "busy"; retryAfterMs: number };

const BUSY: Verdict = { outcome: "busy", retryAfterMs: 1000 };

export function createLogin(
  { users, login }: Pick<Config, "users" | "login">,
  failures: FailureCount,
): (attempt: Attempt) => Promise<Verdict> {
  const checks = pLimit(login.concurrency);

  async function check(attempt: Attempt, name: string, key: string): Promise<Verdict> {
    if (attempt.isAbandoned()) return BUSY;
    // Counted as failed until it succeeds, so that concurrent guesses cannot slip past. Counting here
    // and not on arrival keeps a queue of good logins from locking their own user out.
    const { retryAfterMs, takeBack } = await failures.add(key);
    if (retryAfterMs === 0 && !(await checkPassword(attempt.pass, users.get(name))))
      return { outcome: "invalid" };
    await takeBack();
    return retryAfterMs > 0 ? { outcome: "limited", retryAfterMs } : { outcome: "accepted" };
  }

  return async (attempt) => {
    const name = foldName(attempt.user);
    // Hashed to bound its size, and to keep a password that was typed as a name out of Redis.
    const key = hash("sha256", `${attempt.address} ${name}`, "base64url");
    const retryAfterMs = await failures.blockedFor(key);
    if (retryAfterMs > 0) return { outcome: "limited", retryAfterMs };
    if (checks.activeCount + checks.pendingCount >= login.concurrency + login.queue) return BUSY;
    return checks(check, attempt, name, key);
  };
}
