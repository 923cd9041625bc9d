// login, update, logout, token and rawToken in each adapter but Next.js's, for each kind of session.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { type Format, tokenAuth as fetchAuth, type JarOptions } from "@tokenport/http";
import { tokenAuth as expressAuth } from "@tokenport/http/express";
import { tokenAuth as fastifyAuth } from "@tokenport/http/fastify";
import { tokenAuth as honoAuth } from "@tokenport/http/hono";
import { tokenAuth as nodeAuth } from "@tokenport/http/node";
import { memoryStore, withRevocation } from "@tokenport/revocation";
import { createSecureCookie, generateKey, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions, createScsSessions } from "@tokenport/sessions";
import express from "express";
import fastify from "fastify";
import { Hono } from "hono";
import { z } from "zod";
import { ownStore } from "./lib/store.js";

const schema = z.preprocess(toPlain, z.object({ user: z.string().min(1), theme: z.string().optional() }));
type Session = z.infer<typeof schema>;
type Options = () => { tokens: Format<Session>; from: { cookie: string }; renewAfter: string };
type App = (request: Request) => Response | Promise<Response>;

async function listen(listener: RequestListener): Promise<App> {
  const server = createServer(listener).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return ({ url, headers }) =>
    fetch(origin + new URL(url).pathname, { headers: [...headers, ["Connection", "close"]] });
}

function inExpress(options: Options): Promise<App> {
  const auth = expressAuth(options);
  const app = express();
  app.get("/me", auth, (req, res) => res.json([auth.token(req).payload, auth.rawToken(req)]));
  app.get("/login", (_req, res) => auth.login(res, { user: "alice" }).then(() => res.end()));
  app.get("/dark", auth, async (req, res) => {
    await auth.update(res, { theme: "dark" });
    res.send(auth.token(req).payload.theme);
  });
  app.get("/logout", (_req, res) => auth.logout(res).then(() => res.end()));
  return listen(app);
}

async function inFastify(options: Options): Promise<App> {
  const auth = fastifyAuth(options);
  const app = fastify();
  app.get("/me", { onRequest: auth }, async (req) => [auth.token(req).payload, auth.rawToken(req)]);
  app.get("/login", (_req, reply) => auth.login(reply, { user: "alice" }).then(() => ""));
  app.get("/dark", { onRequest: auth }, async (req, reply) => {
    await auth.update(reply, { theme: "dark" });
    return auth.token(req).payload.theme;
  });
  app.get("/logout", (_req, reply) => auth.logout(reply).then(() => ""));
  await app.ready();
  return listen(app.routing);
}

function inNode(options: Options): Promise<App> {
  const auth = nodeAuth(options);
  return listen((req, res) => {
    if (req.url === "/login") return auth.login(res, { user: "alice" }).then(() => res.end());
    if (req.url === "/logout") return auth.logout(res).then(() => res.end());
    return auth(req, res, async () => {
      if (req.url === "/me") return res.end(JSON.stringify([auth.token(req).payload, auth.rawToken(req)]));
      await auth.update(res, { theme: "dark" });
      return res.end(auth.token(req).payload.theme);
    });
  });
}

function inHono(options: Options): App {
  const auth = honoAuth(options);
  return new Hono()
    .get("/me", auth, (c) => c.json([auth.token(c).payload, auth.rawToken(c)]))
    .get("/login", (c) => auth.login(c, { user: "alice" }).then(() => c.text("")))
    .get("/dark", auth, async (c) => {
      await auth.update(c, { theme: "dark" });
      return c.text(c.get("token").payload.theme ?? "");
    })
    .get("/logout", (c) => auth.logout(c).then(() => c.text(""))).fetch;
}

function inFetch(options: Options): App {
  const auth = fetchAuth(options);
  const send = (cookie: string, body?: string) => new Response(body, { headers: { "Set-Cookie": cookie } });
  const me = auth((request, token) => Response.json([token.payload, auth.rawToken(request)]));
  const dark = auth(async (request) =>
    send(await auth.update(request, { theme: "dark" }), auth.token(request).payload.theme),
  );
  return async (request) => {
    if (request.url.endsWith("/login")) return send(await auth.login(request, { user: "alice" }));
    if (request.url.endsWith("/logout")) return send(await auth.logout(request));
    return request.url.endsWith("/dark") ? dark(request) : me(request);
  };
}

/** As SvelteKit and Astro do it: the framework keeps the cookies, and adds them to the response. */
function withJar(options: Options): App {
  const auth = fetchAuth(options);
  return async (request) => {
    const headers = new Headers();
    const set = (name: string, value: string, { encode, path }: JarOptions) =>
      headers.append("Set-Cookie", `${name}=${encode(value)}; Path=${path}`);
    const event = { request, cookies: { set } };
    if (request.url.endsWith("/login")) await auth.login(event, { user: "alice" });
    else if (request.url.endsWith("/logout")) await auth.logout(event);
    else
      return auth(async (_request, token) => {
        if (request.url.endsWith("/me")) return Response.json([token.payload, auth.rawToken(request)]);
        await auth.update(event, { theme: "dark" });
        return new Response(auth.token(request).payload.theme, { headers });
      })(request);
    return new Response(null, { headers });
  };
}

const keys = [{ hashKey: generateKey(), blockKey: generateKey() }];
const cookies = createSecureCookie({ keys, name: "session", schema });
const revocable = withRevocation(cookies, {
  store: memoryStore(),
  subject: ({ payload }) => payload.user,
  loginTimeField: "loginAt",
});
const gorilla = createGorillaSessions({ keys, name: "session", store: ownStore(), schema });
const scs = createScsSessions({ store: ownStore(), idleTimeout: "2h", schema });
const kinds: [name: string, tokens: Format<Session>, copyAfterLogout: number][] = [
  ["a cookie", cookies, 200],
  ["a cookie with a login time", revocable, 200],
  ["redistore", gorilla, 401],
  ["scs", scs, 401],
];

for (const makeApp of [inExpress, inFastify, inNode, inHono, inFetch, withJar]) {
  for (const [name, tokens, copyAfterLogout] of kinds) {
    console.log(`${makeApp.name}, ${name}`);
    const app = await makeApp(() => ({ tokens, from: { cookie: "session" }, renewAfter: "1h" }));
    let held = "";
    async function visit(path: string): Promise<Response> {
      const headers = { Cookie: `session=${held}` };
      const response = await app(new Request(`https://example.com${path}`, { headers }));
      held = /^session=([^;]*)/.exec(response.headers.getSetCookie().at(-1) ?? "")?.[1] ?? held;
      return response;
    }

    assert.deepEqual([(await visit("/me")).status, (await visit("/dark")).status], [401, 401]);
    await visit("/login");
    const loggedIn = held;
    assert.deepEqual(await (await visit("/me")).json(), [{ user: "alice" }, loggedIn]);
    assert.equal(await (await visit("/dark")).text(), "dark");
    const updated = held;
    assert.deepEqual(await (await visit("/me")).json(), [{ user: "alice", theme: "dark" }, updated]);
    await visit("/logout");
    assert.equal(held, "");
    held = updated;
    assert.equal((await visit("/me")).status, copyAfterLogout);
  }
}
