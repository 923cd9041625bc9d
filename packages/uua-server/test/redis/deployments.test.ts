// The ways in which Redis is run, and the ways in which its URL is written.
import { expect, test, vi } from "vitest";
import { folderWith, freePort, succeed } from "../../../../tooling/testing/processes.js";
import { ALICE, recordedFiles } from "../../../../tooling/testing/uua-service.js";
import { serve, times } from "../serve.js";
import { command, guesses, startRedis } from "./redis-server.js";

const PATIENTLY = { timeout: 60_000, interval: 100 };
const twoReplicas = (url, env) =>
  Promise.all(times(2, () => serve(["--login-limit", "2", "--redis-url", url], recordedFiles(), { env })));

async function expectShared(replicas, users = ["shared"]) {
  for (const user of users) expect(await guesses(replicas, user, 6)).toEqual({ 401: 2, 429: 4 });
  for (const service of replicas) expect(service.output()).not.toMatch(/unavailable|hunter2/);
}

test("the service listens while Redis loads its data, and joins it afterwards", async () => {
  const [port, cwd] = [await freePort(), folderWith()];
  const first = await startRedis(port, [], { cwd });
  await command(port, "EVAL", "for i = 1, 20000 do redis.call('SET', i, ARGV[1]) end", 0, "x".repeat(20));
  await command(port, "SAVE");
  await first.stop("SIGKILL");
  // At 10 ms a key, the loading outlasts the test unless the delay is lifted.
  const slowly = ["--key-load-delay", "10000", "--loading-process-events-interval-bytes", "1024"];
  await startRedis(port, slowly, { cwd, until: /Loading RDB/ });

  const service = await serve(["--redis-url", `redis://:hunter2@127.0.0.1:${port}?commandTimeout=20000`]);
  expect((await service.post("login", ALICE)).status).toBe(200);
  expect(await command(port, "INFO", "persistence")).toContain("\nloading:1");
  await service.printed(/Redis is unavailable/);
  await command(port, "CONFIG", "SET", "key-load-delay", 0);
  const isBack = async () =>
    (await service.post("login", ALICE)).ok && /Redis is back/.test(service.output());
  await vi.waitUntil(isBack, PATIENTLY);
});

test("the URL's query is honoured, and what is unknown in it gets a warning", async () => {
  const port = await freePort();
  await startRedis(port);
  const query =
    "connectTimeout=5000&commandTimeout=5000&db=3&keyPrefix=app:&password=hunter2&retryStrategy=x";
  const replicas = await twoReplicas(`redis://127.0.0.1:${port}?${query}`);
  await expectShared(replicas);
  expect(await command(port, "-n", 3, "KEYS", "*")).toMatch(/^app:uua:failed-logins:[\w-]+$/);
  expect(replicas[0].output()).toContain("--redis-url: retryStrategy: unknown parameter, ignored");
});

test("rediss:// shares the count", async () => {
  const [port, cwd] = [await freePort(), folderWith()];
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
  await succeed("openssl", request.split(" "), { cwd });
  const tls = `--tls-port ${port} --tls-cert-file cert.pem --tls-key-file key.pem --tls-auth-clients no`;
  await startRedis(0, tls.split(" "), { cwd });
  const url = `rediss://:hunter2@localhost:${port}?family=4&commandTimeout=5000`;
  await expectShared(await twoReplicas(url, { NODE_EXTRA_CA_CERTS: `${cwd}/cert.pem` }));
});

test("a Cluster shares the counts, whichever node holds them", async () => {
  const nodes = [];
  for (const slots of [
    [0, 8191],
    [8192, 16_383],
  ]) {
    const [port, bus] = [await freePort(), await freePort()];
    const cwd = folderWith();
    const restart = () => startRedis(port, ["--cluster-enabled", "yes", "--cluster-port", `${bus}`], { cwd });
    await restart();
    await command(port, "CLUSTER", "ADDSLOTSRANGE", ...slots);
    for (const other of nodes) await command(port, "CLUSTER", "MEET", "127.0.0.1", other.port, other.bus);
    nodes.push({ port, bus, restart });
  }
  for (const { port } of nodes)
    await vi.waitUntil(
      async () => /cluster_state:ok/.test(await command(port, "CLUSTER", "INFO")),
      PATIENTLY,
    );

  const replicas = await twoReplicas(`redis://:hunter2@127.0.0.1:${nodes[0].port}/0?commandTimeout=5000`);
  await expectShared(replicas, [..."abcdef"]);
  for (const { port } of nodes) expect(Number(await command(port, "DBSIZE"))).toBeGreaterThan(0);

  // With a node gone, logins go on, under each replica's own limit.
  await command(nodes[1].port, "SHUTDOWN", "NOSAVE");
  for (const user of "ghijkl") expect(await guesses([replicas[0]], user, 3)).toEqual({ 401: 2, 429: 1 });
  await replicas[0].printed(/Redis is unavailable/);
  await command(nodes[0].port, "SHUTDOWN", "NOSAVE");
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
