// The ways in which Redis is run, and the ways in which its URL is written.
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith, freePort, succeed } from "../../../../tooling/support/processes.js";
import { startCluster } from "../../../../tooling/support/redis.js";
import { ALICE, recordedFiles } from "../../../../tooling/support/uua-service.js";
import { serve, times } from "../serve.js";
import { guesses, PASSWORD, redisWithPassword } from "./helpers.js";

const PATIENTLY = { timeout: 60_000, interval: 100 };
const twoReplicas = (url, env) =>
  Promise.all(times(2, () => serve(["--login-limit", "2", "--redis-url", url], recordedFiles(), { env })));

async function expectShared(replicas, users = ["shared"]) {
  for (const user of users) expect(await guesses(replicas, user, 6)).toEqual({ 401: 2, 429: 4 });
  for (const service of replicas) expect(service.output()).not.toMatch(/unavailable|hunter2/);
}

test("the service listens while Redis loads its data, and joins it afterwards", async () => {
  const { port, command, kill, restart } = await redisWithPassword();
  await command("EVAL", "for i = 1, 20000 do redis.call('SET', i, ARGV[1]) end", 0, "x".repeat(20));
  await command("SAVE");
  await kill();
  // At 10 ms a key, the loading outlasts the test unless the delay is lifted.
  const slowly = { "key-load-delay": "10000", "loading-process-events-interval-bytes": "1024" };
  await restart(slowly, /Loading RDB/);

  const service = await serve(["--redis-url", `redis://:hunter2@127.0.0.1:${port}?commandTimeout=20000`]);
  expect((await service.post("login", ALICE)).status).toBe(200);
  expect(await command("INFO", "persistence")).toContain("\nloading:1");
  await service.printed(/Redis is unavailable/);
  await command("CONFIG", "SET", "key-load-delay", 0);
  const isBack = async () =>
    (await service.post("login", ALICE)).ok && /Redis is back/.test(service.output());
  await vi.waitUntil(isBack, PATIENTLY);
});

test("the URL's query is honoured, and what is unknown in it gets a warning", async () => {
  const { port, command } = await redisWithPassword();
  const query =
    "connectTimeout=5000&commandTimeout=5000&db=3&keyPrefix=app:&password=hunter2&retryStrategy=x";
  const replicas = await twoReplicas(`redis://127.0.0.1:${port}?${query}`);
  await expectShared(replicas);
  expect(await command("-n", 3, "KEYS", "*")).toMatch(/^app:uua:failed-logins:[\w-]+$/);
  expect(replicas[0].output()).toContain("--redis-url: retryStrategy: unknown parameter, ignored");
});

test("rediss:// shares the count", async () => {
  const [port, cwd] = [await freePort(), folderWith()];
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
  await succeed("openssl", request.split(" "), { cwd });
  await redisWithPassword({
    "tls-port": port,
    "tls-cert-file": `${cwd}/cert.pem`,
    "tls-key-file": `${cwd}/key.pem`,
    "tls-auth-clients": "no",
  });
  const url = `rediss://:hunter2@localhost:${port}?family=4&commandTimeout=5000`;
  await expectShared(await twoReplicas(url, { NODE_EXTRA_CA_CERTS: `${cwd}/cert.pem` }));
});

test("a Cluster shares the counts, whichever node holds them", async () => {
  const { nodes, kill } = await startCluster(PASSWORD, 2);
  onTestFinished(kill);

  const replicas = await twoReplicas(`redis://:hunter2@127.0.0.1:${nodes[0].port}/0?commandTimeout=5000`);
  await expectShared(replicas, [..."abcdef"]);
  for (const { command } of nodes) expect(Number(await command("DBSIZE"))).toBeGreaterThan(0);

  // With a node gone, logins go on, under each replica's own limit.
  await nodes[1].kill();
  for (const user of "ghijkl") expect(await guesses([replicas[0]], user, 3)).toEqual({ 401: 2, 429: 1 });
  await replicas[0].printed(/Redis is unavailable/);
  await nodes[0].kill();
  expect(await guesses(replicas, "m", 6)).toEqual({ 401: 4, 429: 2 });

  // The nodes come back from their own files.
  for (const { restart } of nodes) await restart();
  for (const service of replicas) {
    const timesBack = () => service.output().split("Redis is back").length;
    const before = timesBack();
    const isBack = async () => (await service.post("login", ALICE)).ok && timesBack() > before;
    await vi.waitUntil(isBack, PATIENTLY);
  }
});
