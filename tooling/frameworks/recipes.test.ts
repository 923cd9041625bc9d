// The manual's examples that are marked with a file name: type-checked, compiled, and served on loopback.
import { once } from "node:events";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { io as connect } from "socket.io-client";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { titledFiles } from "../testing/docs.js";
import { freePort, root, start, succeed } from "../testing/processes.js";
import { browserAt, dueCookie, expectGoToRead, freshCookie, keyEnv } from "./gorilla-login.js";

const APPS = ["express", "fastify", "hono", "koa", "nest", "node", "fetch"];
const ORIGIN = "https://app.example.com";
const folder = `${root}tooling/frameworks/dist`;

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const page of ["README", ...APPS])
  for (const [name, code] of Object.entries(titledFiles(`docs/frameworks/${page}.md`)))
    writeFileSync(`${folder}/${name}`, code);
const compilerOptions = { noEmit: false, rootDir: "..", outDir: "out", experimentalDecorators: true };
const config = {
  extends: "../../tsconfig.json",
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

describe.each(APPS)("%s", (name) => {
  test("logs in, changes and logs out, and refuses all but a user", async () => {
    const url = await serve(name);
    const browser = browserAt(url);
    await browser.visit("/login", POST);
    await expectGoToRead(browser.cookie, { user: "alice" });
    await browser.visit("/dark", POST);
    await expectGoToRead(browser.cookie, { user: "alice", theme: "dark" });
    const { text, sent } = await browser.visit("/me");
    expect([JSON.parse(text), sent]).toEqual([{ user: "alice", theme: "dark" }, undefined]);
    await browser.visit("/logout", POST);
    expect(browser.cookie).toBeUndefined();

    for (const cookie of [undefined, "junk", freshCookie({ csrf: "anonymous" })]) {
      const { visit } = browserAt(url, cookie);
      for (const refused of [await visit("/me"), await visit("/dark", POST)])
        expect(refused).toMatchObject({ status: 401, sent: undefined });
    }
  });

  test("renews with Go's own fields, and never over a login, update or logout", async () => {
    const url = await serve(name);
    const session = { user: "bob", csrf: "only Go reads this" };
    async function cookieAfter(path, init?) {
      const browser = browserAt(url, dueCookie(session));
      expect((await browser.visit(path, init)).sent).toBeDefined();
      return browser.cookie;
    }
    await expectGoToRead(await cookieAfter("/me"), session);
    await expectGoToRead(await cookieAfter("/login", POST), { user: "alice" });
    await expectGoToRead(await cookieAfter("/dark", POST), { ...session, theme: "dark" });
    expect(await cookieAfter("/logout", POST)).toBeUndefined();
  });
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
