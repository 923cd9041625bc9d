// Lists keys with SCAN, which a Cluster must be asked for on each of its masters.
import { isCluster, type RedisClient } from "./redis-clients.js";
import { redisScripts } from "./redis-scripts.js";

interface IoredisCluster {
  nodes(role: "master"): RedisClient[];
  /** For each slot, the addresses that serve it, with the master first. */
  slots: string[][];
}

interface NodeRedisCluster {
  masters: unknown[];
  nodeClient(node: unknown): RedisClient | Promise<RedisClient>;
}

const SCAN = "return redis.call('SCAN', ARGV[1], 'MATCH', ARGV[2], 'COUNT', 500, 'TYPE', 'string')";

async function mastersOf(client: RedisClient): Promise<RedisClient[]> {
  if (!isCluster(client)) return [client];
  if ("masters" in client) {
    const cluster = client as unknown as NodeRedisCluster;
    return Promise.all(cluster.masters.map((node) => cluster.nodeClient(node)));
  }
  const cluster = client as unknown as IoredisCluster;
  const connected = cluster.nodes("master");
  // ioredis leaves out a master that it has lost, and that one's keys must not be passed over in silence.
  if (connected.length >= new Set(cluster.slots.map(([master]) => master)).size) return connected;
  throw new Error("a master of the Cluster is not connected");
}

/**
 * Gives the keys of the strings that start with `prefix`, a page at a time. A key may come twice.
 * @example for await (const keys of redisKeys("myStore", client, "session_")) console.log(keys);
 */
export async function* redisKeys(
  caller: string,
  client: RedisClient,
  prefix: string,
): AsyncIterable<string[]> {
  // A client may put a prefix of its own before each key, but does not do so for a pattern.
  const whole = `${await redisScripts(caller, client, "bytes").read("return KEYS[1]", [prefix], [])}`;
  const pattern = `${whole.replace(/[\\*?[\]]/g, "\\$&")}*`;

  for (const master of await mastersOf(client)) {
    const { read } = redisScripts(caller, master, "bytes");
    let cursor = "0";
    do {
      const [next, keys] = (await read(SCAN, [], [cursor, pattern])) as [unknown, unknown[]];
      yield keys.map((key) => prefix + `${key}`.slice(whole.length));
      cursor = `${next}`;
    } while (cursor !== "0");
  }
}
