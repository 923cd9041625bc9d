// Each major version of both clients, the older ones at the lowest release that the peer range admits.
import * as ioredis6 from "ioredis";
import ioredis5 from "ioredis5";
import * as iovalkey from "iovalkey";
import * as redis6 from "redis";
import * as redis4 from "redis4";
import * as redis5 from "redis5";
import { onTestFinished } from "vitest";
import { startRedis } from "../../../../tooling/support/redis.js";

const host = "127.0.0.1";

function closedAfterTest(client) {
  // Tests break connections on purpose.
  client.on("error", () => {});
  onTestFinished(() => (client.destroy ? client.destroy() : client.disconnect()));
  return client;
}

export async function connected(client) {
  await closedAfterTest(client).connect();
  return client;
}

const nodeRedis = (name, { createClient, createCluster }) => ({
  name,
  connect: (port, options) => connected(createClient({ socket: { host, port }, ...options })),
  connectCluster: (ports) =>
    connected(createCluster({ rootNodes: ports.map((port) => ({ socket: { host, port } })) })),
});

const ioredis = (name, Redis) => ({
  name,
  connect: (port, options) => connected(new Redis({ host, port, lazyConnect: true, ...options })),
  connectCluster: (ports, options) =>
    connected(
      new Redis.Cluster(
        ports.map((port) => ({ host, port })),
        { lazyConnect: true, slotsRefreshTimeout: 60_000, ...options },
      ),
    ),
});

export const currentClients = [nodeRedis("node-redis 6", redis6), ioredis("ioredis 6", ioredis6.Redis)];
export const clients = [
  ...currentClients,
  nodeRedis("node-redis 5.0.0", redis5),
  nodeRedis("node-redis 4.6.0", redis4),
  ioredis("ioredis 5.0.0", ioredis5),
];

export const ioredisClients = [
  ...clients.filter(({ name }) => name.startsWith("ioredis")),
  ioredis("iovalkey", iovalkey.Redis),
];

export async function redisForTest(settings) {
  const redis = await startRedis(settings);
  onTestFinished(() => redis.kill());
  return redis;
}
