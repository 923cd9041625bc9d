// Starts real Redis servers on loopback, for tests and benchmarks. The caller stops them.
import { setTimeout as sleep } from "node:timers/promises";
import { folderWith, freePort, type Running, start, succeed } from "./processes.js";

export interface RedisServer {
  port: number;
  url: string;
  /** Runs one command through `redis-cli`, and gives what it prints. */
  command(...words: string[]): Promise<string>;
  /** Ends it as a crash would. */
  kill(): Promise<unknown>;
  freeze(): void;
  thaw(): void;
  /** Starts it again after `kill`, on the same port and from the same files. */
  restart(): Promise<void>;
}

export interface RedisCluster {
  nodes: RedisServer[];
  kill(): Promise<unknown>;
}

const HOST = "127.0.0.1";
const SLOTS = 16_384;

/** `settings` are those of redis.conf, such as `{ appendonly: "yes" }`. */
export async function startRedis(settings: Record<string, string> = {}): Promise<RedisServer> {
  const cwd = folderWith();
  const port = await freePort();
  const all = { bind: HOST, port: `${port}`, save: "", ...settings };
  const args = Object.entries(all).flatMap(([name, value]) => [`--${name}`, value]);
  let server: Running;

  async function restart(): Promise<void> {
    server = start("redis-server", args, { cwd });
    await server.printed(/Ready to accept/);
  }

  await restart();
  return {
    port,
    url: `redis://${HOST}:${port}`,
    command: async (...words) => (await succeed("redis-cli", ["-h", HOST, "-p", `${port}`, ...words])).trim(),
    kill: () => server.stop("SIGKILL"),
    freeze: () => server.child.kill("SIGSTOP"),
    thaw: () => server.child.kill("SIGCONT"),
    restart,
  };
}

async function untilWhole(node: RedisServer): Promise<void> {
  for (let tries = 0; !(await node.command("CLUSTER", "INFO")).includes("cluster_state:ok"); tries++) {
    if (tries === 600) throw new Error("the Cluster did not form within a minute");
    await sleep(100);
  }
}

/** A Cluster of three masters, each with a third of the slots. Needs Redis 7. */
export async function startCluster(): Promise<RedisCluster> {
  const nodes: RedisServer[] = [];
  const kill = (): Promise<unknown> => Promise.all(nodes.map((node) => node.kill()));
  const firstSlot = (index: number): number => Math.floor((index * SLOTS) / 3);
  try {
    for (let index = 0; index < 3; index++) {
      // The default, 10,000 above the node's port, may be taken or out of range.
      const busPort = `${await freePort()}`;
      const node = await startRedis({
        "cluster-enabled": "yes",
        "cluster-port": busPort,
        "cluster-announce-ip": HOST,
      });
      nodes.push(node);
      await node.command("CLUSTER", "SET-CONFIG-EPOCH", `${index + 1}`);
      await node.command("CLUSTER", "ADDSLOTSRANGE", `${firstSlot(index)}`, `${firstSlot(index + 1) - 1}`);
      for (const earlier of nodes.slice(0, -1))
        await earlier.command("CLUSTER", "MEET", HOST, `${node.port}`, busPort);
    }
    await Promise.all(nodes.map(untilWhole));
  } catch (error) {
    await kill();
    throw error;
  }
  return { nodes, kill };
}
