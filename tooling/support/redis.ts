// Starts real Redis servers on loopback, for tests and benchmarks. The caller stops them.
import { setTimeout as sleep } from "node:timers/promises";
import { folderWith, freePort, type Running, start, succeed } from "./processes.js";

/** Lines of redis.conf, such as `{ appendonly: "yes" }`. */
export type Settings = Record<string, string>;

export interface RedisServer {
  port: number;
  url: string;
  /** Runs one command through `redis-cli`, and gives what it prints. */
  command(...words: (string | number)[]): Promise<string>;
  /** Repeats a command until it prints this, for a minute at most. */
  until(pattern: RegExp, ...words: string[]): Promise<void>;
  /** Ends it as a crash would. */
  kill(): Promise<unknown>;
  freeze(): void;
  thaw(): void;
  /** Starts it again after `kill`, on the same port and from the same files, and waits for a line of its log. */
  restart(more?: Settings, ready?: RegExp): Promise<void>;
}

export interface RedisCluster {
  nodes: RedisServer[];
  kill(): Promise<unknown>;
}

const HOST = "127.0.0.1";
const SLOTS = 16_384;

async function startServer(settings: Settings, flags: string[], ready: RegExp): Promise<RedisServer> {
  const port = Number(settings.port ?? (await freePort()));
  const lines = Object.entries({ bind: HOST, port, ...settings }).map(
    ([name, value]) => `${name} ${value}\n`,
  );
  const cwd = folderWith({ "redis.conf": lines.join("") });
  const login = settings.requirepass ? ["-a", settings.requirepass] : [];
  let server: Running;

  async function restart(more: Settings = {}, line = ready): Promise<void> {
    const overrides = Object.entries(more).flatMap(([name, value]) => [`--${name}`, value]);
    server = start("redis-server", ["redis.conf", ...flags, ...overrides], { cwd });
    await server.printed(line);
  }

  async function command(...words: (string | number)[]): Promise<string> {
    return (await succeed("redis-cli", ["-h", HOST, "-p", port, ...login, ...words].map(String))).trim();
  }

  async function until(pattern: RegExp, ...words: string[]): Promise<void> {
    for (let tries = 0; !pattern.test(await command(...words)); tries++) {
      if (tries === 600) throw new Error(`${words.join(" ")} did not print ${pattern}:\n${server.output()}`);
      await sleep(100);
    }
  }

  await restart();
  return {
    port,
    url: `redis://${HOST}:${port}`,
    command,
    until,
    kill: () => server.stop("SIGKILL"),
    freeze: () => server.child.kill("SIGSTOP"),
    thaw: () => server.child.kill("SIGCONT"),
    restart,
  };
}

export function startRedis(settings: Settings = {}): Promise<RedisServer> {
  // By default, a new replica is kept waiting for five seconds.
  return startServer({ save: '""', "repl-diskless-sync-delay": "0", ...settings }, [], /Ready to accept/);
}

/** Writes recorded entries, each with the milliseconds that it had left. */
export async function loadEntries(
  redis: RedisServer,
  entries: Record<string, { value: string; ttl: number }>,
): Promise<void> {
  for (const [key, { value, ttl }] of Object.entries(entries))
    await redis.command("SET", key, value, "PX", ttl);
}

/** A Sentinel that watches the master under this name, and decides alone. */
export function startSentinel(name: string, master: RedisServer): Promise<RedisServer> {
  return startServer({ "sentinel monitor": `${name} ${HOST} ${master.port} 1` }, ["--sentinel"], /\+monitor/);
}

/** Makes one server a replica of another, and waits until it has caught up. */
export async function replicate(replica: RedisServer, master: RedisServer): Promise<void> {
  await replica.command("REPLICAOF", HOST, master.port);
  await replica.until(/master_link_status:up/, "INFO", "replication");
  await master.until(/state=online/, "INFO", "replication");
}

/** Swaps a master and its replica by FAILOVER, which leaves each client connected where it was. */
export async function failOver(master: RedisServer, replica: RedisServer): Promise<void> {
  await master.command("FAILOVER");
  await replica.until(/role:master/, "INFO", "replication");
  await master.until(/role:slave.*master_failover_state:no-failover/s, "INFO", "replication");
}

/** A Cluster of masters that share the slots equally. Needs Redis 7. */
export async function startCluster(settings: Settings = {}, size = 3): Promise<RedisCluster> {
  const nodes: RedisServer[] = [];
  const kill = (): Promise<unknown> => Promise.all(nodes.map((node) => node.kill()));
  const firstSlot = (index: number): number => Math.floor((index * SLOTS) / size);
  try {
    for (let index = 0; index < size; index++) {
      // The default, 10,000 above the node's port, may be taken or out of range.
      const busPort = `${await freePort()}`;
      const node = await startRedis({
        "cluster-enabled": "yes",
        "cluster-port": busPort,
        "cluster-announce-ip": HOST,
        ...settings,
      });
      nodes.push(node);
      await node.command("CLUSTER", "SET-CONFIG-EPOCH", index + 1);
      await node.command("CLUSTER", "ADDSLOTSRANGE", firstSlot(index), firstSlot(index + 1) - 1);
      for (const earlier of nodes.slice(0, -1))
        await earlier.command("CLUSTER", "MEET", HOST, node.port, busPort);
    }
    await Promise.all(nodes.map((node) => node.until(/cluster_state:ok/, "CLUSTER", "INFO")));
  } catch (error) {
    await kill();
    throw error;
  }
  return { nodes, kill };
}
