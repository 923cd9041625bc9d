// The same small app on each framework, served on loopback. All routes but /login and /act-unguarded are guarded.
//   /login, /relogin  log the scene's user in, and then ask for caching
//   /me, /raw         show the token, and its string
//   /cacheable, /own  ask for caching, and set another cookie or the session's
//   /redirect, /fetched  give responses whose headers cannot be changed, where a framework has those
//   /slow             waits for the scene's `during`
//   /act, /act-unguarded  hand the scene's `act` the adapter's methods, show what it gives, and ask for caching.
//                     Its second argument has those of another tokenAuth, if the scene has options for one as `other`.
//   /logout           logs out, sets another cookie and asks for caching
import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { getRequestListener } from "@hono/node-server";
import { onTestFinished } from "vitest";
import { tokenAuth as expressAuth } from "../src/express.js";
import { tokenAuth as fastifyAuth } from "../src/fastify.js";
import { tokenAuth as honoAuth } from "../src/hono.js";
import { tokenAuth as fetchAuth } from "../src/index.js";
import { tokenAuth as nodeAuth } from "../src/node.js";
import { CACHING } from "./suite/fixtures.js";

const CACHEABLE = { ...CACHING, "Set-Cookie": "theme=dark" };
const OWN = { ...CACHING, "Set-Cookie": "s=own" };
const shown = (token) => JSON.stringify(token ?? null);
const listener = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });

/** Runs a scene's `act`, and gives its result or its error as JSON. */
export const acted = (act, ...methods) =>
  act(...methods).then(shown, ({ name, code, message }) => shown({ name, code, message }));

/** An adapter's methods, with their first argument given. */
const bound = (auth, reply, request) => ({
  login: (payload, signOptions) => auth.login(reply, payload, signOptions),
  update: (changes) => auth.update(reply, changes),
  logout: () => auth.logout(reply),
  token: () => auth.token(request),
  rawToken: () => auth.rawToken(request),
  session: () => auth.session(request),
  save: (session) => session.save(reply),
});

function nodeRoutes(auth, { user, signOptions, during, act, other }) {
  const second = other && nodeAuth(other);
  const acting = async (req, res) => {
    const body = await acted(act, bound(auth, res, req), bound(second, res, req));
    res.writeHead(200, CACHING).end(body);
  };
  const login = (_req, res) =>
    auth.login(res, user, signOptions).then(() => res.writeHead(200, CACHING).end());
  return {
    "/login": login,
    "/relogin": login,
    "/act": acting,
    "/act-unguarded": acting,
    "/me": (req, res) => res.end(shown(auth.token(req))),
    "/raw": (req, res) => res.end(shown(auth.rawToken(req))),
    "/cacheable": (_req, res) => res.writeHead(200, CACHEABLE).end(),
    "/own": (_req, res) => res.writeHead(200, OWN).end(),
    "/redirect": (_req, res) => res.writeHead(302, { Location: "http://localhost/" }).end(),
    "/fetched": (_req, res) => Readable.from(["hel", "lo"]).pipe(res),
    "/slow": async (_req, res) => {
      await during();
      res.writeHead(200).end("done");
    },
    "/logout": (_req, res) => {
      auth.logout(res);
      res.writeHead(200, CACHEABLE).end();
    },
  };
}

export function nodeApp(options, scene) {
  const auth = nodeAuth(options);
  const routes = nodeRoutes(auth, scene);
  return (req, res) => {
    const [path] = req.url.split("?");
    if (path === "/login" || path === "/act-unguarded") routes[path](req, res);
    else auth(req, res, (error) => (error ? res.writeHead(500).end() : routes[path](req, res)));
  };
}

export const expressApp = (express) => (options, scene) => {
  const auth = expressAuth(options);
  const routes = {
    ...nodeRoutes(auth, scene),
    "/me": (req, res) => res.send(shown(auth.token(req) === req.token ? req.token : "differs")),
    "/redirect": (_req, res) => res.redirect("http://localhost/"),
    "/slow": async (_req, res) => {
      await scene.during();
      res.send("done");
    },
    "/logout": (_req, res) => {
      res.append("Set-Cookie", "theme=dark");
      auth.logout(res);
      res.set(CACHING).end();
    },
  };
  const second = scene.other && expressAuth(scene.other);
  const acting = (isGuarded) => async (req, res) => {
    const methods = { ...bound(auth, res, req), ...(isGuarded && { token: () => req.token }) };
    const body = await acted(scene.act, methods, bound(second, res, req));
    res.set(CACHING).send(body);
  };
  routes["/act"] = acting(true);
  const app = express().get("/login", routes["/login"]).get("/act-unguarded", acting(false)).use(auth);
  for (const [path, handler] of Object.entries(routes)) app.get(path, handler);
  return app.use((_error, _req, res, _next) => res.status(500).end());
};

