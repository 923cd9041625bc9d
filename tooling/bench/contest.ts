// Every format beside its peers, on whichever runtime runs this file.
import { HMAC_CONTENDERS, publicKeyContenders } from "./ours.js";
import { type Contender, interleave, SIZES, type Timings, tasksOfAll } from "./tasks.js";
import { webPeers } from "./web-peers.js";

export async function contest(rounds: number, morePeers: Record<string, Contender> = {}): Promise<Timings> {
  const everyone = {
    ...HMAC_CONTENDERS,
    ...(await publicKeyContenders()),
    ...morePeers,
    ...(await webPeers()),
  };
  return interleave(await tasksOfAll(everyone, SIZES, ["sign", "verify"]), rounds);
}
