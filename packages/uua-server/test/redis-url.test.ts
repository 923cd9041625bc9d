// What needs no real Redis. The rest is in redis/.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { ALICE } from "../../../tooling/support/uua-service.js";
import { readRedisUrl } from "../src/config/redis-url.js";
import { serve } from "./serve.js";

function read(value) {
  const warnings = [];
  return { ...readRedisUrl({ value, origin: "URL" }, warnings), warnings };
}

test.each([
  ["redis://cache", { host: "cache", port: 6379, db: 0, usesTls: false, warnings: [] }],
  ["rediss://u:p%40@[::1]:7/2", { host: "::1", port: 7, db: 2, usesTls: true, options: { password: "p@" } }],
  ["redis://a?connectTimeout=5000&family=6", { options: { connectTimeout: 5000, family: 6 }, warnings: [] }],
  ["redis://a?db=3&password=p@&keyPrefix=x:", { db: 3, keyPrefix: "x:", options: { password: "p@" } }],
  ["redis://a?commandTimeout=120000", { options: { commandTimeout: 120_000 }, warnings: [] }],
  ["redis://a?tls=true", { usesTls: true }],
  ["redis://a?tls={}", { usesTls: true }],
  ["redis://a?tls=false", { usesTls: false }],
  ["rediss://a?tls=false", { usesTls: true }],
  ["redis://?path=/run/redis.sock", { path: "/run/redis.sock" }],
  ["redis://a?retryStrategy=1", { warnings: ["URL: retryStrategy: unknown parameter, ignored"] }],
  ["redis://a/zero", { db: 0, warnings: [expect.stringMatching(/database's number/)] }],
])("%s is read", (url, address) => {
  expect(read(url)).toMatchObject(address);
});

test.each([
  ["redis://a?connectTimeout=5s", /^URL: connectTimeout: must be a whole number.*ignored$/],
  ["redis://a?commandTimeout=0", /^URL: commandTimeout: must be a whole number.*ignored$/],
  ["redis://a?family=5", /^URL: family: must be 0, 4 or 6; ignored$/],
  ["redis://a?db=hunter2", /^URL: db: must be a whole number.*ignored$/],
  ["redis://user:12?hunter2@a", /in its password/],
  ["redis://user:12?hunter2=x@a", /in its password/],
  ["redis://user:12/hunter2@a", /in its password/],
  ["redis://user:12#hunter2@a", /in its password/],
])("%s gets a warning and the defaults", (url, warning) => {
  const { warnings, db, options } = read(url);
  expect(warnings).toContainEqual(expect.stringMatching(warning));
  expect(`${warnings}`).not.toContain("hunter2");
  expect({ db, ...options }).toMatchObject({ db: 0, family: 0, connectTimeout: 2000, commandTimeout: 1000 });
});

test.each([
  ["redis://:hunter2%@a", "starts no escape"],
  ["redis://a:1,b:2", "must be like"],
  ["redis+sentinel://a", "must be like"],
])("%s is refused", (url, message) => {
  expect(() => read(url)).toThrow(message);
  expect(() => read(url)).not.toThrow(/hunter2|\n/);
});

test("rediss:// sends the host's name, and a certificate that is not trusted gets no password", async () => {
  const [cert, key] = ["cert", "key"].map((name) =>
    readFileSync(new URL(`tls/${name}.pem`, import.meta.url)),
  );
  const seen = { names: new Set(), bytes: 0 };
  function SNICallback(name, done) {
    seen.names.add(name);
    done(null);
  }
  const mock = createServer({ cert, key, SNICallback }, (socket) =>
    socket.on("error", () => {}).on("data", (data) => (seen.bytes += data.length)),
  );
  await once(mock.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => mock.close());
  const url = `rediss://:hunter2@localhost:${mock.address().port}?family=4&connectTimeout=60000`;
  const service = await serve(["--redis-url", url]);
  await service.printed(/Redis is unavailable.*SELF_SIGNED/);
  expect(seen).toEqual({ names: new Set(["localhost"]), bytes: 0 });
  expect((await service.post("login", ALICE)).status).toBe(200);
});