export const fastifyApp =
  (fastify, plugin) =>
  async (options, { user, signOptions, during, act, other }) => {
    const auth = fastifyAuth(options);
    const second = other && fastifyAuth(other);
    const acting = (request, reply) =>
      acted(act, bound(auth, reply.headers(CACHING), request), bound(second, reply, request));
    const login = (_request, reply) =>
      auth.login(reply, user, signOptions).then(() => reply.headers(CACHING).send());
    const routes = {
      "/relogin": login,
      "/act": acting,
      "/me": async (request) => shown(auth.token(request)),
      "/raw": async (request) => shown(auth.rawToken(request)),
      "/cacheable": (_request, reply) => reply.headers(CACHEABLE).send(),
      "/own": (_request, reply) => reply.headers(OWN).send(),
      "/redirect": (_request, reply) => reply.redirect("http://localhost/"),
      "/fetched": (_request, reply) => reply.send(Readable.from(["hel", "lo"])),
      // It returns nothing, so Fastify sends a second answer unless the first looks sent.
      "/slow": async (_request, reply) => {
        await during();
        reply.send("done");
      },
      "/logout": (_request, reply) => {
        auth.logout(reply);
        reply.headers(CACHEABLE).send();
      },
    };
    const app = fastify();
    if (plugin) await app.register(plugin);
    app.get("/login", login).get("/act-unguarded", acting);
    for (const [path, handler] of Object.entries(routes)) app.all(path, { onRequest: auth }, handler);
    await app.ready();
    return app.routing;
  };

export const honoApp =
  (Hono) =>
  (options, { user, signOptions, during, act, other }) => {
    const auth = honoAuth(options);
    const second = other && honoAuth(other);
    const acting = (isGuarded) => async (c) => {
      const methods = { ...bound(auth, c, c), ...(isGuarded && { token: () => c.get("token") }) };
      const body = await acted(act, methods, bound(second, c, c));
      return c.body(body, 200, CACHING);
    };
    const app = new Hono()
      .get("/act", auth, acting(true))
      .get("/act-unguarded", acting(false))
      .get("/login", (c) => auth.login(c, user, signOptions).then(() => c.json({}, 200, CACHING)))
      .get("/relogin", auth, (c) => auth.login(c, user).then(() => new Response(null, { headers: CACHING })))
      .all("/me", auth, (c) => c.text(shown(c.get("token"))))
      .get("/raw", auth, (c) => c.text(shown(auth.rawToken(c))))
      .get("/cacheable", auth, () => new Response(null, { headers: CACHEABLE }))
      .get("/own", auth, (c) => c.body(null, 200, OWN))
      .get("/redirect", auth, () => Response.redirect("http://localhost/"))
      .get("/fetched", auth, () => fetch("data:,hello"))
      .get("/slow", auth, async (c) => {
        await during();
        return c.text("done");
      })
      .get("/logout", auth, (c) => {
        auth.logout(c);
        return new Response(null, { headers: CACHEABLE });
      })
      .onError((_error, c) => c.text("", 500));
    return listener(app.fetch);
  };

/** The routes that need no `login` or `logout`, for the adapters that wrap Fetch handlers. */
export function fetchRoutes(auth, { during }) {
  return {
    "/me": auth((_request, token) => new Response(shown(token))),
    "/raw": auth(async (request) => new Response(shown(await auth.rawToken(request)))),
    "/cacheable": auth(() => new Response(null, { headers: CACHEABLE })),
    "/own": auth(() => new Response(null, { headers: OWN })),
    "/redirect": auth(() => Response.redirect("http://localhost/")),
    "/fetched": auth(() => fetch("data:,hello")),
    "/slow": auth(async () => {
      await during();
      return new Response("done");
    }),
  };
}

export function fetchApp(options, scene) {
  const auth = fetchAuth(options);
  const login = (request) => auth.login(request, scene.user, scene.signOptions);
  const setting = (headers, cookie) =>
    new Response(null, { headers: [...Object.entries(headers), ["Set-Cookie", cookie]] });
  const second = scene.other && fetchAuth(scene.other);
  const acting = (caching) => async (request) => {
    const headers = new Headers(caching);
    const set = (cookie) => void (cookie && headers.append("Set-Cookie", cookie));
    const methodsOf = (one) => ({
      ...bound(one, request, request),
      login: (payload, signOptions) => one.login(request, payload, signOptions).then(set),
      update: (changes) => one.update(request, changes).then(set),
      logout: () => one.logout(request).then(set),
      save: async (session) => set((await session.save(new Response())).headers.get("Set-Cookie")),
    });
    const body = await acted(scene.act, methodsOf(auth), methodsOf(second));
    return new Response(body, { headers });
  };
  const routes = {
    ...fetchRoutes(auth, scene),
    "/act": auth(acting(CACHING)),
    "/act-unguarded": acting({ "Cache-Control": "no-store" }),
    // This adapter never sees the response of an unguarded route.
    "/login": async (request) => setting({ "Cache-Control": "no-store" }, await login(request)),
    "/relogin": auth(async (request) => setting(CACHING, await login(request))),
    "/logout": auth(() => setting(CACHEABLE, auth.logout())),
  };
  return listener((request) => routes[new URL(request.url).pathname](request));
}

/** Gives a function that GETs a path with these headers. Its `url` is the server's. */
export async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const get = (path, headers) => fetch(url + path, { headers, redirect: "manual" });
  return Object.assign(get, { url, server });
}
