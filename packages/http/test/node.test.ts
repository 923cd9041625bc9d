// What only node:http can get wrong.
import { once } from "node:events";
import { request } from "node:http";
import { Readable } from "node:stream";
import { createLuciTokens } from "@tokenport/luci-tokens";
import express from "express";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { tokenAuth as expressAuth } from "../src/express.js";
import { tokenAuth } from "../src/node.js";
import { serve } from "./apps.js";
import { ATTRIBUTES, key, sessionOf, tokens } from "./suite/fixtures.js";

const { token, oldToken, old } = sessionOf("alice");
const from = { cookie: "s" };
const RENEWED = [`s=${token}; ${ATTRIBUTES}`];

test.each([
  ["node", tokenAuth],
  ["express", expressAuth],
])("%s authenticates an upgrade, which has no response", async (_name, make) => {
  const auth = make({ tokens, from });
  const { server, url } = await serve(() => {});
  async function upgrade(headers) {
    request(url, { headers: { ...headers, Connection: "Upgrade", Upgrade: "websocket" } })
      .on("error", () => {})
      .end();
    const [req, socket] = await once(server, "upgrade");
    socket.destroy();
    return [await auth.authenticate(req), req];
  }
  const [admitted, req] = await upgrade(old);
  expect(admitted).toMatchObject({ ok: true, payload: "alice", rawToken: oldToken });
  expect([auth.token(req).payload, auth.rawToken(req)]).toEqual(["alice", oldToken]);
  const [refused, stranger] = await upgrade({});
  expect(refused).toMatchObject({ ok: false, code: "malformed" });
  expect(() => auth.token(stranger)).toThrow(/has not run/);
});

test("a next that takes no error is not called for one", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const error = new Error("down");
  const auth = tokenAuth({ tokens, from, isRevoked: () => Promise.reject(error) });
  const response = await (await serve((req, res) => auth(req, res, () => res.end("secret"))))("/", old);
  expect([response.status, await response.text(), log.mock.calls]).toEqual([500, "", [[error]]]);
});

test("with nothing to wait for, next is called at once, and what it throws is its own", () => {
  const next = vi.fn(() => JSON.parse("{"));
  const req = { headers: { authorization: `Bearer ${token}` } };
  expect(() => tokenAuth({ tokens, from: "bearer" })(req, {}, next)).toThrow(SyntaxError);
  expect(next.mock.calls).toEqual([[]]);
});

test("Express rejects a query that verifyOptions cannot use, but fails for a misspelt name", async () => {
  const luci = createLuciTokens({ keys: [key], ttl: "1h" });
  const guard = (verifyOptions) => expressAuth({ tokens: luci, from: { query: "t" }, verifyOptions });
  const app = express()
    .set("query parser", "extended")
    .get(
      "/",
      guard((req) => ({ state: req.query.s })),
      (_req, res) => res.end(),
    )
    .get(
      "/misspelt",
      guard((req) => ({ stat: req.query.s })),
      (_req, res) => res.end(),
    )
    .use((_error, _req, res, _next) => res.status(500).end());
  const get = await serve(app);
  const status = async (path) => (await get(`${path}&t=${luci.sign({}, { state: "a" })}`)).status;
  const paths = ["/?s=a", "/?", "/?s=a&s=a", "/?s[x]=a", "/?s[0][0]=a", "/misspelt?s=a"];
  expect(await Promise.all(paths.map(status))).toEqual([200, 401, 401, 401, 401, 500]);
});

test("onReject may answer through Express", async () => {
  const auth = expressAuth({ tokens, from, onReject: (_failure, req) => req.res.status(418).json({}) });
  expect((await (await serve(express().use(auth)))("/")).status).toBe(418);
});

describe("a response that waits for the second check", () => {
  const auth = expressAuth({
    tokens,
    from,
    isRevoked: () => new Promise((resolve) => setImmediate(resolve, false)),
  });
  const answer = async (handler) => (await serve(express().use(auth, handler)))("/", old);

  test("looks sent, so that nothing is sent over it", async () => {
    const seen = [];
    const response = await answer((_req, res) => {
      res.status(201).send("first");
      seen.push(res.headersSent, res.writableEnded);
      try {
        res.status(500).send("second");
      } catch ({ code }) {
        seen.push(code);
      }
    });
    expect([response.status, await response.text(), response.headers.getSetCookie()]).toEqual([
      201,
      "first",
      RENEWED,
    ]);
    expect(seen).toEqual([true, true, "ERR_HTTP_HEADERS_SENT"]);
  });

  test("keeps a long stream whole", async () => {
    const chunks = Array.from({ length: 200 }, (_, i) => `${i}`.repeat(i === 0 ? 1 : 5000));
    const response = await answer((_req, res) => Readable.from(chunks).pipe(res));
    expect([(await response.text()) === chunks.join(""), response.headers.getSetCookie()]).toEqual([
      true,
      RENEWED,
    ]);
  });

  test("sends headers that are flushed before any body", async () => {
    const response = await answer((_req, res) => res.flushHeaders());
    expect(response.headers.getSetCookie()).toEqual(RENEWED);
  });

  test("ends the connection, and not the process, for a header that Node refuses", async () => {
    await expect(answer((_req, res) => res.writeHead(200, { a: "\n" }).end())).rejects.toThrow(
      "fetch failed",
    );
  });
});
