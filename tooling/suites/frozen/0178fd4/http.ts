// The adapters for Fastify and node:http, and what the others gained. No one awaits `logout`.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { authenticate } from "@tokenport/http";
import { tokenAuth as expressAuth } from "@tokenport/http/express";
import { tokenAuth as fastifyAuth } from "@tokenport/http/fastify";
import { tokenAuth as honoAuth } from "@tokenport/http/hono";
import { tokenAuth as nodeAuth } from "@tokenport/http/node";
import { createSecureCookie } from "@tokenport/securecookie";
import { createSouth, generateKey } from "@tokenport/south";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { z } from "zod";

const sessions = createSouth({ keys: [generateKey()], ttl: "24h" });
const options = { tokens: sessions, from: { cookie: "session" }, renewAfter: "1h" };
const cookieOf = (response: Response) => response.headers.get("Set-Cookie")?.split(";")[0] ?? "";

async function serve(listener: RequestListener, visit: (url: string) => Promise<void>): Promise<void> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  await visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  server.close().closeAllConnections();
}

async function logInAndOut(url: string): Promise<void> {
  assert.equal((await fetch(`${url}/me`)).status, 401);
  const headers = { Cookie: cookieOf(await fetch(`${url}/login`)) };
  assert.equal(await (await fetch(`${url}/me`, { headers })).text(), `alice ${headers.Cookie.slice(8)}`);
  assert.equal(cookieOf(await fetch(`${url}/logout`, { headers })), "session=");
}

{
  const auth = fastifyAuth(options);
  const app = fastify();
  app.get("/me", { onRequest: auth }, async (request) => {
    return `${auth.token(request).payload} ${auth.rawToken(request)}`;
  });
  app.get("/login", async (_request, reply) => {
    await auth.login(reply, "alice");
    return reply.send();
  });
  app.get("/logout", async (_request, reply) => {
    auth.logout(reply);
    return reply.send();
  });
  await app.ready();
  await serve(app.routing, logInAndOut);
}

{
  const auth = nodeAuth(options);
  await serve(async (req, res) => {
    if (req.url === "/me")
      return auth(req, res, () => res.end(`${auth.token(req).payload} ${auth.rawToken(req)}`));
    if (req.url === "/login") await auth.login(res, "alice");
    else auth.logout(res);
    res.end();
  }, logInAndOut);

  await serve(
    async (req, res) => {
      const result = await auth.authenticate(req);
      res.end(result.ok ? result.payload : result.code);
    },
    async (url) => {
      const headers = { Cookie: `session=${sessions.sign("alice")}` };
      assert.equal(await (await fetch(url, { headers })).text(), "alice");
      assert.equal(await (await fetch(url)).text(), "malformed");
    },
  );
}

{
  const cookies = createSecureCookie({
    keys: [{ hashKey: generateKey(), blockKey: generateKey() }],
    name: "session",
    schema: z.looseObject({ user: z.string().min(1) }),
  });
  const auth = expressAuth({ ...options, tokens: cookies });
  const app = express();
  app.get("/me", auth, (req, res) => res.send(`${auth.token(req).payload.user} ${auth.rawToken(req)}`));
  app.get("/login", async (_req, res) => {
    await auth.login(res, { user: "alice" });
    res.end();
  });
  app.get("/dark", auth, async (req, res) => {
    await auth.login(res, { ...auth.token(req).payload, theme: "dark" });
    res.end();
  });
  app.get("/logout", (_req, res) => {
    auth.logout(res);
    res.end();
  });
  await serve(app, async (url) => {
    await logInAndOut(url);
    const headers = { Cookie: `session=${cookies.sign({ user: "alice", cart: 2 })}` };
    const dark = cookieOf(await fetch(`${url}/dark`, { headers })).slice(8);
    assert.deepEqual(cookies.verify(dark).payload, { user: "alice", cart: 2, theme: "dark" });
  });
}

{
  const auth = honoAuth({
    tokens: sessions,
    from: [{ cookie: "session" }, "bearer"],
    onReject: ({ code }, c) =>
      c.req.path.startsWith("/api/")
        ? Response.json({ error: code }, { status: 401 })
        : new Response(null, { status: 303, headers: { Location: "/login" } }),
  });
  const app = new Hono().use(auth).get("/api/me", (c) => c.text(auth.rawToken(c)));
  assert.equal((await app.request("/account")).headers.get("Location"), "/login");
  assert.deepEqual(await (await app.request("/api/me")).json(), { error: "malformed" });
  const token = sessions.sign("alice");
  const headers = { Authorization: `Bearer ${token}` };
  assert.equal(await (await app.request("/api/me", { headers })).text(), token);

  const request = new Request("https://example.com/", { headers });
  assert.equal((await authenticate(request, { tokens: sessions, from: "bearer" })).rawToken, token);
}
