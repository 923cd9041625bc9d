// The pages of SvelteKit, Nuxt, React Router and Astro, each built as a new project and served for production.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { titledFiles } from "../../support/docs.js";
import { freePort, start, succeed } from "../../support/processes.js";
import { isReleaseCheck } from "../../support/versions.js";
import { appEnv, installApp } from "./apps/build.js";
import { browserAt, dueCookie, expectGoToRead, FAREWELL, freshCookie, keyEnv } from "./gorilla-login.js";

const BUILD_TIME = 900_000;
// Their cookies end in no "=", in one and in two, and only a "=" shows percent-encoding.
const NAMES = ["al", "alice", "alistair"];

const SESSION = { user: "alice", csrf: "only Go reads this" };
const DARK = { dark: "" };
const LOGOUT = { logout: "" };

// `form` is where the page's form posts. `script` is how the framework's own code in the browser posts and loads.
const SVELTEKIT = {
  name: "sveltekit",
  shared: "src/lib/server",
  server: ["build"],
  form: "/",
  script: { form: "/", headers: { Accept: "application/json" }, data: "/__data.json" },
};
const APPS = [
  SVELTEKIT,
  ...(isReleaseCheck ? [{ ...SVELTEKIT, name: "sveltekit-2" }] : []),
  {
    name: "nuxt",
    shared: "server/utils",
    server: [".output/server/index.mjs"],
    form: "/api/session",
    script: { form: "/api/session", data: "/api/session" },
  },
  {
    name: "react-router",
    shared: "app/.server",
    server: ["node_modules/.bin/react-router-serve", "build/server/index.js"],
    form: "/?index",
    script: { form: "/_.data?index", data: "/_.data" },
  },
  {
    name: "astro",
    shared: "src",
    server: ["dist/server/entry.mjs"],
    form: "/",
    script: { form: "/", data: "/" },
  },
];

const inCookie = titledFiles("docs/frameworks/README.md")["sessions.ts"];
// The change that the manual advises, with a renewal that is always due.
const inStore = inCookie
  .replace("{ createSecureCookie,", "{ createGorillaSessions, memorySessionStore,")
  .replace("@tokenport/securecookie", "@tokenport/sessions")
  .replace("createSecureCookie({", "createGorillaSessions({ store: memorySessionStore(),")
  .replace('"1h"', '"1ms"');

const env = await appEnv();
const gate = createServer().listen(0, "127.0.0.1");
await once(gate, "listening");
afterAll(() => gate.close().closeAllConnections());

/** Loads /slow, and lets it answer only when `meanwhile` is done. */
async function slowly(browser, meanwhile = async () => {}) {
  const arrival = once(gate, "request");
  const slow = browser.visit("/slow");
  const [, held] = await arrival;
  await meanwhile().finally(() => held.end());
  return slow;
}

/** The user, theme and flashes that the page shows, as in "alice, dark" or "Visitor, Goodbye". */
async function shown(browser, path = "/") {
  const { status, text } = await browser.visit(path);
  expect(status).toBe(200);
  const [, attributes, user] = /<p\b([^>]*)>([^<]*)<\/p>/.exec(text);
  expect(/<input [^>]*name="user"/.test(text)).toBe(user === "Visitor");
  const flashes = text.match(/(?<=<output>)[^<]*/g) ?? [];
  return [user, ...(attributes.includes("dark") ? ["dark"] : []), ...flashes].join(", ");
}

