import { once } from "node:events";
import { tokenAuth } from "@tokenport/http/express";
import { createLuciTokens, generateKey } from "@tokenport/luci-tokens";
import express from "express";
import { afterAll, describe, expect, test } from "vitest";
import { go } from "./harness.js";

const USER = "a&b<é>";
let keys = [];
async function useKeys(...next) {
  keys = next;
  await go.get("server.configure", { keys, ttl: "1h" });
}

const auth = tokenAuth({
  tokens: createLuciTokens({ keys: () => keys, ttl: "1h" }),
  from: { cookie: "session" },
  verifyOptions: (req) => ({ state: req.get("X-Device") }),
});
const server = express()
  .get("/login", (req, res) => auth.login(res, { user: req.query.user }).then(() => res.end()))
  .get("/me", auth, (req, res) => res.json(req.token.payload))
  .listen(0, "127.0.0.1");
await once(server, "listening");
afterAll(() => server.close().closeAllConnections());
const urls = { Go: await go.get("server.start", {}), Express: `http://127.0.0.1:${server.address().port}` };

/** Keeps one cookie, and gives the user whom a service recognises, or the status. */
function browser(cookie = "") {
  async function visit(service, path = "/me", device = "laptop") {
    const response = await fetch(urls[service] + path, {
      headers: { Cookie: `x=100%; ${cookie}`, "X-Device": device },
    });
    cookie = response.headers.getSetCookie()[0]?.split(";")[0] ?? cookie;
    return response.ok && path === "/me" ? (await response.json()).user : response.status;
  }
  return { visit, copy: () => browser(cookie) };
}

describe.each(["Go", "Express"])("logged in on %s", (first) => {
  test("a user is known on both, and stays so through a change of key", async () => {
    const [oldKey, newKey] = [generateKey(), generateKey()];
    const active = browser();
    const onBoth = async ({ visit }, device?) => [
      await visit("Go", "/me", device),
      await visit("Express", "/me", device),
    ];

    await useKeys(oldKey);
    expect(await onBoth(active)).toEqual([401, 401]);
    await active.visit(first, `/login?user=${encodeURIComponent(USER)}`);
    expect(await onBoth(active)).toEqual([USER, USER]);
    expect(await onBoth(active, "phone")).toEqual([401, 401]);

    const absent = active.copy();
    await useKeys(newKey, oldKey);
    expect(await onBoth(active)).toEqual([USER, USER]);

    // Express has renewed the active user's cookie, and Go takes the renewed one.
    await useKeys(newKey);
    expect(await onBoth(active)).toEqual([USER, USER]);
    expect(await onBoth(absent)).toEqual([401, 401]);
  });
});
