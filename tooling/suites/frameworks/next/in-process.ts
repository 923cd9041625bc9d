// Serves the built example in this process, so that a test can hand its routes any options.
import { createRequire } from "node:module";
import { createSecureCookie } from "@tokenport/securecookie";
import { generateKey, toHex } from "@tokenport/south";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { acted, fetchRoutes, serve } from "../../../../packages/http/test/apps.js";
import { CACHING, cachingOf, sessionOf, tokens } from "../../../../packages/http/test/suite/fixtures.js";
import { describeAdapter } from "../../../../packages/http/test/suite/index.js";

const USER = "a@b.example";
const from = { cookie: "s" };

export function inProcess(dir) {
  const key = generateKey();
  let next = null;
  beforeAll(async () => {
    Object.assign(process.env, {
      NODE_ENV: "production",
      NEXT_TELEMETRY_DISABLED: "1",
      SESSION_KEY: toHex(key),
    });
    next = createRequire(`${dir}/`)("next")({ dir, dev: false });
    await next.prepare();
    // Next.js logs each error that the suite makes a route throw.
    vi.spyOn(console, "error").mockImplementation(() => {});
  });
  afterAll(() => next?.close());

  /** `routes` is given the adapter and Next's own API, as the app's bundle has them. */
  function appWith(routes) {
    let made = null;
    globalThis.routesUnderTest = (bundled) => (made ??= routes(bundled));
    return (req, res) => next.getRequestHandler()(Object.assign(req, { url: `/suite${req.url}` }), res);
  }

  function suiteApp(options, scene) {
    return appWith(({ tokenAuth }) => {
      const auth = tokenAuth(options);
      const second = scene.other && tokenAuth(scene.other);
      const cacheable = (more) => new Response(null, { headers: { ...CACHING, ...more } });
      const login = () => auth.login(cacheable(), scene.user, scene.signOptions);
      const logout = () => auth.logout(cacheable({ "Set-Cookie": "theme=dark" }));
      async function acting() {
        let sent = cacheable();
        const put = async (writing) => {
          sent = await writing;
        };
        const methodsOf = (one) => ({
          login: (payload, signOptions) => put(one.login(sent, payload, signOptions)),
          update: (changes) => put(one.update(sent, changes)),
          logout: () => put(one.logout(sent)),
          token: () => one.token(),
          rawToken: () => one.rawToken(),
          session: () => one.session(),
          save: (session) => put(session.save(sent)),
        });
        const body = await acted(scene.act, methodsOf(auth), methodsOf(second));
        return new Response(body, sent);
      }
      return {
        ...fetchRoutes(auth, scene),
        "/act": auth(acting),
        "/act-unguarded": acting,
        "/login": login,
        "/relogin": auth(login),
        "/logout": auth(logout),
      };
    });
  }
  describeAdapter("route handlers", suiteApp, USER);

  const answer = async (route, headers) =>
    (await serve(appWith((bundled) => ({ "/it": route(bundled) }))))("/it", headers);
  const sessionsIn = ({ headers }) =>
    headers.getSetCookie().flatMap((cookie) => /^s=([^;]*)/.exec(cookie)?.[1] ?? []);
  const { token, oldToken, old, expired } = sessionOf(USER);
  const encoded = { Cookie: `s=${encodeURIComponent(token)}` };

  describe("beside cookies()", () => {
    const guarded =
      (act, options) =>
      ({ tokenAuth, cookies }) => {
        const auth = tokenAuth({ tokens, from, ...options });
        return auth(async () =>
          Response.json((await act(await cookies(), auth)) ?? null, { headers: CACHING }),
        );
      };

    test.each([
      ["cookies().delete", (jar) => void jar.delete("s")],
      ["logout()", (_jar, auth) => auth.logout()],
    ])("%s wins over a renewal", async (_name, act) => {
      const response = await answer(guarded(act), old);
      expect([sessionsIn(response), cachingOf(response)]).toEqual([[""], { "Cache-Control": "no-store" }]);
    });

    test("logout(response) still deletes the cookie when another is deleted beside it", async () => {
      const route =
        ({ tokenAuth, cookies }) =>
        async () => {
          (await cookies()).delete("theme");
          return tokenAuth({ tokens, from }).logout(new Response());
        };
      expect((await answer(route, old)).headers.getSetCookie()).toContainEqual(
        expect.stringMatching(/^s=;.*Expires=Thu, 01 Jan 1970/),
      );
    });

    test("cookies().delete wins over the middleware's renewal too", async () => {
      const due = createSecureCookie({
        keys: [{ hashKey: key }],
        name: "session",
        now: () => Date.now() - 7_200_000,
      }).sign({ user: USER });
      const route =
        ({ cookies }) =>
        async () =>
          Response.json(void (await cookies()).delete("session") ?? null);
      const sent = (await answer(route, { Cookie: `session=${due}` })).headers.getSetCookie();
      expect(sent).toEqual([expect.stringMatching(/^session=\w/), expect.stringMatching(/^session=;/)]);
    });

    test.each([USER, "a%41", "100%"])(
      "%s stays logged in when another cookie is set beside the renewal",
      async (user) => {
        const [sent] = sessionsIn(
          await answer(
            guarded((jar) => void jar.set("theme", "dark")),
            sessionOf(user).old,
          ),
        );
        const after = await answer(
          guarded((_jar, auth) => auth.rawToken()),
          { Cookie: `s=${sent}` },
        );
        expect(await after.json()).toBe(tokens.sign(user));
      },
    );

    test("a token that the app set through cookies() is admitted, and corrected", async () => {
      const setting =
        ({ cookies }) =>
        async () =>
          Response.json(void (await cookies()).set("s", token) ?? null);
      const [sent] = sessionsIn(await answer(setting));
      const after = await answer(
        guarded((_jar, auth) => auth.rawToken()),
        { Cookie: `s=${sent}` },
      );
      expect([sent, await after.json(), sessionsIn(after)]).toEqual([
        encodeURIComponent(token),
        token,
        [token],
      ]);
    });

    test("a token with no % of its own is not decoded twice", async () => {
      const Cookie = `s=${encodeURIComponent(encodeURIComponent(token))}`;
      expect(
        (
          await answer(
            guarded(() => {}),
            { Cookie },
          )
        ).status,
      ).toBe(401);
    });

    test("an encoded cookie is corrected even with renew off, and only its true spelling is shown", async () => {
      const isRevoked = vi.fn(() => false);
      const route = guarded((_jar, auth) => auth.rawToken(), { renew: false, isRevoked });
      const response = await answer(route, { Cookie: `s=${encodeURIComponent(oldToken)}` });
      expect([await response.json(), sessionsIn(response)]).toEqual([oldToken, [oldToken]]);
      expect(new Set(isRevoked.mock.calls.map(([, raw]) => raw))).toEqual(new Set([oldToken]));
    });

    test("a revoked token does not get in by its other spelling", async () => {
      const route = guarded(() => {}, { isRevoked: (_verified, raw) => raw === token });
      expect((await answer(route, encoded)).status).toBe(401);
    });

    test("token() follows a login and a logout of the same request, and looks past a stale cookie", async () => {
      const route = guarded(async (_jar, auth) => {
        const seen = [(await auth.token()).payload];
        await auth.login("b%41");
        seen.push((await auth.token()).payload);
        await auth.logout();
        return [...seen, (await auth.authenticate()).ok];
      });
      expect(await (await answer(route, { Cookie: `s=${token}; s=${expired}` })).json()).toEqual([
        USER,
        "b%41",
        false,
      ]);
    });
  });

  test("a route handler logs out of two scopes", async () => {
    const route = ({ tokenAuth }) => {
      const [here, there] = ["/", "/old"].map((path) => tokenAuth({ tokens, from, cookie: { path } }));
      return async () => there.logout(await here.logout(new Response()));
    };
    expect((await answer(route, old)).headers.getSetCookie()).toEqual([
      expect.stringMatching(/^s=; Path=\/;/),
      expect.stringMatching(/^s=; Path=\/old;/),
    ]);
  });

  test("two updates in a route handler add up to one cookie, and token() shows the result", async () => {
    const objects = createSecureCookie({ keys: [{ hashKey: key }], name: "s" });
    const route = ({ tokenAuth }) => {
      const auth = tokenAuth({ tokens: objects, from });
      return auth(async (request) => {
        const { headers } = await auth.update(await auth.update(new Response(), { a: "1" }), { b: "2" });
        return Response.json([(await auth.token()).payload, (await auth.token(request)).payload], {
          headers,
        });
      });
    };
    const response = await answer(route, { Cookie: `s=${objects.sign({ user: USER })}` });
    const changed = { user: USER, a: "1", b: "2" };
    expect(await response.json()).toEqual([changed, changed]);
    expect(sessionsIn(response).map((sent) => objects.verify(sent).payload)).toEqual([changed]);
  });

  test.each([
    { "Sec-Purpose": "prefetch;prerender" },
    { Purpose: "prefetch" },
    // On 15.5 and 16.0, a route handler renews in spite of the router's headers, as the manual says.
    ...(/^(15\.5|16\.0)\./.test(createRequire(`${dir}/`)("next/package.json").version)
      ? []
      : [{ "Next-Router-Prefetch": "1", "Next-Url": "/" }]),
  ])("a route handler renews nothing for %j", async (prefetch) => {
    const route = ({ tokenAuth }) => tokenAuth({ tokens, from })(() => new Response());
    const response = await answer(route, { ...old, ...prefetch });
    expect([response.status, sessionsIn(response)]).toEqual([200, []]);
  });

  describe("middleware", () => {
    /** Calls the middleware with Next's classes, and gives its response as Next.js would get it. */
    async function decide(setUp, init) {
      let decided = null;
      await answer((bundled) => async () => {
        const { options, middleware } = setUp(bundled);
        const run = bundled.tokenAuth({ tokens, from, ...options }).middleware(middleware);
        decided = await run(new Request("http://localhost/", init));
        return new Response();
      });
      return decided;
    }

    test.each([
      [
        "onReject says to go on",
        ({ NextResponse }) => ({ options: { onReject: () => NextResponse.next() } }),
      ],
      [
        "onReject rewrites",
        ({ NextResponse }) => ({ options: { onReject: (_failure, { url }) => NextResponse.rewrite(url) } }),
      ],
      ["isPublic is async", () => ({ middleware: { isPublic: async () => false } })],
      ["nothing is said", () => ({})],
    ])("rejects a request with no token when %s", async (_what, setUp) => {
      const response = await decide(setUp);
      expect([response.status, response.headers.has("x-middleware-next")]).toEqual([401, false]);
    });

    test("keeps Go's spelling beside a cookie of the app's own middleware", async () => {
      const setUp = ({ NextResponse }) => ({
        middleware: {
          respond(request) {
            const response = NextResponse.next({ request });
            response.cookies.set("theme", "dark");
            return response;
          },
        },
      });
      const response = await decide(setUp, { headers: { Cookie: `a=1; ${encoded.Cookie}` } });
      expect([sessionsIn(response), response.headers.get("x-middleware-request-cookie")]).toEqual([
        [token],
        `a=1; s=${token}`,
      ]);
    });

    test("renews on a rewrite within the app, but not on one to another server", async () => {
      const rewriting =
        (url) =>
        ({ NextResponse }) => ({ middleware: { respond: () => NextResponse.rewrite(url) } });
      const sent = async (url) => sessionsIn(await decide(rewriting(url), { headers: old }));
      expect([await sent("http://localhost/other"), await sent("http://localhost:8080/")]).toEqual([
        [token],
        [],
      ]);
    });

    test("renews for a GET, but not for a POST", async () => {
      const sent = async (method) => sessionsIn(await decide(() => ({}), { method, headers: old }));
      expect([await sent("GET"), await sent("POST")]).toEqual([[token], []]);
    });
  });

  test("a set-up that failed is tried again, and one that worked is kept", async () => {
    const options = vi.fn(async () => ({ tokens, from })).mockRejectedValueOnce(new Error("no key yet"));
    const get = await serve(
      appWith(({ tokenAuth }) => ({ "/it": tokenAuth(options)(() => new Response()) })),
    );
    const statuses = [];
    for (let i = 0; i < 3; i++) statuses.push((await get("/it", old)).status);
    expect([statuses, options.mock.calls.length]).toEqual([[500, 200, 200], 2]);
  });
}
