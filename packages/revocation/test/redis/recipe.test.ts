// The manual's lines that connect to Redis, as they stand, under an app that loads them before it listens.
import { symlinkSync } from "node:fs";
import { createSouth } from "@tokenport/south";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeBlocks } from "../../../../tooling/support/docs.js";
import { folderWith, root, start } from "../../../../tooling/support/processes.js";
import { keys } from "../setups.js";
import { redisForTest } from "./clients.js";

const APP = `import { tokenAuth } from "@tokenport/http/express";
import { withRevocation } from "@tokenport/revocation";
import { createSouth } from "@tokenport/south";
import express from "express";
import { store } from "./store.mjs";

const south = createSouth({ keys: [Uint8Array.of(${keys[0]})] });
const tokens = withRevocation(south, { store, subject: ({ payload }) => payload, timeout: "500ms" });
const auth = tokenAuth({ tokens, from: { cookie: "session" } });
const server = express()
  .get("/", (req, res) => res.send("welcome"))
  .get("/me", auth, (req, res) => res.send(auth.token(req).payload))
  .use((error, req, res, next) => res.status(503).send(error.name))
  .listen(0, "127.0.0.1", () => console.log("listening on " + server.address().port + "."));`;

test("while Redis is down, from the start or later, only a request with a cookie fails", async () => {
  const redis = await redisForTest();
  await redis.kill();
  const cwd = folderWith({ "app.mjs": APP, "store.mjs": codeBlocks("docs/stores.md", "js")[0] });
  symlinkSync(`${root}tooling/node_modules`, `${cwd}/node_modules`);
  const app = start(process.execPath, ["app.mjs"], { cwd, env: { REDIS_URL: redis.url } });
  onTestFinished(() => app.stop());
  const [, port] = await app.printed(/listening on (\d+)\./);

  const cookie = `session=${createSouth({ keys }).sign("alice")}`;
  async function get(path, headers) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { headers });
    expect(response.headers.get("set-cookie")).toBeNull();
    return `${response.status} ${await response.text()}`;
  }

  for (let outage = 0; outage < 2; outage++) {
    expect(await get("/")).toBe("200 welcome");
    expect(await get("/me")).toMatch(/^401/);
    expect(await get("/me", { cookie })).toBe("503 StoreError");
    await redis.restart();
    await vi.waitFor(async () => expect(await get("/me", { cookie })).toBe("200 alice"), { timeout: 60_000 });
    await redis.kill();
  }
});
