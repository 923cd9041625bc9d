// The shared suite on Fastify, and on the lowest version of each peer range. The release check adds versions above those.
import { once } from "node:events";
import { connect } from "node:http2";
import fastifyCookie from "@fastify/cookie";
import { tokenAuth } from "@tokenport/http/fastify";
import compression from "compression";
import express4 from "express-4.18.0";
import express5 from "express-5.0.0";
import fastify from "fastify";
import fastify4 from "fastify-4.0.0";
import fastify5 from "fastify-5.0.0";
import { Hono as Hono4 } from "hono-4.0.0";
import { Hono as Hono47 } from "hono-4.7.5";
import { Hono as Hono5 } from "hono-5.0.0";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { expressApp, fastifyApp, honoApp } from "../../../packages/http/test/apps.js";
import { ATTRIBUTES, sessionOf, tokens } from "../../../packages/http/test/suite/fixtures.js";
import { describeHono } from "../../../packages/http/test/suite/hono.js";
import { describeAdapter } from "../../../packages/http/test/suite/index.js";
import { unawaited } from "../../../packages/http/test/suite/unawaited.js";
import { isReleaseCheck } from "../../support/versions.js";

describeAdapter("Fastify", fastifyApp(fastify));
describeAdapter("Fastify beside @fastify/cookie", fastifyApp(fastify, fastifyCookie));
describeAdapter("Fastify 4.0.0", fastifyApp(fastify4));
describeAdapter("Express 4.18.0", expressApp(express4));
if (isReleaseCheck) {
  describeAdapter("Fastify 5.0.0", fastifyApp(fastify5));
  describeAdapter("Express 5.0.0", expressApp(express5));
}

// It wraps the same methods of the response as a renewal that waits for its second check.
const compressing = () => express5().use(compression({ threshold: 0, filter: () => true }));
describeAdapter("Express behind compression", expressApp(compressing));

const honos = { "4.0.0": Hono4, ...(isReleaseCheck && { "4.7.5": Hono47, "5.0.0": Hono5 }) };
for (const [version, Hono] of Object.entries(honos)) {
  describeAdapter(`Hono ${version}`, honoApp(Hono));
  describeHono(`Hono ${version}`, Hono);
}

unawaited("Fastify", async (options, act) => {
  const auth = tokenAuth(options);
  return (
    await fastify()
      .get("/", { onRequest: auth }, (_request, reply) => act(auth, reply) ?? reply.send())
      .ready()
  ).routing;
});

describe("Fastify", () => {
  const { token, old } = sessionOf("a%41");
  const renewed = `s=${token}; ${ATTRIBUTES}`;
  const auth = tokenAuth({ tokens, from: { cookie: "s" }, isRevoked: async () => false });

  test("keeps the cookies of @fastify/cookie, whose clearCookie wins over a renewal", async () => {
    const app = await fastify().register(fastifyCookie);
    app.addHook("onRequest", auth);
    app.get("/theme", async (_request, reply) => reply.setCookie("theme", "a b").send());
    app.get("/login", (_request, reply) =>
      auth.login(reply.setCookie("theme", "a b"), "a%41").then(() => "in"),
    );
    app.get("/clear", async (_request, reply) => reply.clearCookie("s").send());
    const sent = async (url) =>
      [(await app.inject({ url, headers: old })).headers["set-cookie"]].flat().sort();
    expect(await sent("/theme")).toEqual([renewed, expect.stringMatching(/^theme=a%20b/)]);
    expect(await sent("/login")).toEqual([renewed, expect.stringMatching(/^theme=a%20b/)]);
    expect(await sent("/clear")).toEqual([expect.stringMatching(/^s=;/)]);
  });

  test("never runs the handler of a rejected request, however slow an onSend hook is", async () => {
    const handler = vi.fn(async () => "secret");
    const app = fastify().addHook("onSend", () => new Promise((resolve) => setImmediate(resolve)));
    const response = await app.get("/", { onRequest: auth }, handler).inject("/");
    expect([response.statusCode, response.body, handler.mock.calls]).toEqual([401, "Unauthorized", []]);
  });

  test("renews over HTTP/2", async () => {
    const app = fastify({ http2: true }).get("/", { onRequest: auth }, async () => "hello");
    const client = connect(await app.listen({ host: "127.0.0.1", port: 0 }));
    onTestFinished(() => app.close());
    onTestFinished(() => client.destroy());
    const stream = client.request({ ":path": "/", ...old });
    const [headers] = await once(stream, "response");
    expect([headers["set-cookie"], headers["cache-control"], `${await stream.toArray()}`]).toEqual([
      [renewed],
      "no-store",
      "hello",
    ]);
  });
});
