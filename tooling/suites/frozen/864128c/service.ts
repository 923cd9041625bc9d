// The commands `mkpass` and `uua`, and the service's routes.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { createUua, generateKey } from "@tokenport/uua";

const cwd = mkdtempSync("service-");
const key = await generateKey();
const hash = execFileSync("mkpass", { input: "wonder\n", encoding: "utf8" }).trim();
writeFileSync(`${cwd}/sign.key`, key.rsaKey);
writeFileSync(
  `${cwd}/uua.yaml`,
  `pass: "${key.pass}"\nsalt: "${key.salt}"\nsign-key: sign.key\nauth:\n  password:\n    alice: ${hash}\n`,
);

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const address = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
await once(probe.close(), "close");

const service = spawn("uua", ["--addr", address, "--gen", "2", "--json"], { cwd, stdio: "ignore" });
const post = (route: string, body: string) =>
  fetch(`http://${address}/api/v1/${route}`, { method: "POST", body });
try {
  while (!(await fetch(`http://${address}/ping`).catch(() => undefined))) {
    assert.equal(service.exitCode, null);
    await setTimeout(100);
  }
  assert.equal(await (await fetch(`http://${address}/ping`)).text(), ".");

  const { token } = await (await post("login", '{"user":"alice","pass":"wonder","app":"mail"}')).json();
  const { valid, token: claims } = await (await post("verify", token)).json();
  assert.deepEqual([valid, claims.u, claims.a, claims.g], [true, "alice", "mail", 2]);
  assert.equal((await (await createUua({ keys: [key] })).verify(token)).payload.user, "alice");

  const forged = await post("verify", `x${token}`);
  assert.deepEqual([forged.status, await forged.json()], [401, { valid: false }]);
  assert.equal((await post("verify", "")).status, 400);
  assert.equal((await post("login", '{"user":"alice","pass":"wrong"}')).status, 401);
} finally {
  service.kill();
}
