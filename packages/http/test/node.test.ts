// What only node:http can get wrong.
import { once } from "node:events";
import { request } from "node:http";
import { Readable } from "node:stream";
import { createLuciTokens } from "@tokenport/luci-tokens";
import compression from "compression";
import express from "express";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../../tooling/support/processes.js";
import { tokenAuth as expressAuth } from "../src/express.js";
import { tokenAuth } from "../src/node.js";
import { serve } from "./apps.js";
import { ATTRIBUTES, key, sessionOf, tokens } from "./suite/fixtures.js";
import { HOMES } from "./suite/homes.js";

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

describe("with a second check that must wait for a store", () => {
  const auth = expressAuth({
    tokens,
    from,
    isRevoked: () => new Promise((resolve) => setTimeout(resolve, 5, false)),
  });
  const compressing = compression({ threshold: 0 });
  const PAGE = "0123456789".repeat(500);
  const outcome = async (response) => [
    response.status,
    await response.text(),
    response.headers.getSetCookie(),
  ];

  describe.each([
    ["alone", [auth]],
    ["after compression", [compressing, auth]],
    ["before compression", [auth, compressing]],
  ])("%s", (_name, stack) => {
    const answer = async (handler) => (await serve(express().use(...stack, handler)))("/", old);

    test.each([
      ["send", (res) => res.send(PAGE), 200, PAGE],
      ["json", (res) => res.status(201).json(PAGE), 201, `"${PAGE}"`],
      ["write and end", (res) => [res.write("a"), res.end("b")], 200, "ab"],
      ["end, once", (res) => [res.end("a"), res.finished || res.end("b")], 200, "a"],
      ["redirect", (res) => res.redirect("/"), 302, "Found. Redirecting to /"],
    ])("%s renews", async (_method, send, status, body) => {
      expect(await outcome(await answer((_req, res) => send(res)))).toEqual([status, body, RENEWED]);
    });

    test("a static file arrives whole", async () => {
      const folder = folderWith({ "index.html": PAGE });
      expect(await (await answer(express.static(folder))).text()).toBe(PAGE);
    });

    test("a response looks sent, so that nothing is sent over it", async () => {
      const response = await answer((_req, res, next) => {
        res.status(201).send("first");
        if (!res.headersSent) next();
      });
      expect(await outcome(response)).toEqual([201, "first", RENEWED]);
    });

    test.each([
      ["a header", (res) => res.writeHead(200, { a: "\n" })],
      ["a body", (res) => res.end({})],
    ])("%s that Node refuses is thrown at the handler", async (_what, send) => {
      const thrown = [];
      await answer((_req, res) => {
        try {
          send(res);
        } catch (error) {
          thrown.push(error);
          res.destroy();
        }
      }).catch(() => {});
      expect(thrown).toEqual([expect.any(TypeError)]);
    });
  });

  const answer = async (handler) => (await serve(express().use(auth, handler)))("/", old);

  test("an answer stands though the handler then throws", async () => {
    const response = await answer((_req, res) => {
      res.send("done");
      throw new Error("too late");
    });
    expect([response.status, await response.text()]).toEqual([200, "done"]);
  });

  test("a file renews", async () => {
    const folder = folderWith({ "index.html": PAGE });
    const response = await answer((_req, res) => res.sendFile("index.html", { root: folder }));
    expect(await outcome(response)).toEqual([200, PAGE, RENEWED]);
  });

  test.each(["end", "destroySoon"])(
    "an answer stands though the handler then calls the socket's %s",
    async (method) => {
      const response = await answer((req, res) => {
        res.status(413).send("too large");
        req.socket[method]();
      });
      expect([response.status, await response.text()]).toEqual([413, "too large"]);
    },
  );

  test("a status that Node refuses ends the connection, and not the process", async () => {
    await expect(answer((_req, res) => res.writeHead(7).end())).rejects.toThrow("fetch failed");
  });
});

test("a stream does not wait for the store", async () => {
  const isRevoked = vi.fn(() => new Promise(() => {})).mockResolvedValueOnce(false);
  const auth = tokenAuth({ tokens, from, isRevoked });
  const get = await serve((req, res) => auth(req, res, () => Readable.from(["hel", "lo"]).pipe(res)));
  const response = await get("/", old);
  expect([await response.text(), response.headers.getSetCookie()]).toEqual(["hello", []]);
});

test("two guards on one response both renew", async () => {
  const [first, second] = ["s", "t"].map((cookie) =>
    expressAuth({ tokens, from: { cookie }, isRevoked: async () => false }),
  );
  const get = await serve(express().use(first, second, (_req, res) => res.writeHead(200).end()));
  const { headers } = await get("/", { Cookie: `s=${oldToken}; t=${oldToken}` });
  expect(headers.getSetCookie().sort()).toEqual([...RENEWED, `t=${token}; ${ATTRIBUTES}`]);
});

test("only the last cookie of each name, path and domain is sent, beside those of writeHead", async () => {
  const [here, there] = [{}, { path: "/app" }].map((cookie) => tokenAuth({ tokens, from, cookie }));
  const get = await serve(async (_req, res) => {
    await here.login(res, "alice");
    here.logout(res);
    there.logout(res);
    await here.login(res, "alice");
    res
      .writeHead(200, [
        ["Set-Cookie", "a=1"],
        ["Set-Cookie", "b=2"],
      ])
      .end();
  });
  expect((await get("/")).headers.getSetCookie()).toEqual([
    "a=1",
    "b=2",
    ...RENEWED,
    expect.stringMatching(/^s=; Path=\/app;/),
  ]);
});

test("a write that begins after the response has left fails, and only a logout changes the store", async () => {
  const sessions = HOMES["scs's store"](Date.now).make();
  const auth = tokenAuth({ tokens: sessions, from });
  const stored = await sessions.sign({ user: "alice" });
  const { server, url } = await serve((_req, res) => res.end());
  const [[, res]] = await Promise.all([
    once(server, "request"),
    fetch(url, { headers: { Cookie: `s=${stored}` } }),
  ]);
  const late = { code: "ERR_HTTP_HEADERS_SENT" };
  await expect(auth.update(res, { n: 1 })).rejects.toMatchObject(late);
  await expect(auth.login(res, { user: "bob" })).rejects.toMatchObject(late);
  expect((await sessions.verify(stored)).payload).toEqual({ user: "alice" });
  await expect(auth.logout(res)).rejects.toMatchObject(late);
  expect((await sessions.tryVerify(stored)).code).toBe("revoked");
});