describe.each(APPS)("$name", ({ name, shared, server, form, script }) => {
  let [cwd, origin] = ["", ""];
  const post = (browser, fields, path = form, headers = {}) =>
    browser.visit(path, { method: "POST", body: new URLSearchParams(fields), headers });

  async function cookieAfterDue(fields, path, headers = {}) {
    const browser = browserAt(origin, dueCookie(SESSION));
    await post(browser, fields, path, headers);
    return browser.cookie;
  }

  /** Gives the function that stops the server. */
  async function buildAndServe(sessions) {
    writeFileSync(`${cwd}/${shared}/sessions.ts`, sessions);
    await succeed("npm", ["run", "build"], { cwd, env });
    const PORT = `${await freePort()}`;
    origin = `http://localhost:${PORT}`;
    const GATE = `http://127.0.0.1:${gate.address().port}`;
    const running = start("node", server, {
      cwd,
      env: { ...env, ...keyEnv, HOST: "localhost", PORT, ORIGIN: origin, GATE },
    });
    await running.printed(new RegExp(`:${PORT}`));
    await vi.waitFor(() => fetch(origin), 60_000);
    return async () => expect((await running.stop("SIGKILL")).stderr).not.toMatch(/TypeError|TokenError/);
  }

  beforeAll(async () => {
    cwd = await installApp(name, env);
  }, BUILD_TIME);

  describe("with the session in the cookie", () => {
    beforeAll(() => buildAndServe(inCookie), BUILD_TIME);

    test("type-checks", { timeout: BUILD_TIME }, () => succeed("npm", ["run", "check"], { cwd, env }));

    test("serves a page that was rendered with no key", async () => {
      const response = await fetch(`${origin}/prerendered`);
      expect(await response.text()).toContain("Prerendered");
    });

    test("keeps a visitor's theme through the login and says farewell once, in cookies that Go reads", async () => {
      const paddings = [];
      for (const user of NAMES) {
        const browser = browserAt(origin);
        expect([await shown(browser), browser.cookie]).toEqual(["Visitor", undefined]);

        await post(browser, DARK);
        await expectGoToRead(browser.cookie, { theme: "dark" });
        expect(await shown(browser)).toBe("Visitor, dark");

        const login = await post(browser, { user });
        expect([login.status, login.headers.get("Location")]).toEqual([303, "/"]);
        expect(login.sent).toContain("; Max-Age=2592000");
        await expectGoToRead(browser.cookie, { user, theme: "dark" });
        paddings.push(/=*$/.exec(browser.cookie)[0]);
        expect(await shown(browser)).toBe(`${user}, dark`);

        await post(browser, LOGOUT);
        await expectGoToRead(browser.cookie, FAREWELL);
        expect([await shown(browser), await shown(browser)]).toEqual(["Visitor, Goodbye", "Visitor"]);
      }
      expect(paddings.sort()).toEqual(["", "=", "=="]);
    });

    test("a due renewal does not bring back a flash that was shown", async () => {
      const browser = browserAt(origin, dueCookie({ user: "alice", _flash: ["Saved"] }));
      expect([await shown(browser), await shown(browser)]).toEqual(["alice, Saved", "alice"]);
    });

    test("the short forms win over a due renewal, in cookies that Go reads", async () => {
      const paddings = [];
      for (const user of NAMES) {
        const cookie = await cookieAfterDue({ user }, "/short");
        await expectGoToRead(cookie, { user });
        paddings.push(/=*$/.exec(cookie)[0]);
      }
      expect(paddings.sort()).toEqual(["", "=", "=="]);
      await expectGoToRead(await cookieAfterDue(DARK, "/short"), { ...SESSION, theme: "dark" });
      expect(await cookieAfterDue(LOGOUT, "/short")).toBeUndefined();
    });

    test.each(NAMES)("renews the cookie of %s once, with Go's own fields", async (user) => {
      const session = { ...SESSION, user };
      for (const path of ["/", script.data]) {
        const browser = browserAt(origin, dueCookie(session));
        const { sent, text } = await browser.visit(path);
        expect([sent, text]).toEqual([expect.any(String), expect.stringContaining(user)]);
        expect(text).not.toContain(session.csrf);
        await expectGoToRead(browser.cookie, session);
        expect((await browser.visit(path)).sent).toBeUndefined();
      }
    });

    test.each([
      ["a form", form, {}],
      ["a script", script.form, script.headers],
    ])("a due renewal undoes no login, change or logout by %s", async (_, path, headers) => {
      const cookieAfter = (fields) => cookieAfterDue(fields, path, headers);
      await expectGoToRead(await cookieAfter({ user: "bob" }), { ...SESSION, user: "bob" });
      await expectGoToRead(await cookieAfter(DARK), { ...SESSION, theme: "dark" });
      await expectGoToRead(await cookieAfter(LOGOUT), FAREWELL);
    });

    test("takes no forger for a user, nor a visitor to whom Go gave a session", async () => {
      for (const cookie of ["junk", freshCookie({ csrf: "anonymous" }), freshCookie({ user: "" })]) {
        const browser = browserAt(origin, cookie);
        expect([await shown(browser), browser.cookie]).toEqual(["Visitor", cookie]);
      }
    });

    if (name === "astro")
      describe.each([
        ['next("/")', "/moved?by=middleware", 1],
        ['Astro.rewrite("/")', "/moved", 2],
      ])("after %s", (_, path, cookiesSent) => {
        test("the page knows the user, shows a flash once, and the cookie is renewed", async () => {
          const flashed = browserAt(origin, freshCookie({ ...SESSION, _flash: ["Saved"] }));
          expect([await shown(flashed, path), await shown(flashed, path)]).toEqual(["alice, Saved", "alice"]);
          const due = browserAt(origin, dueCookie(SESSION));
          expect((await due.visit(path)).sent).toBeDefined();
          await expectGoToRead(due.cookie, SESSION);
        });

        test("a due renewal undoes no change or logout", async () => {
          // `Astro.rewrite` runs the middleware twice. The first run's renewal is sent too, and a browser keeps the last.
          async function lastCookie(fields) {
            const { headers } = await fetch(origin + path, {
              method: "POST",
              body: new URLSearchParams(fields),
              headers: { Origin: origin, Cookie: `session=${dueCookie(SESSION)}` },
              redirect: "manual",
            });
            expect(headers.getSetCookie()).toHaveLength(cookiesSent);
            return /^session=([^;]*)/.exec(headers.getSetCookie().at(-1))[1];
          }
          await expectGoToRead(await lastCookie(DARK), { ...SESSION, theme: "dark" });
          await expectGoToRead(await lastCookie(LOGOUT), FAREWELL);
        });
      });

    if (name === "nuxt")
      test.each(NAMES)("h3's setCookie logs %s in for Go, when it is given as the jar", async (user) => {
        const browser = browserAt(origin, dueCookie({ user: "bob" }));
        await browser.visit(`/jar?user=${user}`);
        await expectGoToRead(browser.cookie, { user });
      });

    test("refuses another site's form", async () => {
      const { status, sent } = await post(browserAt(origin), { user: "eve" }, form, {
        Origin: "https://other.example",
      });
      expect([status, sent]).toEqual([expect.toBeOneOf([400, 403]), undefined]);
    });

    test("keeps a page's own cookie, and its caching unless the session goes with it", async () => {
      const renewed = await slowly(browserAt(origin, dueCookie({ user: "alice" })));
      expect([renewed.sent, renewed.headers.getSetCookie()]).toEqual([
        expect.any(String),
        expect.arrayContaining([expect.stringMatching(/^other=1/)]),
      ]);
      const { headers } = await slowly(browserAt(origin, freshCookie({ user: "alice" })));
      expect(headers.get("Cache-Control")).toBe("public, max-age=60");
    });

    test("a slow request undoes another tab's logout only if it renews, as the manual warns", async () => {
      for (const [sign, expected] of [
        [freshCookie, "Visitor, Goodbye"],
        [dueCookie, "alice"],
      ]) {
        const browser = browserAt(origin, sign({ user: "alice" }));
        await slowly(browser, () => post(browser, LOGOUT));
        expect(await shown(browser)).toBe(expected);
      }
    });
  });

  describe("with the session in a store", () => {
    beforeAll(() => buildAndServe(inStore), BUILD_TIME);

    async function dueBrowser() {
      const browser = browserAt(origin);
      await post(browser, { user: "alice" });
      await setTimeout(5);
      return browser;
    }

    test("a login keeps a visitor's theme under a new id, and the farewell is shown once", async () => {
      const browser = browserAt(origin);
      await post(browser, DARK);
      const planted = browserAt(origin, browser.cookie);
      await post(browser, { user: "alice" });
      expect([await shown(browser), await shown(planted)]).toEqual(["alice, dark", "Visitor"]);
      await post(browser, LOGOUT);
      expect([await shown(browser), await shown(browser)]).toEqual(["Visitor, Goodbye", "Visitor"]);
    });

    test("an error page keeps the user logged in, and no cache may keep a cookie that it renews", async () => {
      const browser = await dueBrowser();
      await browser.visit("/absent");
      const refused = await post(browser, LOGOUT, form, { Origin: "https://other.example" });
      expect(refused.status).toBeOneOf([400, 403]);
      expect(await shown(browser)).toBe("alice");
    });

    test("a slow renewal keeps another tab's change", async () => {
      const browser = await dueBrowser();
      expect((await slowly(browser, () => post(browser, DARK))).sent).toBeDefined();
      expect(await shown(browser)).toBe("alice, dark");
    });

    test("a slow renewal keeps another tab's logout, which ends a copy of the cookie too", async () => {
      const browser = await dueBrowser();
      const copy = browserAt(origin, browser.cookie);
      expect((await slowly(browser, () => post(browser, LOGOUT))).sent).toBeUndefined();
      expect([await shown(browser), await shown(copy)]).toEqual(["Visitor, Goodbye", "Visitor"]);
    });
  });
});
