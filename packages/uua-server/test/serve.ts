import { onTestFinished } from "vitest";
import { startService } from "../../../tooling/support/uua-service.js";

/** A service that lives as long as the test. */
export async function serve(...args) {
  const service = await startService(...args);
  onTestFinished(() => service.stop("SIGKILL"));
  return service;
}

/** How many of the replies have each status. */
export async function tally(requests) {
  const counts = {};
  for (const { status } of await Promise.all(requests)) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
