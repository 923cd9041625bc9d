// Which cookie is sent, and which headers go with it.
import { createSignature } from "@tokenport/signature";
import { expect, test, vi } from "vitest";
import { ATTRIBUTES, CACHING, cachingOf, key, revocable, sessionOf, south, tokens } from "./fixtures.js";

export function cookies(start, user) {
  const { token, oldToken, old } = sessionOf(user);
  const current = { Cookie: `s=${token}` };

  test("renewal keeps other cookies, and the response is not cacheable", async () => {
    const { headers } = await (await start())("/cacheable", old);
    expect(headers.getSetCookie()).toEqual(["theme=dark", `s=${token}; ${ATTRIBUTES}`]);
    expect([headers.get("Cache-Control"), headers.get("CDN-Cache-Control")]).toEqual(["no-store", null]);
  });

  test("renews on a redirect", async () => {
    const response = await (await start())("/redirect", old);
    expect([response.status, response.headers.getSetCookie()]).toEqual([302, [`s=${token}; ${ATTRIBUTES}`]]);
  });

  test("logs in with an unencoded cookie", async () => {
    const { headers } = await (await start())("/login");
    expect([headers.getSetCookie(), headers.get("Cache-Control")]).toEqual([
      [`s=${token}; ${ATTRIBUTES}`],
      "no-store",
    ]);
  });

  test("logging out wins over a renewal, at the same path and domain, and keeps other cookies", async () => {
    const get = await start({
      cookie: { path: "/app", domain: "a.example", sameSite: "Strict", httpOnly: false },
    });
    expect((await get("/logout", old)).headers.getSetCookie()).toEqual([
      "theme=dark",
      // Next.js needs the date too.
      expect.stringMatching(
        /^s=; Path=\/app; Domain=a.example; Max-Age=0; Secure; SameSite=Strict(; Expires=.*1970.*)?$/,
      ),
    ]);
  });

  test("renews on a fetched response, whose headers cannot be changed", async () => {
    const response = await (await start())("/fetched", old);
    expect([await response.text(), response.headers.getSetCookie()]).toEqual([
      "hello",
      [`s=${token}; ${ATTRIBUTES}`],
    ]);
  });

  test.each([
    ["a renewal", "/cacheable", old],
    ["a login", "/login", {}],
    ["a login on a guarded route", "/relogin", old],
    ["a logout", "/logout", old],
    ["a session cookie that the handler wrote", "/own", old],
  ])("%s is never cacheable, whatever the handler says", async (_what, path, headers) => {
    const response = await (await start())(path, headers);
    expect(cachingOf(response)).toEqual({ "Cache-Control": "no-store" });
    expect(response.headers.getSetCookie().filter((cookie) => cookie.startsWith("s="))).toHaveLength(1);
  });

  test("a response that carries no session is left as it is", async () => {
    expect(cachingOf(await (await start())("/cacheable", current))).toEqual(CACHING);
  });

  test("a login whose ttl is undefined gets the set-up's", async () => {
    const signer = createSignature({ keys: [key], now: () => 0 });
    const get = await start(
      { tokens: signer, signOptions: { ttl: "1h" } },
      { signOptions: { ttl: undefined } },
    );
    const [cookie] = (await get("/login")).headers.getSetCookie();
    expect(cookie).toBe(`s=${signer.sign(user, { ttl: "1h" })}; ${ATTRIBUTES}`);
  });

  const REVOKERS = {
    isRevoked: (isEnded) => ({ isRevoked: (_verified, raw) => isEnded(raw) }),
    "an async isRevoked": (isEnded) => ({ isRevoked: async (_verified, raw) => isEnded(raw) }),
    tryVerify: (isEnded) => ({ tokens: revocable(tokens, isEnded) }),
    revocationFor: (isEnded) => ({ tokens: revocable(south([key]), isEnded), accept: [tokens] }),
  };

  test.each(Object.entries(REVOKERS))(
    "a logout during a slow request, seen by %s, stops its renewal",
    async (_name, revoker) => {
      const ended = new Set();
      const during = vi.fn();
      const get = await start(
        revoker((raw) => ended.has(raw)),
        { during },
      );
      const outcome = async () => {
        const response = await get("/slow", old);
        return [response.status, await response.text(), response.headers.getSetCookie()];
      };
      expect(await outcome()).toEqual([200, "done", [`s=${token}; ${ATTRIBUTES}`]]);
      during.mockImplementation(async () => ended.add(oldToken));
      expect(await outcome()).toEqual([200, "done", []]);
      expect(await outcome()).toEqual([401, "Unauthorized", []]);
    },
  );

  test("the new token is made before the handler runs, and the old one is checked again after", async () => {
    const events = [];
    const noting = (event, value) => events.push(event) && value;
    const options = {
      tokens: { ...tokens, sign: (id) => noting("sign", tokens.sign(id)) },
      isRevoked: () => noting("check", false),
    };
    await (await start(options, { during: () => noting("handler") }))("/slow", old);
    expect(events).toEqual(["check", "sign", "handler", "check"]);
  });

  test("if the store fails once the handler has run, its answer goes out with no cookie", async () => {
    const [onError, isRevoked] = [vi.fn(), vi.fn(async () => false)];
    const during = () => isRevoked.mockRejectedValue(new Error("down"));
    const response = await (await start({ isRevoked, onError }, { during }))("/slow", old);
    expect([await response.text(), response.headers.getSetCookie()]).toEqual(["done", []]);
    expect(onError.mock.lastCall[0]).toMatchObject({
      code: "not-renewed",
      message: expect.stringContaining("down"),
    });
  });
}
