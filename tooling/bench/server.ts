// The rate of /verify beside that of /ping, in alternating rounds on loopback.
import autocannon from "autocannon";
import { removeFolders } from "../testing/processes.js";
import { ALICE, startService } from "../testing/uua-service.js";
import { median } from "./statistics.js";

const ROUNDS = 15;
const service = await startService();

async function rate(path: string, request: Partial<autocannon.Options> = {}): Promise<number> {
  const result = await autocannon({ url: service.url + path, connections: 32, duration: 2, ...request });
  if (result.non2xx > 0 || result.errors > 0) throw new Error(`some requests to ${path} failed`);
  return result.requests.total / result.duration;
}

try {
  const { token } = await (await service.post("login", ALICE)).json();
  const rounds: { ping: number; verify: number }[] = [];
  // Round 0 warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    const rates = {
      ping: await rate("/ping"),
      verify: await rate("/api/v1/verify", { method: "POST", body: token }),
    };
    if (round > 0) rounds.push(rates);
  }
  const ratios = rounds.map(({ ping, verify }) => verify / ping);
  console.log(`/ping    ${median(rounds.map(({ ping }) => ping)).toFixed(0)} requests a second`);
  console.log(`/verify  ${median(rounds.map(({ verify }) => verify)).toFixed(0)} requests a second`);
  console.log(
    `ratio    ${median(ratios).toFixed(2)} (rounds: ${ratios.map((ratio) => ratio.toFixed(2)).join(", ")})`,
  );
} finally {
  await service.stop();
  removeFolders();
}
