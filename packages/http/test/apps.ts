// The same small app on each framework, served on loopback.
import { once } from "node:events";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import express5 from "express";
import express4 from "express4";
import { Hono as Hono4 } from "hono";
import { Hono as Hono5 } from "hono5";
import { onTestFinished } from "vitest";
import { tokenAuth as expressAuth } from "../src/express.js";
import { tokenAuth as honoAuth } from "../src/hono.js";
import { tokenAuth as fetchAuth } from "../src/index.js";

const CACHEABLE = { "Set-Cookie": "theme=dark", "Cache-Control": "public", "CDN-Cache-Control": "max-age=9" };
const shown = (token) => JSON.stringify(token ?? null);
const listener = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });

const expressApp = (express) => (options) => {
  const auth = expressAuth(options);
  return express()
    .get("/login", (_req, res, next) => auth.login(res, "a%41").then(() => res.end(), next))
    .use(auth)
    .get("/me", (req, res) => res.send(shown(auth.token(req) === req.token ? req.token : "differs")))
    .get("/cacheable", (_req, res) => res.writeHead(200, CACHEABLE).end())
    .get("/redirect", (_req, res) => res.redirect("http://localhost/"))
    .get("/logout", (_req, res) => {
      res.append("Set-Cookie", "theme=dark");
      auth.logout(res);
      res.end();
    })
    .use((_error, _req, res, _next) => res.status(500).end());
};

const honoApp = (Hono) => (options) => {
  const auth = honoAuth(options);
  const app = new Hono()
    .get("/login", (c) => auth.login(c, "a%41").then(() => c.redirect("/me")))
    .get("/me", auth, (c) => c.text(shown(c.get("token"))))
    .get("/cacheable", auth, () => new Response(null, { headers: CACHEABLE }))
    .get("/redirect", auth, () => Response.redirect("http://localhost/"))
    .get("/logout", auth, (c) => {
      auth.logout(c);
      return new Response(null, { headers: CACHEABLE });
    })
    .onError((_error, c) => c.text("", 500));
  return listener(app.fetch);
};

function fetchApp(options) {
  const auth = fetchAuth(options);
  const setting = (...cookies) =>
    new Response(null, {
      headers: [...cookies.map((cookie) => ["Set-Cookie", cookie]), ["Cache-Control", "no-store"]],
    });
  const routes = {
    "/login": async (request) => setting(await auth.login(request, "a%41")),
    "/me": auth((_request, token) => new Response(shown(token))),
    "/cacheable": auth(() => new Response(null, { headers: CACHEABLE })),
    "/redirect": auth(() => Response.redirect("http://localhost/")),
    "/logout": auth(() => setting("theme=dark", auth.logout())),
  };
  return listener((request) => routes[new URL(request.url).pathname](request));
}

export const APPS = {
  "Express 4": expressApp(express4),
  "Express 5": expressApp(express5),
  "Hono 4": honoApp(Hono4),
  "Hono 5": honoApp(Hono5),
  Fetch: fetchApp,
};

/** Gives a function that GETs a path with these headers. */
export async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  return (path, headers) =>
    fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers, redirect: "manual" });
}
