import { createSouth, generateKey } from "@tokenport/south";
import { describe, expect, test, vi } from "vitest";
import { APPS, serve } from "./apps.js";

const [key, oldKey] = [generateKey(), generateKey()];
const south = (keys, time = 0) => createSouth({ keys, ttl: "1h", now: () => time });
const tokens = south([key, oldKey]);
const token = tokens.sign("a%41");
const ATTRIBUTES = "Path=/; Max-Age=3600; HttpOnly; Secure; SameSite=Lax";
const old = { Cookie: `s=${south([oldKey]).sign("a%41")}` };

describe.each(Object.entries(APPS))("%s", (_name, app) => {
  const start = (options) => serve(app({ tokens, from: { cookie: "s" }, ...options }));

  test.each([
    [{ cookie: "s" }, "", { Cookie: `x=100%; s="${token}"; s=junk` }],
    ["bearer", "", { Authorization: `bEaReR  ${token}` }],
    [{ header: "X-Token" }, "", { "x-token": token }],
    [{ query: "t" }, `?x=%&t=${encodeURIComponent(token)}&t=junk`, {}],
  ])("reads a token from %o", async (from, query, headers) => {
    const response = await (await start({ from }))(`/me${query}`, headers);
    expect(await response.json()).toEqual({
      payload: "a%41",
      keyIndex: 0,
      issuedAt: 0,
      expiresAt: 3_600_000,
    });
    expect(response.headers.getSetCookie()).toEqual([]);
  });

  test("answers a plain 401, and tells only onError why", async () => {
    const onError = vi.fn();
    const get = await start({ from: "bearer", onError });
    for (const headers of [
      {},
      { Authorization: `Basic ${token}` },
      { Authorization: `Bearer ${south([key], -1e7).sign("a")}` },
    ]) {
      const response = await get("/me", headers);
      expect([response.status, await response.text(), response.headers.get("WWW-Authenticate")]).toEqual([
        401,
        "Unauthorized",
        "Bearer",
      ]);
    }
    expect(onError.mock.calls.map(([{ code }]) => code)).toEqual(["malformed", "malformed", "expired"]);
    expect((await (await start())("/me")).headers.has("WWW-Authenticate")).toBe(false);
  });

  test("with optional, goes on without a token", async () => {
    const get = await start({ optional: true });
    expect([await (await get("/me")).json(), await (await get("/me", { Cookie: "s=junk" })).json()]).toEqual([
      null,
      null,
    ]);
  });

  test("neither admits nor renews a revoked token", async () => {
    const response = await (await start({ isRevoked: async ({ payload }) => payload === "a%41" }))(
      "/me",
      old,
    );
    expect([response.status, response.headers.getSetCookie()]).toEqual([401, []]);
  });

  test.each([new Error("down"), undefined, "route"])(
    "lets nobody in when isRevoked throws %o",
    async (error) => {
      const get = await start({ optional: true, isRevoked: () => Promise.reject(error) });
      expect((await get("/me", old)).status).toBe(500);
    },
  );

  test("renewal keeps other cookies, and the response is not cacheable", async () => {
    const { headers } = await (await start())("/cacheable", old);
    expect(headers.getSetCookie()).toEqual(["theme=dark", `s=${token}; ${ATTRIBUTES}`]);
    expect([headers.get("Cache-Control"), headers.get("CDN-Cache-Control")]).toEqual(["no-store", null]);
  });

  test("renews on a redirect", async () => {
    const response = await (await start())("/redirect", old);
    expect([response.status, response.headers.getSetCookie()]).toEqual([302, [`s=${token}; ${ATTRIBUTES}`]]);
  });

  test("logs in with an unencoded cookie", async () => {
    const { headers } = await (await start())("/login");
    expect([headers.getSetCookie(), headers.get("Cache-Control")]).toEqual([
      [`s=${token}; ${ATTRIBUTES}`],
      "no-store",
    ]);
  });

  test("logging out wins over a renewal, at the same path and domain, and keeps other cookies", async () => {
    const get = await start({
      cookie: { path: "/app", domain: "a.example", sameSite: "Strict", httpOnly: false },
    });
    expect((await get("/logout", old)).headers.getSetCookie()).toEqual([
      "theme=dark",
      "s=; Path=/app; Domain=a.example; Max-Age=0; Secure; SameSite=Strict",
    ]);
  });
});
