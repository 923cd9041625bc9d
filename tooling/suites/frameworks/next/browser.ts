// Drives the example in Chromium, beside a Go service that reads the same cookie.
import { createSecureCookie, toHex } from "@tokenport/securecookie";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "../../../support/browser.js";
import { folderWith, root, start, succeed } from "../../../support/processes.js";
import { startRedis } from "../../../support/redis.js";
import { startNext } from "./build.js";
import { visitorAt } from "./visitor.js";

const hashKey = crypto.getRandomValues(new Uint8Array(32));
const cookiesAt = (offset) =>
  createSecureCookie({ keys: [{ hashKey }], name: "session", ttl: "24h", now: () => Date.now() + offset });
const sessions = cookiesAt(0);
const sign = (user) => sessions.sign({ user });
const dueToken = (user) => cookiesAt(-7_200_000).sign({ user });

// Their cookies end in no "=", one and two. Only an "=" shows that a cookie was percent-encoded.
const names = Array.from({ length: 12 }, (_, i) => "a".repeat(i + 1));
const NAMES = [/[^=]$/, /[^=]=$/, /==$/].map((end) => names.find((name) => end.test(sign(name))));
const PADDED = NAMES[2];
const WAYS = ["server action", "route handler"];
const STATES = [
  ["due for renewal", () => dueToken(PADDED)],
  ["percent-encoded", () => encodeURIComponent(sign(PADDED))],
];

