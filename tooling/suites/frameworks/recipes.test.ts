// The manual's examples that are marked with a file name: type-checked, compiled, and served on loopback.
import { once } from "node:events";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { io as connect } from "socket.io-client";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { titledFiles } from "../../support/docs.js";
import { freePort, root, start, succeed } from "../../support/processes.js";
import { browserAt, dueCookie, expectGoToRead, FAREWELL, freshCookie, keyEnv } from "./gorilla-login.js";

const APPS = ["express", "fastify", "hono", "koa", "nest", "node", "fetch"];
const ORIGIN = "https://app.example.com";
const folder = `${root}tooling/suites/frameworks/dist`;

// The pages do not use the short forms. The adapters' shared suite tries them in every framework here but these two.
const SHORT_FORM = `const shortForm = (name: string, res: import("node:http").ServerResponse) =>
  name === "login" ? auth.login(res, { user: "alice" })
  : name === "update" ? auth.update(res, { theme: "dark" })
  : auth.logout(res);`;
const WITH_SHORT_FORMS = {
  "koa.ts": (code) =>
    code.replace(
      "app.use(async (ctx) =>",
      `app.use(async (ctx, next) => {
        if (!ctx.path.startsWith("/short/")) return next();
        await shortForm(ctx.path.slice("/short/".length), ctx.res);
        ctx.body = "";
      });
      $&`,
    ),
  "nest.ts": (code) =>
    code.replace(
      "class AppController {",
      `$&
      @Post("short/:name")
      short(@Req() req: { params: { name: string } }, @Res({ passthrough: true }) res: ServerResponse) {
        return shortForm(req.params.name, res);
      }`,
    ),
};

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const page of ["README", ...APPS])
  for (const [name, code] of Object.entries(titledFiles(`docs/frameworks/${page}.md`))) {
    writeFileSync(`${folder}/${name}`, code);
    if (name in WITH_SHORT_FORMS)
      writeFileSync(`${folder}/short-${name}`, WITH_SHORT_FORMS[name](code) + SHORT_FORM);
  }
const compilerOptions = { noEmit: false, rootDir: "..", outDir: "out", experimentalDecorators: true };
const config = {
  extends: "../../../tsconfig.json",
  compilerOptions,
  include: ["*.ts", "../types/*.ts"],
  exclude: [],
};
writeFileSync(`${folder}/tsconfig.json`, JSON.stringify(config));
await succeed(process.execPath, [`${root}node_modules/typescript/bin/tsc`, "-p", folder]);

// Serves a default export, as Bun, Deno and Workers do. It runs in packages/http, which has this server.
const LAUNCHER = `import { serve } from "@hono/node-server";
  const { default: app } = await import(process.argv[1]);
  if (app) serve({ fetch: app.fetch, port: process.env.PORT, hostname: "localhost", overrideGlobalObjects: false });`;

async function serve(name) {
  const PORT = `${await freePort()}`;
  const args = ["--input-type=module", "-e", LAUNCHER, `${folder}/out/dist/${name}.js`];
  const app = start(process.execPath, args, {
    cwd: `${root}packages/http`,
    env: { ...process.env, ...keyEnv, PORT },
  });
  onTestFinished(() => app.stop());
  const url = `http://localhost:${PORT}`;
  await vi.waitFor(() => fetch(url).catch(() => expect.fail(`no answer yet: ${app.output()}`)), 60_000);
  return url;
}

const current = { Cookie: `session=${freshCookie({ user: "alice" })}` };
const due = { Cookie: `session=${dueCookie({ user: "alice" })}` };
const POST = { method: "POST" };

const SESSION = { user: "bob", csrf: "only Go reads this" };

async function cookieAfterDue(url, path, init?) {
  const browser = browserAt(url, dueCookie(SESSION));
  expect((await browser.visit(path, init)).sent).toBeDefined();
  return browser.cookie;
}

