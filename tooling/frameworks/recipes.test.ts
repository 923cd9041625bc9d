// The manual's examples that are marked with a file name: type-checked, compiled, and served on loopback.
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createSouth, generateKey, toHex } from "@tokenport/south";
import { io as connect } from "socket.io-client";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { codeBlocks, pages, readPage } from "../testing/docs.js";
import { root, succeed } from "../testing/processes.js";

const PAGES = ["packages/http/README.md", ...pages.filter((page) => page.startsWith("docs/frameworks/"))];
const ORIGIN = "https://app.example.com";
const folder = `${root}tooling/frameworks/dist`;

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [, name, code] of PAGES.map(readPage)
  .join("")
  .matchAll(/^```ts title=(\S+)\n(.*?)^```$/gms))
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

const key = generateKey();
process.env.KEY = toHex(key);
const sessions = createSouth({ keys: [key] });
const current = { Cookie: `session=${sessions.sign("alice")}` };
const due = {
  Cookie: `session=${createSouth({ keys: [key], now: () => Date.now() - 7_200_000 }).sign("alice")}`,
};

async function serve(name) {
  const { app, server: made } = await import(`${folder}/out/dist/${name}.js`);
  await (app?.getHttpServer ? app.init() : app?.ready?.());
  const server = (made ?? app.server ?? app.getHttpServer?.() ?? app).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

test.each(["node", "koa", "nest", "fastify", "cors"])("%s admits, refuses and renews", async (name) => {
  const url = await serve(name);
  const outcome = async (headers) => {
    const response = await fetch(`${url}/me`, { headers });
    return [response.status, (await response.text()) === "alice", response.headers.getSetCookie().length];
  };
  expect(await outcome(current)).toEqual([200, true, 0]);
  expect(await outcome(due)).toEqual([200, true, 1]);
  expect(await outcome({ Cookie: "session=junk" })).toEqual([401, false, 0]);
});

test.each(["login", "fastify"])("%s logs in and out", async (name) => {
  const url = await serve(name);
  const post = async (path) =>
    (await fetch(url + path, { method: "POST", redirect: "manual" })).headers.getSetCookie();
  expect(sessions.verify(/^session=([^;]*)/.exec((await post("/login"))[0])[1]).payload).toBe("alice");
  expect(await post("/logout")).toEqual([expect.stringMatching(/^session=; .*Max-Age=0/)]);
});

test("cors answers a preflight before the guard, and lets the page read a 401", async () => {
  const url = `${await serve("cors")}/me`;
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
      .then(String, ({ message }) => message)
      .finally(() => socket.terminate());
  }
  expect(await greeting(due)).toMatch(/^Hello, alice/);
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
    expect([await greeting(current), await greeting(due)]).toEqual(["Hello, alice", "Hello, alice"]);
    expect([await greeting({}), await greeting({ ...current, Origin: "https://other.example" })]).toEqual([
      "refused",
      "refused",
    ]);
  });
});

test.each(codeBlocks("docs/frameworks/next.md", "tsx"))(
  "the Next.js excerpt %# is from the example",
  (excerpt) => {
    const example = `${root}examples/next`;
    const files = ["app", "lib"].flatMap((part) =>
      readdirSync(`${example}/${part}`, { recursive: true }).map((file) => `${part}/${file}`),
    );
    const sources = [...files, "proxy.ts"]
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => readFileSync(`${example}/${file}`, "utf8"));
    expect(sources.join("")).toContain(excerpt);
  },
);
