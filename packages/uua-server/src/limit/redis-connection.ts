// Keeps a connection to one Redis or to a Cluster, and never makes the start wait for it.
import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Cluster, Redis } from "ioredis";
import type { RedisAddress } from "../config/redis-url.js";

const RETRY_MS = 500;
/** For this long, the first logins wait for the connection, so that they are counted for all replicas. */
const FIRST_CONNECTION_MS = 2000;

/** Gives a function for the client of the moment. While Redis is away, its commands fail at once. */
export function connectRedis(
  { host, port, path, db, usesTls, options }: RedisAddress,
  onError: (error: Error) => void,
): () => Promise<Redis | Cluster> {
  const nodeOptions = {
    ...options,
    // Node sends no server name by itself, and an address may not be sent as one.
    tls: usesTls ? { servername: isIP(host) ? undefined : host } : undefined,
    // A login must not wait for Redis, nor be counted late when it returns.
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    // A Redis that is loading its data then says so to each command.
    enableReadyCheck: false,
  };
  const single = new Redis({
    ...nodeOptions,
    host,
    port,
    path,
    db,
    enableOfflineQueue: false,
    retryStrategy: () => RETRY_MS,
    // After a failover the host's name leads to the new master, but an open connection stays on the old one.
    reconnectOnError: (error) => error.message.includes("READONLY"),
  });
  single.on("error", onError);
  let cluster: Cluster | undefined;

  async function joinCluster(): Promise<void> {
    // INFO may be forbidden to this user. A Cluster then shows in the log, as the cause MOVED.
    const info = await single.info("cluster").catch(() => "");
    if (!info.includes("cluster_enabled:1")) return;
    single.disconnect();
    cluster = new Cluster([{ host, port }], {
      redisOptions: nodeOptions,
      lazyConnect: true,
      // A node is connected on first use. Without a queue, the logins that arrive meanwhile would go unshared.
      enableOfflineQueue: true,
      commandTimeoutIncludesOfflineQueue: true,
      clusterRetryStrategy: () => RETRY_MS,
      // Zero turns these retries off.
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      // A certificate is for the name, so it must not be replaced by its address.
      dnsLookup: (name, done) => done(null, name),
    });
    await cluster.on("error", onError).connect().catch(onError);
  }

  const firstAttempt = new Promise((resolve) => {
    single.once("error", resolve).on("ready", () => joinCluster().then(resolve));
  });
  const started = Promise.race([firstAttempt, sleep(FIRST_CONNECTION_MS)]);
  // A Cluster that is away would queue commands, where the closed single connection fails them at once.
  return () => started.then(() => (cluster?.status === "ready" ? cluster : single));
}
