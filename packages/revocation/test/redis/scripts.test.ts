// core-crypto's way to run a script, tested here because this package has every client installed.
import { redisScripts } from "@tokenport/core-crypto/store";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startCluster } from "../../../../tooling/support/redis.js";
import { clients, currentClients, redisForTest } from "./clients.js";

const SET = "return redis.call('SET', KEYS[1], ARGV[1])";
const GET = "return {redis.call('GET', KEYS[1]), redis.call('STRLEN', KEYS[1]), false}";
const everyByte = Uint8Array.from({ length: 258 }, (_, i) => i).subarray(1, 257);

async function expectBytesIntact(client) {
  const redis = redisScripts("test", client, "bytes");
  for (const key of ["a", "b", "c"]) {
    await redis.write(SET, [key], [everyByte]);
    expect(await redis.read(GET, [key], [])).toEqual([Buffer.from(everyByte), 256, null]);
  }
  // The user's own commands still give text.
  await client.set("own", "text");
  expect(await client.get("own")).toBe("text");
}

let cluster = { nodes: [], kill() {} };
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster.kill());

describe.each(clients)("$name", ({ connect, connectCluster }) => {
  test("keeps every byte", async () => {
    await expectBytesIntact(await connect((await redisForTest()).port));
  });

  test("keeps every byte on a Cluster", async () => {
    await expectBytesIntact(await connectCluster(cluster.nodes.map(({ port }) => port)));
  });
});

test("ioredis keeps every byte when it pipelines", async () => {
  const { port } = await redisForTest();
  await expectBytesIntact(await currentClients[1].connect(port, { enableAutoPipelining: true }));
});
