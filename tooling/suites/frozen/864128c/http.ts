// The middleware in Express, in Hono and for Fetch, with a change of key and of format.
import assert from "node:assert/strict";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { createFst } from "@tokenport/fst";
import { authenticate, type CookieOptions, tokenAuth as fetchAuth, type Source } from "@tokenport/http";
import { tokenAuth as expressAuth } from "@tokenport/http/express";
import { tokenAuth as honoAuth } from "@tokenport/http/hono";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSouth, generateKey, type Verified } from "@tokenport/south";
import express from "express";
import { Hono } from "hono";

declare module "@tokenport/http/express" {
  interface Register {
    token: Verified<string>;
  }
}

let time = Date.parse("2025-06-01T12:00:00Z");
const keys = [generateKey()];
const sessions = createSouth({ keys, ttl: "24h", now: () => time });
const from: Source = { cookie: "sid" };
const cookieOf = (response: Response) => response.headers.get("Set-Cookie")?.split(";")[0] ?? "";
const requestWith = (headers: Record<string, string>) => new Request("https://example.com/", { headers });

{
  const auth = expressAuth({ tokens: sessions, from, renewAfter: "1h" });
  const app = express();
  app.post("/login", async (_req, res) => {
    await auth.login(res, "alice");
    res.end();
  });
  app.get("/me", auth, (req, res) => res.json([auth.token(req).payload, req.token.payload.toUpperCase()]));
  app.post("/logout", (_req, res) => {
    auth.logout(res);
    res.end();
  });
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  assert.equal((await fetch(`${url}/me`)).status, 401);
  const login = await fetch(`${url}/login`, { method: "POST" });
  assert.equal(
    login.headers.get("Set-Cookie"),
    `sid=${sessions.sign("alice")}; Path=/; Max-Age=86400; HttpOnly; Secure; SameSite=Lax`,
  );
  const headers = { Cookie: cookieOf(login) };
  const me = await fetch(`${url}/me`, { headers });
  assert.deepEqual([await me.json(), cookieOf(me)], [["alice", "ALICE"], ""]);
  time += 7_200_000;
  const renewed = await fetch(`${url}/me`, { headers });
  assert.equal(cookieOf(renewed), `sid=${sessions.sign("alice")}`);
  assert.equal(renewed.headers.get("Cache-Control"), "no-store");
  assert.equal(cookieOf(await fetch(`${url}/logout`, { method: "POST", headers })), "sid=");
  server.close().closeAllConnections();
}

{
  const signer = createSignature<{ name: string }>({ keys });
  const bearer = honoAuth({ tokens: signer, from: "bearer" });
  const auth = honoAuth({ tokens: sessions, from, optional: true });
  const app = new Hono()
    .get("/me", bearer, (c) => c.text(c.get("token").payload.name))
    .get("/", auth, (c) => c.text(c.get("token")?.payload ?? "stranger"))
    .get("/login", async (c) => {
      await auth.login(c, "alice");
      return c.redirect("/");
    })
    .get("/logout", (c) => {
      auth.logout(c);
      return c.redirect("/");
    });

  const headers = { Authorization: `Bearer ${signer.sign({ name: "alice" })}` };
  assert.equal(await (await app.request("/me", { headers })).text(), "alice");
  assert.match((await app.request("/me")).headers.get("WWW-Authenticate") ?? "", /^Bearer/);
  assert.equal(await (await app.request("/")).text(), "stranger");
  const Cookie = cookieOf(await app.request("/login"));
  assert.equal(await (await app.request("/", { headers: { Cookie } })).text(), "alice");
  assert.equal(cookieOf(await app.request("/logout")), "sid=");
}

{
  const tokens = createFst({ keys, ttl: "5m" });
  const codes: string[] = [];
  const auth = fetchAuth({
    tokens,
    from: { header: "X-Token" },
    verifyOptions: { as: "text" },
    isRevoked: async ({ payload }) => payload === "mallory",
    onError: ({ code }) => codes.push(code),
  });
  const handler = auth((_request, token) => new Response(token.payload.toUpperCase()));
  assert.equal(await (await handler(requestWith({ "X-Token": tokens.sign("alice") }))).text(), "ALICE");
  assert.equal((await handler(requestWith({ "X-Token": tokens.sign("mallory") }))).status, 401);
  assert.deepEqual(codes, ["revoked"]);
}

{
  const cookie: CookieOptions = { path: "/app", maxAge: false, secure: false, sameSite: "Strict" };
  const auth = fetchAuth({ tokens: sessions, from, cookie });
  const login: string = await auth.login(requestWith({}), "alice");
  assert.equal(login, `sid=${sessions.sign("alice")}; Path=/app; HttpOnly; SameSite=Strict`);
  const logout: string = auth.logout();
  assert.match(logout, /^sid=; Path=\/app;.* Max-Age=0/);
}

{
  const kind = createLuciTokens({ keys, ttl: "30m" });
  const query = new URLSearchParams({ t: kind.sign({ action: "delete" }, { state: "/page" }) });
  const result = await authenticate(new Request(`https://example.com/page?${query}`), {
    tokens: kind,
    from: { query: "t" },
    verifyOptions: (request) => ({ state: new URL(request.url).pathname }),
  });
  assert.equal(result.ok && result.payload.action, "delete");
}

{
  const request = requestWith({ Cookie: `sid=${sessions.sign("alice")}` });
  const tokens = createSouth({ keys: [generateKey(), ...keys], now: () => time });
  const rotated = await authenticate(request, { tokens, from });
  assert.equal(rotated.setCookie?.split(";")[0], `sid=${tokens.sign("alice")}`);
  assert.equal((await authenticate(request, { tokens, from, renew: false })).setCookie, undefined);

  const moved = await authenticate(request, {
    tokens: createSignature<{ user: string }>({ keys: [generateKey()] }),
    signOptions: { ttl: "24h" },
    accept: [{ tokens: sessions, convert: (user: string) => ({ user }) }],
    from,
  });
  assert.equal(moved.ok && moved.payload.user, "alice");
  assert.match(moved.setCookie ?? "", /^sid=eyJwIjp7InVzZXIiOiJhbGljZSJ9/);
}
