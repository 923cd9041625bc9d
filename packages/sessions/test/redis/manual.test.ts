// The README's first example, on a real Redis and a free port.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeBlocks } from "../../../../tooling/support/docs.js";
import { root } from "../../../../tooling/support/processes.js";
import { redisForTest } from "../../../revocation/test/redis/clients.js";
import { outcome } from "../setups.js";

test("the first example keeps a visitor's theme, admits only a user, and logs out", async () => {
  vi.stubEnv("KEY", "a1".repeat(32));
  vi.stubEnv("REDIS_URL", (await redisForTest()).url);
  // Inside tooling/, where the built packages resolve by name.
  const file = `${root}tooling/dist/sessions-example.ts`;
  mkdirSync(`${root}tooling/dist`, { recursive: true });
  const [example] = codeBlocks("packages/sessions/README.md", "ts");
  const onLoopback = example.replace("app.listen(3000)", 'return app.listen(0, "127.0.0.1")');
  expect(onLoopback).not.toBe(example);
  writeFileSync(file, `${onLoopback}export { redis, sessions };`);
  const { start, redis, sessions } = await import(file);
  const server = start();
  onTestFinished(() => [server.close(), redis.destroy()]);
  await once(server, "listening");

  const visit = (method, path, token) =>
    fetch(`http://127.0.0.1:${server.address().port}${path}`, {
      method,
      headers: { Cookie: `session=${token}` },
    });
  const [, anonymous] = /^session=([^;]+)/.exec((await visit("POST", "/dark", "")).headers.get("Set-Cookie"));
  expect((await sessions.traits.verifyWhole(anonymous)).payload).toEqual({ theme: "dark" });
  expect((await visit("GET", "/me", anonymous)).status).toBe(401);

  const token = await sessions.sign({ user: "alice" });
  await visit("POST", "/dark", token);
  expect(await (await visit("GET", "/me", token)).text()).toBe("alice");
  expect(await outcome(sessions, token)).toEqual({ user: "alice", theme: "dark" });
  await visit("POST", "/logout", token);
  expect(await outcome(sessions, token)).toBe("revoked");
});
