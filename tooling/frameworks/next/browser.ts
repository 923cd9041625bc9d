// Drives the example in Chromium, beside a Go service that reads the same cookie.
import { createSouth, generateKey, toHex } from "@tokenport/south";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../testing/browser.js";
import { folderWith, freePort, root, start, succeed } from "../../testing/processes.js";
import { startRedis } from "../../testing/redis.js";
import { nextEnv } from "./build.js";

const key = generateKey();
const sessions = createSouth({ keys: [key], ttl: "24h" });
const dueToken = (user) => createSouth({ keys: [key], now: () => Date.now() - 7_200_000 }).sign(user);
const WAYS = ["server action", "route handler"];
const ALICE = "alice@example.com";

/** `store` is "Redis", "memory", or left out for a build that cannot log out everywhere. */
export function inBrowser(cwd, store) {
  const running = [];
  const urls = { app: "", go: "" };
  let browser = null;
  let redis = null;

  beforeAll(async () => {
    const reader = `${folderWith()}/go-reader`;
    await succeed("go", ["build", "-o", reader, `${root}tooling/frameworks/next/go-reader/main.go`]);
    if (store === "Redis") redis = await startRedis({ appendonly: "yes" });
    const env = { ...nextEnv, SESSION_KEY: toHex(key), REDIS_URL: redis?.url };
    const go = start(reader, [], { env });
    running.push(go);
    urls.go = (await go.printed(/http:\S+(?=\n)/))[0].replace("127.0.0.1", "localhost");

    const port = await freePort();
    const args = ["node_modules/next/dist/bin/next", "start", "--hostname", "localhost", "--port", `${port}`];
    const next = start(process.execPath, args, { cwd, env: { ...env, GO_URL: urls.go } });
    running.push(next);
    await next.printed(/Ready/);
    urls.app = `http://localhost:${port}`;

    browser = await launchChromium();
  }, 600_000);

  afterAll(async () => {
    await browser?.close();
    await redis?.kill();
    await Promise.all(running.map((program) => program.stop("SIGKILL")));
  });

  async function visitor(cookie) {
    const context = await browser.newContext({ baseURL: urls.app });
    context.setDefaultTimeout(60_000);
    onTestFinished(() => context.close());
    const plant = (value) =>
      context.addCookies([
        { name: "session", value, domain: "localhost", path: "/", secure: true, httpOnly: true },
      ]);
    if (cookie) await plant(cookie);
    const page = await context.newPage();
    const read = async (url) => {
      const tab = await context.newPage();
      return (await tab.goto(url)).text();
    };
    const sees = (name) => page.getByRole("heading", { name, exact: true }).waitFor();
    return {
      page,
      plant,
      read,
      sees,
      // Cookies know no ports, so Go gets the app's.
      askGo: () => read(urls.go),
      session: async () => (await context.cookies()).find(({ name }) => name === "session"),
      press: (name) => page.getByRole("button", { name }).click(),
      async open(path) {
        await page.goto(path);
        // Until React has taken over, a form is posted as plain HTML, and not as a server action is.
        await page.waitForFunction(() =>
          Object.keys(document.querySelector("main")).some((name) => name.startsWith("__reactFiber")),
        );
      },
      async logIn(way, user) {
        await this.open("/account");
        await sees("Log in");
        const form = page.locator("form", { hasText: way });
        await form.getByLabel("User").fill(user);
        await form.getByLabel("Password").fill("demo");
        await form.getByRole("button").click();
        await sees(`Hello, ${user}`);
      },
    };
  }

  // The second name is one that a needless decoding destroys.
  describe.each([ALICE, "a%41%"])("%s", (user) => {
    test.each(WAYS)("logs in by %s, is known to Go by the next request, and logs out", async (way) => {
      const you = await visitor();
      await you.logIn(way, user);
      await you.open("/");
      const cookie = await you.session();
      expect(sessions.verify(cookie.value).payload).toBe(user);
      expect(cookie).toMatchObject({ httpOnly: true, secure: true, sameSite: "Lax" });
      expect(cookie.expires).toBeCloseTo(sessions.verify(cookie.value).expiresAt / 1000, -3);
      expect(await you.askGo()).toBe(`Go knows ${user}`);
      expect(JSON.parse(await you.read("/api/me"))).toEqual({ user });

      await you.open("/account");
      await you.press(`Log out by ${way}`);
      await you.sees("Log in");
      expect([await you.session(), await you.askGo(), await you.read("/api/me")]).toEqual([
        undefined,
        "Go knows no one",
        "Unauthorized",
      ]);
    });

    test.each(["/", "/account", "/api/me"])("is renewed at %s, in Go's spelling", async (path) => {
      const old = dueToken(user);
      const you = await visitor(old);
      const response = await you.page.goto(path);
      expect(response.headers()).toMatchObject({
        "cache-control": expect.stringContaining("no-store"),
        "cdn-cache-control": "no-store",
      });
      // A token with a "%" can only pass a route handler encoded.
      if (user !== ALICE && path === "/api/me") await you.open("/");
      expect(sessions.verify((await you.session()).value).issuedAt).toBeGreaterThan(
        sessions.verify(old).issuedAt,
      );
      expect(await you.askGo()).toBe(`Go knows ${user}`);
    });

    test("stays known to Go when an action sets another cookie while ours is being corrected", async () => {
      const token = sessions.sign(user);
      const you = await visitor(token);
      await you.open("/account");
      await you.plant(encodeURIComponent(token));
      await you.press("Go dark");
      await you.page.getByText("Theme: dark").waitFor();
      await you.sees(`Hello, ${user}`);
      expect([(await you.session()).value, await you.askGo()]).toEqual([token, `Go knows ${user}`]);
    });
  });

  describe.each([
    ["due for renewal", () => dueToken(ALICE)],
    ["percent-encoded", () => encodeURIComponent(sessions.sign(ALICE))],
  ])("with a cookie that is %s", (_state, make) => {
    test.each(WAYS)("a logout by %s stands", async (way) => {
      const you = await visitor(sessions.sign(ALICE));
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

  test("a route handler's login is readable by Go at once", async () => {
    const body = new URLSearchParams({ user: ALICE, password: "demo" });
    const response = await fetch(`${urls.app}/api/login`, { method: "POST", body, redirect: "manual" });
    const [Cookie] = response.headers.getSetCookie()[0].split(";");
    expect(await (await fetch(urls.go, { headers: { Cookie } })).text()).toBe(`Go knows ${ALICE}`);
  });

  test("a server action's login is not, unless the request reaches Go through Next.js", async () => {
    const you = await visitor();
    const posted = you.page.waitForResponse((response) => response.request().method() === "POST");
    await you.logIn("server action", ALICE);
    const [Cookie] = (await (await posted).headerValue("Set-Cookie")).split(";");
    const read = async (url) => (await fetch(url, { headers: { Cookie } })).text();
    expect([Cookie, await read(urls.go), await read(`${urls.app}/legacy/page`)]).toEqual([
      expect.stringContaining("%3A"),
      "Go knows no one",
      `Go knows ${ALICE}`,
    ]);
  });

  test.each([
    ["due for renewal", () => dueToken(ALICE)],
    ["percent-encoded", () => encodeURIComponent(sessions.sign(ALICE))],
  ])("a cookie that is %s is not replaced in a response that Go may let be cached", async (_state, make) => {
    const headers = { Cookie: `session=${make()}` };
    const response = await fetch(`${urls.app}/legacy/page?cache=public`, { headers });
    expect([
      await response.text(),
      response.headers.get("Cache-Control"),
      response.headers.getSetCookie(),
    ]).toEqual([`Go knows ${ALICE}`, "public", []]);
  });

  if (!store) return;
  test(`logs out everywhere, with the store in ${store}`, async () => {
    const [laptop, phone, other] = [await visitor(), await visitor(), await visitor(sessions.sign("dave"))];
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
    const you = await visitor(sessions.sign("erin"));
    redis.freeze();
    const response = await you.page.goto("/account").finally(redis.thaw);
    expect(response.status()).toBe(500);
    await you.open("/account");
    await you.sees("Hello, erin");
  });
}
