import { getRequestListener } from "@hono/node-server";
import express5 from "express";
import express4 from "express4";
import { Hono as Hono4 } from "hono";
import { cors } from "hono/cors";
import { Hono as Hono5 } from "hono5";
import { expect, test } from "vitest";
import { tokenAuth as expressAuth } from "../src/express.js";
import { tokenAuth } from "../src/hono.js";
import { expressApp, fetchApp, honoApp, nodeApp, serve } from "./apps.js";
import { tokens } from "./suite/fixtures.js";
import { HOMES, schema } from "./suite/homes.js";
import { describeHono } from "./suite/hono.js";
import { describeAdapter } from "./suite/index.js";
import { unawaited } from "./suite/unawaited.js";

// Fastify, Next.js and the oldest versions of these are in tooling/suites/frameworks.
describeAdapter("node:http", nodeApp);
describeAdapter("Express 4", expressApp(express4));
describeAdapter("Express 5", expressApp(express5));
describeAdapter("Hono 4", honoApp(Hono4));
describeAdapter("Hono 5", honoApp(Hono5));
describeAdapter("Fetch", fetchApp);

describeHono("Hono 4", Hono4);
describeHono("Hono 5", Hono5);

unawaited("Express", (options, act) => {
  const auth = expressAuth(options);
  return express5().use(auth, (_req, res) => act(auth, res) ?? res.end());
});
for (const isGuarded of [true, false])
  unawaited(`Hono with${isGuarded ? "" : "out"} the guard`, (options, act) => {
    const auth = tokenAuth(options);
    const app = new Hono4().get("/", ...(isGuarded ? [auth] : []), (c) => act(auth, c) ?? c.text(""));
    return getRequestListener(app.fetch, { overrideGlobalObjects: false });
  });

test("a second cookie's session never shows in req.token", async () => {
  const { make } = HOMES["a signed cookie"](Date.now);
  const auth = expressAuth({ tokens: make({ schema }), from: { cookie: "s" }, optional: true });
  const flashes = expressAuth({ tokens: make({ name: "f" }), from: { cookie: "f" } });
  const app = express5().use(auth, async (req, res) => {
    await flashes.login(res, { user: "eve" });
    res.json(req.token ?? null);
  });
  expect(await (await (await serve(app))("/")).json()).toBeNull();
});

test.each([
  [401, undefined],
  [303, () => Response.redirect("http://localhost/login", 303)],
])(
  "hono/cors before the guard answers a preflight, and lets the page read a %i",
  async (status, onReject) => {
    const origin = "https://app.example.com";
    const app = new Hono4().use(cors({ origin }), tokenAuth({ tokens, from: "bearer", onReject }));
    async function outcome(method) {
      const response = await app.request("/", { method, headers: { Origin: origin } });
      return [response.status, response.headers.get("Access-Control-Allow-Origin")];
    }
    expect([await outcome("OPTIONS"), await outcome("PUT")]).toEqual([
      [204, origin],
      [status, origin],
    ]);
  },
);
