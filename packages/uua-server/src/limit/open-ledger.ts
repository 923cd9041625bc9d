import type { Config } from "../config/config.js";
import type { Logger } from "../log.js";
import { allOf, type Ledger } from "./ledger.js";
import { memoryLedger } from "./memory-ledger.js";

/** Memory always counts, so that losing Redis forgets nothing that this replica saw. */
export async function openLedger({ redis, ...rule }: Config["login"], log: Logger): Promise<Ledger> {
  if (rule.limit === 0) return allOf([]);
  if (!redis) return memoryLedger(rule);
  const { redisLedger } = await import("./redis-ledger.js");
  return allOf([memoryLedger(rule), redisLedger(rule, redis, log)]);
}
