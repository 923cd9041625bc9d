// Builds the app in next/ with no key, and then visits it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";

const dir = fileURLToPath(new URL("next", import.meta.url));
execFileSync("next", ["build", dir], { stdio: "inherit" });
Object.assign(process.env, { NODE_ENV: "production", KEY: "a1".repeat(32) });

const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address() as AddressInfo;
const app = createRequire(import.meta.url)("next")({ dir, hostname: "127.0.0.1", port });
await app.prepare();
server.on("request", app.getRequestHandler() as RequestListener);

let Cookie = "";
async function visit(path: string, method = "GET"): Promise<string> {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, headers: { Cookie } });
  Cookie = response.headers.getSetCookie().at(-1)?.split(";")[0] ?? Cookie;
  return response.ok ? response.text() : `${response.status}`;
}

for (const way of ["response", "cookies"]) {
  assert.deepEqual([await visit("/account"), await visit("/me")], ["401", "401"]);
  assert.equal(await visit("/who", "POST"), '[null,null,"malformed"]');
  await visit(`/login-by-${way}`, "POST");
  assert.deepEqual(JSON.parse(await visit("/me")), { user: "alice" });
  assert.equal(await visit(`/update-by-${way}`, "POST"), "dark");
  assert.equal(await visit("/account"), "alice");
  assert.deepEqual(JSON.parse(await visit("/who", "POST")), [
    { user: "alice", theme: "dark" },
    Cookie.slice("session=".length),
    "ok",
  ]);
  await visit(`/logout-by-${way}`, "POST");
  assert.equal(Cookie, "session=");
}

// Next.js keeps timers of its own running.
process.exit();