/** `store` is "Redis", "memory", or left out for a build that cannot log out everywhere. */
export function inBrowser(cwd, { store }) {
  const urls = { app: "", go: "" };
  let [browser, redis, go, next] = [];

  beforeAll(async () => {
    const reader = `${folderWith()}/go-reader`;
    await succeed("go", ["build", "-o", reader], { cwd: `${root}tooling/suites/frameworks/next/go-reader` });
    if (store === "Redis") redis = await startRedis({ appendonly: "yes" });
    const env = { SESSION_KEY: toHex(hashKey), REDIS_URL: redis?.url };
    go = start(reader, [], { env });
    urls.go = (await go.printed(/http:\S+(?=\n)/))[0].replace("127.0.0.1", "localhost");
    next = await startNext(cwd, "start", { ...env, GO_URL: urls.go });
    urls.app = next.url;
    browser = await launchChromium();
  }, 600_000);

  afterEach(() => expect(next.newErrors()).toEqual([]));

  afterAll(async () => {
    await browser?.close();
    await Promise.all([go, next].map((program) => program?.stop("SIGKILL")));
    await redis?.kill();
  });

  async function visitor(cookie) {
    const you = await visitorAt(browser, urls.app);
    if (cookie) await you.plant(cookie);
    return {
      ...you,
      // Cookies know no ports, so Go gets the app's.
      askGo: () => you.read(urls.go),
      async logIn(way, user) {
        await you.open("/account");
        await you.sees("Log in");
        const form = you.page.locator("form", { hasText: way });
        await form.getByLabel("User").fill(user);
        await form.getByLabel("Password").fill("demo");
        await form.getByRole("button").click();
        await you.sees(`Hello, ${user}`);
      },
      /** Runs a server action of extra/app/extra/page.js, and gives its response. */
      async act(name, user = "") {
        await you.page.getByLabel("User").fill(user);
        const posted = you.page.waitForResponse((response) => response.request().method() === "POST");
        await you.press(name);
        return posted;
      },
    };
  }

  describe.each(NAMES)("%s", (user) => {
    test.each(WAYS)("logs in, is renewed, makes a change and logs out by %s, and Go agrees", async (way) => {
      const you = await visitor();
      async function askGo() {
        // An action's cookie is encoded until the next request has passed the proxy.
        if (way === "server action") await you.open("/account");
        return you.askGo();
      }
      await you.logIn(way, user);
      expect(await askGo()).toBe(`Go knows ${user}`);
      const cookie = await you.session();
      expect(cookie).toMatchObject({ httpOnly: true, secure: true, sameSite: "Lax" });
      expect(cookie.expires).toBeCloseTo(sessions.verify(cookie.value).expiresAt / 1000, -3);

      const old = dueToken(user);
      await you.plant(old);
      await you.open("/account");
      expect((await you.session()).value).not.toBe(old);
      expect(await you.askGo()).toBe(`Go knows ${user}`);

      await you.press(`Go dark by ${way}`);
      await you.sees("Theme: dark");
      expect(await askGo()).toBe(`Go knows ${user}, dark`);

      await you.press(`Log out by ${way}`);
      await you.sees("Log in");
      expect([await you.session(), await you.askGo(), await you.read("/api/me")]).toEqual([
        undefined,
        "Go knows no one",
        "Unauthorized",
      ]);
    });

    test("is not cacheable when an action logs in and redirects to a static page", async () => {
      const you = await visitor();
      await you.open("/extra");
      const headers = await (await you.act("log in, then a static page", user)).allHeaders();
      expect(headers).toMatchObject({
        "set-cookie": expect.stringMatching(/^session=/),
        "cache-control": expect.stringContaining("no-store"),
      });
      await you.sees("Welcome");
    });
  });

  test.each(["/", "/account", "/api/me"])("a cookie is renewed at %s, and not cacheable", async (path) => {
    const old = dueToken(PADDED);
    const you = await visitor(old);
    expect((await you.page.goto(path)).headers()).toMatchObject({
      "cache-control": expect.stringContaining("no-store"),
      "cdn-cache-control": "no-store",
    });
    expect(sessions.verify((await you.session()).value).issuedAt).toBeGreaterThan(
      sessions.verify(old).issuedAt,
    );
    expect(await you.askGo()).toBe(`Go knows ${PADDED}`);
  });

  test("a link's prefetch renews nothing", async () => {
    const old = dueToken(PADDED);
    const you = await visitor();
    // The page itself is fetched with no cookie, and so cannot renew it.
    await you.page.route("/", async (route) => {
      const response = await route.fetch();
      await you.plant(old);
      await route.fulfill({ response });
    });
    const prefetch = you.page.waitForResponse(/account\?_rsc/);
    await you.open("/");
    expect(await (await prefetch).request().headerValue("Cookie")).toBe(`session=${old}`);
    await you.page.waitForLoadState("networkidle");
    expect((await you.session()).value).toBe(old);
  });

  test.each(["update twice", "save twice"])("an action can %s, and token() shows the sum", async (name) => {
    const you = await visitor(dueToken("before"));
    await you.open("/extra");
    await you.act(name, PADDED);
    await you.sees(JSON.stringify({ user: PADDED, theme: "dark" }));
    await you.open("/");
    expect(await you.askGo()).toBe(`Go knows ${PADDED}, dark`);
  });

  test("an action that logs out of two scopes is told to use a route handler", async () => {
    const you = await visitor(sign(PADDED));
    await you.open("/extra");
    await you.act("log out of two scopes");
    await you.page.getByText(/route handler/).waitFor();
    expect(await you.session()).toBeUndefined();
  });

  test("an action logs in a name that a needless decoding would destroy", async () => {
    const you = await visitor();
    await you.open("/extra");
    await you.act("log in to south", "a%41%");
    await you.sees("South knows a%41%");
    await you.open("/extra");
    await you.sees("South knows a%41%");
  });

  test("a cookie is corrected beside another that an action sets", async () => {
    const token = sign(PADDED);
    const you = await visitor();
    await you.open("/extra");
    await you.plant(encodeURIComponent(token));
    await you.act("set another cookie");
    await you.sees("set");
    await you.open("/");
    expect((await you.session()).value).toBe(token);
  });

  test("a visitor's encoded cookie is corrected too, so that Go can read it", async () => {
    const token = NAMES.map((theme) => sessions.sign({ theme })).find((one) => one.endsWith("="));
    const you = await visitor(encodeURIComponent(token));
    await you.open("/");
    expect((await you.session()).value).toBe(token);
  });

  test("the Pages Router logs in and reads the session through the Node entry", async () => {
    const you = await visitor();
    await you.page.goto("/pages-account");
    await you.sees("The Pages Router knows no one");
    await you.page.goto(`/api/pages-login?user=${PADDED}`);
    await you.sees(`The Pages Router knows ${PADDED}`);
    expect(await you.askGo()).toBe(`Go knows ${PADDED}`);
  });

  describe.each(STATES)("with a cookie that is %s", (_state, make) => {
    test.each(WAYS)("a logout by %s stands", async (way) => {
      const you = await visitor(sign(PADDED));
      await you.open("/account");
      await you.plant(make());
      await you.press(`Log out by ${way}`);
      await you.sees("Log in");
      expect(await you.session()).toBeUndefined();
    });

    test.each(WAYS)("another user's login by %s stands", async (way) => {
      const you = await visitor();
      await you.open("/login");
      await you.plant(make());
      const form = you.page.locator("form", { hasText: way });
      await form.getByLabel("User").fill("bob");
      await form.getByLabel("Password").fill("demo");
      await form.getByRole("button").click();
      await you.sees("Hello, bob");
      await you.open("/");
      expect(await you.askGo()).toBe("Go knows bob");
    });
  });

  test("Go reads an encoded cookie only if the request reaches it through the proxy", async () => {
    const headers = { Cookie: `session=${encodeURIComponent(sign(PADDED))}` };
    const read = async (url) => (await fetch(url, { headers })).text();
    expect([await read(urls.go), await read(`${urls.app}/legacy/page`)]).toEqual([
      "Go cannot read the cookie",
      `Go knows ${PADDED}`,
    ]);
  });

  test.each(STATES)(
    "a cookie that is %s is not replaced in a response that Go may let be cached",
    async (_state, make) => {
      const headers = { Cookie: `session=${make()}` };
      const response = await fetch(`${urls.app}/legacy/page?cache=public`, { headers });
      expect([
        await response.text(),
        response.headers.get("Cache-Control"),
        response.headers.getSetCookie(),
      ]).toEqual([`Go knows ${PADDED}`, "public", []]);
    },
  );

  if (!store) return;
  test(`logs out everywhere, with the store in ${store}`, async () => {
    const [laptop, phone, other] = [await visitor(), await visitor(), await visitor(sign("dave"))];
    await phone.logIn("route handler", "carol");
    await laptop.logIn("server action", "carol");
    const stolen = [(await phone.session()).value, dueToken("carol")];
    await laptop.open("/account");
    await laptop.press("Log out everywhere");
    await laptop.sees("Log in");

    await phone.open("/account");
    await phone.sees("Log in");
    for (const token of stolen) {
      const ask = (path) =>
        fetch(urls.app + path, { headers: { Cookie: `session=${token}` }, redirect: "manual" });
      // The public page is where the middleware would renew a token that it took for good.
      const answers = await Promise.all(["/", "/legacy/page", "/api/me"].map(ask));
      expect(answers.map(({ status }) => status)).toEqual([200, 303, 401]);
      expect(answers.flatMap(({ headers }) => headers.getSetCookie())).toEqual([]);
    }
    await laptop.logIn("server action", "carol");
    expect(JSON.parse(await other.read("/api/me"))).toEqual({ user: "dave" });
  });

  if (store !== "Redis") return;
  test("answers 500 while Redis is frozen, and logs nobody out", async () => {
    const you = await visitor(sign("erin"));
    redis.freeze();
    const response = await you.page.goto("/account").finally(redis.thaw);
    expect(response.status()).toBe(500);
    await you.open("/account");
    await you.sees("Hello, erin");
    expect(next.newErrors()).toContainEqual(expect.stringContaining("store"));
  });
}
