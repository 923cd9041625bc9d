// The service's memory over 10,000 connections that are reset with requests still waiting on them.
import { ALICE, dropConnection, PROBED, recordedFiles, startService, usage } from "../support/uua-service.js";

const CONNECTIONS = 10_000;
const STEP = 2000;
const WARM_UP = 500;
const AT_ONCE = 20;
const PINGS = 50;
/** A single response that stayed behind on each connection would be several times this. */
const FLAT_BYTES_EACH = 200;

const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1).padStart(6)} MiB`;

export async function reportMemory(): Promise<void> {
  const service = await startService([], recordedFiles(), PROBED);

  async function drop(count: number, label: number): Promise<number> {
    for (let done = 0; done < count; done += AT_ONCE)
      await Promise.all(Array.from({ length: AT_ONCE }, () => dropConnection(service, PINGS)));
    // Logins are checked in order, so the abandoned ones are over once a new one gets its turn.
    while ((await service.post("login", ALICE)).status === 503);
    const { heldBytes, rss } = await usage(service, "memory");
    console.log(`  ${`${label}`.padStart(6)}  held ${mebibytes(heldBytes)}  resident ${mebibytes(rss)}`);
    return heldBytes;
  }

  try {
    console.log(`Memory after dropped connections, each with a login and ${PINGS} pipelined pings`);
    const first = await drop(WARM_UP, 0);
    let last = first;
    for (let count = STEP; count <= CONNECTIONS; count += STEP) last = await drop(STEP, count);
    const each = (last - first) / CONNECTIONS;
    const verdict = each < FLAT_BYTES_EACH ? "flat" : "GROWING";
    console.log(
      `  ${(last / first).toFixed(2)} times the start, ${each.toFixed(0)} bytes a connection: ${verdict}`,
    );
  } finally {
    const signalled = performance.now();
    await service.stop();
    console.log(`  SIGTERM then took ${(performance.now() - signalled).toFixed(0)} ms`);
  }
}