describe.each(APPS)("%s", (name) => {
  test("keeps a visitor's theme through the login, says farewell once, and refuses all but a user", async () => {
    const url = await serve(name);
    const browser = browserAt(url);
    await browser.visit("/dark", POST);
    await expectGoToRead(browser.cookie, { theme: "dark" });
    await browser.visit("/login", POST);
    await expectGoToRead(browser.cookie, { user: "alice", theme: "dark" });
    const { text, sent } = await browser.visit("/me");
    expect([JSON.parse(text), sent]).toEqual([{ user: "alice", theme: "dark" }, undefined]);

    await browser.visit("/logout", POST);
    const farewell = browser.cookie;
    await expectGoToRead(farewell, FAREWELL);
    expect((await browser.visit("/flashes")).text).toBe('["Goodbye"]');
    expect(await browser.visit("/flashes")).toMatchObject({ text: "[]", sent: undefined });

    for (const cookie of [undefined, "junk", farewell, freshCookie({ csrf: "anonymous" })])
      expect(await browserAt(url, cookie).visit("/me")).toMatchObject({ status: 401, sent: undefined });
  });

  test("renews with Go's own fields, and never over a login, change or logout", async () => {
    const url = await serve(name);
    await expectGoToRead(await cookieAfterDue(url, "/me"), SESSION);
    await expectGoToRead(await cookieAfterDue(url, "/login", POST), { ...SESSION, user: "alice" });
    await expectGoToRead(await cookieAfterDue(url, "/dark", POST), { ...SESSION, theme: "dark" });
    await expectGoToRead(await cookieAfterDue(url, "/logout", POST), FAREWELL);
  });
});

test.each(["koa", "nest"])("the short forms win over a renewal in %s", async (name) => {
  const url = await serve(`short-${name}`);
  await expectGoToRead(await cookieAfterDue(url, "/short/login", POST), { user: "alice" });
  await expectGoToRead(await cookieAfterDue(url, "/short/update", POST), { ...SESSION, theme: "dark" });
  expect(await cookieAfterDue(url, "/short/logout", POST)).toBeUndefined();
});

test("cors answers a preflight before the guard, and lets the page read a 401", async () => {
  const url = `${await serve("express")}/me`;
  const preflight = await fetch(url, {
    method: "OPTIONS",
    headers: { Origin: ORIGIN, "Access-Control-Request-Method": "PUT" },
  });
  const refused = await fetch(url, { method: "PUT", headers: { Origin: ORIGIN } });
  expect(
    [preflight, refused].map(({ status, headers }) => [status, headers.get("Access-Control-Allow-Origin")]),
  ).toEqual([
    [204, ORIGIN],
    [401, ORIGIN],
  ]);
});

test("ws greets a user, and refuses a stranger and another origin", async () => {
  const url = await serve("ws");
  function greeting(headers, origin = ORIGIN) {
    const socket = new WebSocket(url, { headers, origin });
    return once(socket, "message")
      .then(
        ([data]) => `${data}`,
        ({ message }) => message,
      )
      .finally(() => socket.terminate());
  }
  expect(await greeting(due)).toBe("alice");
  expect(await greeting({})).toContain("401");
  expect(await greeting(current, "https://other.example")).toContain("403");
});

describe.each(["polling", "websocket"])("socket.io by %s", (transport) => {
  test("greets a user, and refuses a stranger and another origin", async () => {
    const url = await serve("socket-io");
    function greeting(extraHeaders) {
      const socket = connect(url, {
        transports: [transport],
        extraHeaders,
        reconnection: false,
        forceNew: true,
      });
      return new Promise((resolve) =>
        socket.on("message", resolve).on("connect_error", () => resolve("refused")),
      ).finally(() => socket.close());
    }
    expect([await greeting(current), await greeting(due)]).toEqual(["alice", "alice"]);
    expect([await greeting({}), await greeting({ ...current, Origin: "https://other.example" })]).toEqual([
      "refused",
      "refused",
    ]);
  });
});
