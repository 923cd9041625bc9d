// Who is admitted, and what the others are told.
import { createAuthlink, generateKey } from "@tokenport/authlink";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { expect, test, vi } from "vitest";
import { key, revocable, sessionOf, south, tokens } from "./fixtures.js";

export function admission(start, user) {
  const { token, oldToken, old, expired } = sessionOf(user);
  const answer = async (options, ...request) => (await start(options))(...request);

  test.each([
    [{ cookie: "s" }, "", { Cookie: `x=100%; s="${token}"; s=junk` }],
    ["bearer", "", { Authorization: `bEaReR  ${token}` }],
    [{ header: "X-Token" }, "", { "x-token": token }],
    [{ query: "t" }, `?x=%&t=${encodeURIComponent(token)}&t=junk`, {}],
  ])("reads a token from %o", async (from, query, headers) => {
    const response = await (await start({ from }))(`/me${query}`, headers);
    expect(await response.json()).toEqual({
      payload: user,
      keyIndex: 0,
      issuedAt: 0,
      expiresAt: 3_600_000,
    });
    expect(response.headers.getSetCookie()).toEqual([]);
  });

  test("answers a plain 401, and tells only onError why", async () => {
    const onError = vi.fn();
    const get = await start({ from: "bearer", onError });
    for (const [headers, challenge] of [
      [{}, "Bearer"],
      [{ Authorization: `Basic ${token}` }, "Bearer"],
      [{ Authorization: `Bearer ${expired}` }, 'Bearer error="invalid_token"'],
    ]) {
      const response = await get("/me", headers);
      expect([response.status, await response.text(), response.headers.get("WWW-Authenticate")]).toEqual([
        401,
        "Unauthorized",
        challenge,
      ]);
    }
    expect(onError.mock.calls.map(([{ code }]) => code)).toEqual(["malformed", "malformed", "expired"]);
    expect((await (await start())("/me")).headers.has("WWW-Authenticate")).toBe(false);
  });

  test("a CORS preflight does not reach the handler", async () => {
    const headers = { Origin: "https://a.example", "Access-Control-Request-Method": "GET" };
    expect((await fetch(`${(await start()).url}/me`, { method: "OPTIONS", headers })).status).toBe(401);
  });

  test("with optional, goes on without a token", async () => {
    const get = await start({ optional: true });
    expect([await (await get("/me")).json(), await (await get("/me", { Cookie: "s=junk" })).json()]).toEqual([
      null,
      null,
    ]);
  });

  test("neither admits nor renews a revoked token", async () => {
    const response = await (await start({ isRevoked: async ({ payload }) => payload === user }))("/me", old);
    expect([response.status, response.headers.getSetCookie()]).toEqual([401, []]);
  });

  test.each([new Error("down"), undefined, "route"])(
    "lets nobody in when isRevoked throws %o",
    async (error) => {
      const get = await start({ optional: true, isRevoked: () => Promise.reject(error) });
      expect((await get("/me", old)).status).toBe(500);
    },
  );

  test.each([new Error("down"), new TypeError("no state")])(
    "a store that fails with %o admits and logs out no one",
    async (error) => {
      const failing = (inner) => revocable(inner, () => Promise.reject(error));
      const luci = createLuciTokens({ keys: [key], ttl: "1h" });
      for (const [options, headers] of [
        [{ tokens: failing(tokens) }, old],
        [{ tokens: failing(south([key])), accept: [tokens] }, old],
        [
          { tokens: failing(luci), verifyOptions: () => ({ state: "a" }) },
          { Cookie: `s=${luci.sign({}, { state: "a" })}` },
        ],
      ]) {
        const response = await answer({ ...options, optional: true }, "/me", headers);
        expect([response.status, response.headers.getSetCookie()]).toEqual([500, []]);
      }
    },
  );

  test("of several cookies, the first good one counts, of at most four", async () => {
    const revoked = tokens.sign("mallory");
    const get = await start({ isRevoked: ({ payload }) => payload === "mallory" });
    const stale = `s=${expired}; s=junk; s=${revoked}`;
    const admitted = await get("/me", { Cookie: `${stale}; s=${token}` });
    expect((await admitted.json()).payload).toBe(user);
    expect((await get("/me", { Cookie: `${stale}; s=junk; s=${token}` })).status).toBe(401);
  });

  test("from may be a list, and only a token from the cookie is renewed", async () => {
    const get = await start({ from: [{ cookie: "s" }, "bearer"] });
    const outcome = async (headers) => {
      const response = await get("/me", headers);
      return [
        response.status,
        response.headers.getSetCookie().length,
        response.headers.get("WWW-Authenticate"),
      ];
    };
    expect(await outcome(old)).toEqual([200, 1, null]);
    expect(await outcome({ Authorization: `Bearer ${oldToken}` })).toEqual([200, 0, null]);
    expect(await outcome({ Cookie: "s=junk", Authorization: `Bearer ${oldToken}` })).toEqual([200, 0, null]);
    expect(await outcome({ Cookie: "s=junk" })).toEqual([401, 0, "Bearer"]);
  });

  test("gives the string that was admitted, not its renewal or a stale neighbour", async () => {
    expect(await (await answer({}, "/raw", { Cookie: `s=${expired}; s=${oldToken}` })).json()).toBe(oldToken);
    expect(await (await answer({ optional: true }, "/raw", { Cookie: "s=junk" })).json()).toBe(null);
  });

  test("onReject may answer in place of the 401", async () => {
    const redirect = await answer(
      { onReject: () => Response.redirect("http://localhost/login", 303) },
      "/me",
    );
    expect([redirect.status, redirect.headers.get("Location")]).toEqual([303, "http://localhost/login"]);

    const headers = [
      ["Set-Cookie", "a=1"],
      ["Set-Cookie", "b=2"],
    ];
    const onReject = async ({ code }) => Response.json({ code, é: 1 }, { status: 403, headers });
    const json = await answer({ onReject }, "/me", { Cookie: `s=${expired}` });
    expect([json.status, await json.json()]).toEqual([403, { code: "expired", é: 1 }]);
    expect([json.headers.get("Content-Type").split(";")[0], json.headers.getSetCookie()]).toEqual([
      "application/json",
      ["a=1", "b=2"],
    ]);
  });

  test.each([undefined, null, true, { ok: true }])("the 401 stands if onReject returns %o", async (value) => {
    expect((await answer({ onReject: () => value }, "/me")).status).toBe(401);
  });

  test("onReject admits no one by throwing, and is not asked under optional", async () => {
    const onReject = () => Promise.reject(undefined);
    expect((await answer({ onReject }, "/me")).status).toBe(500);
    expect((await answer({ onReject, optional: true }, "/me")).status).toBe(200);
  });

  test("rejects a request from which verifyOptions gets nothing of use", async () => {
    const app = { name: "app", redirectUri: "http://localhost", sessionDuration: "1h" };
    const links = createAuthlink({ keys: [generateKey()], app });
    const headers = { Cookie: `s=${links.sign("a@b.example")}` };
    let email: unknown;
    const get = await start({ tokens: links, verifyOptions: () => ({ email }) });
    const statuses = [];
    for (email of ["a@b.example", undefined, null, ["a@b.example", "a@b.example"], { a: "b" }])
      statuses.push((await get("/me", headers)).status);
    expect(statuses).toEqual([200, 401, 401, 401, 401]);
  });
}
