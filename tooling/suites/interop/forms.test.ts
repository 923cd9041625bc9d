// The recipes of docs/forms.md, as they stand, beside the Go libraries themselves.
import { once } from "node:events";
import { createSecureCookie } from "@tokenport/securecookie";
import { Hono } from "hono";
import { csrf } from "hono/csrf";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { titledFiles, writeProject } from "../../support/docs.js";
import { root, succeed } from "../../support/processes.js";
import { startGoApps } from "./go-apps.js";

const KEY = "h".repeat(32);
const LIBRARIES = ["gorilla-csrf", "nosurf", "echo-csrf"];
const files = titledFiles("docs/forms.md");
for (const library of LIBRARIES)
  files[`app-${library}.ts`] = files["app.ts"].replace("gorilla-csrf", library);
const folder = writeProject("forms", files);

const servers = [];
const urls = { Go: {}, Node: {} };
let [apps, goUrl] = [];

beforeAll(async () => {
  [apps, goUrl] = await startGoApps({ KEY, BLOCK_KEY: KEY, SESSION_SECRET: KEY });
  vi.stubEnv("KEY", Buffer.from(KEY).toString("hex"));
  for (const library of LIBRARIES) {
    const server = (await import(`${folder}/app-${library}.ts`)).app.listen(0, "127.0.0.1");
    servers.push(server);
    await once(server, "listening");
    urls.Node[library] = `http://127.0.0.1:${server.address().port}/form`;
    urls.Go[library] = `${goUrl}/forms/${library}`;
  }
}, 600_000);

afterAll(async () => {
  for (const server of servers) server.close();
  await apps?.stop();
});

async function getForm(url, headers = {}) {
  const response = await fetch(url, { headers });
  const [, field, token] = /name="(.*?)" value="(.*?)"/.exec(await response.text());
  const setCookie = response.headers.get("set-cookie");
  return { field, token, setCookie, cookie: setCookie?.split(";")[0] ?? headers.cookie };
}

/** Whether the form is saved. A refusal must be a client's error, and not a crash. */
async function isSaved(url, { field, token, cookie }, headers = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { origin: new URL(url).origin, ...(cookie && { cookie: `theme=dark; ${cookie}` }), ...headers },
    body: new URLSearchParams(token === undefined ? {} : { [field]: token }),
  });
  expect(response.status).toBeOneOf([200, 400, 403]);
  return (await response.text()) === "saved";
}

test("the recipes type-check", async () => {
  const tsc = `${root}node_modules/typescript/bin/tsc`;
  expect(await succeed(process.execPath, [tsc, "-p", folder])).toBe("");
});

describe.each(LIBRARIES)("%s", (library) => {
  describe.each([
    ["Go", "Node"],
    ["Node", "Go"],
    ["Node", "Node"],
  ])("a form that %s serves, posted to %s,", (from, to) => {
    const get = (headers) => getForm(urls[from][library], headers);
    const post = (form, headers) => isSaved(urls[to][library], form, headers);

    test("is saved, with its token in the body or in the header", async () => {
      // Enough for every character of base64 to turn up in a cookie and in a token.
      for (let i = 0; i < 20; i++) {
        const form = await get();
        expect(form.setCookie).toMatch(/; Path=\/(;|$)/);
        expect(await post(form)).toBe(true);
        expect(await post({ ...form, token: undefined }, { "x-csrf-token": form.token })).toBe(true);
      }
    });

    test("is saved for a browser that sends Sec-Fetch-Site", async () => {
      const headers = { "sec-fetch-site": "same-origin" };
      expect(await post(await get(headers), headers)).toBe(true);
    });

    test("keeps the other side's cookie, so that a form in another tab stays good", async () => {
      const first = await getForm(urls[to][library]);
      const second = await get({ cookie: first.cookie });
      expect(second.cookie).toBe(first.cookie);
      expect([await post(first), await post(second)]).toEqual([true, true]);
      expect(second.token === first.token).toBe(library === "echo-csrf");
    });

    test("is refused with a bad or missing token", async () => {
      const [form, other] = [await get(), await get()];
      const { token } = form;
      const changed = (at) => token.slice(0, at) + (token[at] === "A" ? "B" : "A") + token.slice(at + 1);
      const wrong = [other.token, changed(0), changed(31), changed(token.length - 4), token.slice(0, -4)];
      for (const bad of [...wrong, `${token}AAAA`, "é".repeat(token.length), "", undefined])
        expect(await post({ ...form, token: bad }), bad).toBe(false);
    });

    test("is refused with a bad or missing cookie", async () => {
      const form = await get();
      const [name] = form.cookie.split("=");
      for (const cookie of [
        undefined,
        `${name}=`,
        `${name}=junk`,
        `x${form.cookie}`,
        form.cookie.slice(0, -4),
      ])
        expect(await post({ ...form, cookie }), cookie).toBe(false);
    });

    test("is refused from another site, even with a good token", async () => {
      const headers = { origin: "https://other.example", "sec-fetch-site": "cross-site" };
      expect(await post(await get(), headers)).toBe(false);
    });
  });

  test("the recipe replaces a bad cookie, and neither shows it nor takes it for a token", async () => {
    const url = urls.Node[library];
    const [name] = (await getForm(url)).cookie.split("=");
    for (const bad of ["", "<script>"]) {
      const cookie = `${name}=${bad}`;
      const form = await getForm(url, { cookie });
      expect(form.token).toMatch(/^[\w+/=]{32,}$/);
      expect(await isSaved(urls.Go[library], form)).toBe(true);
      expect(await isSaved(url, { ...form, cookie, token: bad })).toBe(false);
    }
  });
});

test("gorilla/csrf's cookie counts on neither side if it is old, has another key, or holds no secret", async () => {
  const { mask } = await import(`${folder}/masking.ts`);
  const secret = Buffer.alloc(32, 7);
  async function answers(options, payload = secret.toString("base64")) {
    const name = "_gorilla_csrf";
    const cookie = `${name}=${createSecureCookie({ keys: [KEY], name, serializer: "json", ...options }).sign(payload)}`;
    const form = { field: "gorilla.csrf.Token", token: mask(secret), cookie };
    return [await isSaved(urls.Go["gorilla-csrf"], form), await isSaved(urls.Node["gorilla-csrf"], form)];
  }
  const hoursAgo = (hours) => ({ now: () => Date.now() - hours * 3_600_000 });
  expect(await answers(hoursAgo(11))).toEqual([true, true]);
  expect(await answers(hoursAgo(13))).toEqual([false, false]);
  expect(await answers({ keys: ["another key"] })).toEqual([false, false]);
  expect(await answers({}, "JBSWY3DPEHPK3PXP")).toEqual([false, false]);
});

test("the origin check decides as Go's CrossOriginProtection does", async () => {
  const { isCrossOrigin } = await import(`${folder}/cross-origin.ts`);
  const { host } = new URL(goUrl);
  const origins = [
    undefined,
    goUrl,
    `https://${host}`,
    "http://127.0.0.1",
    "https://other.example",
    "null",
    "%",
  ];
  const verdicts = new Set();
  for (const method of ["GET", "HEAD", "OPTIONS", "POST", "PUT", "DELETE"])
    for (const site of [undefined, "same-origin", "same-site", "cross-site", "none", "junk"])
      for (const origin of origins) {
        const headers = { ...(site && { "sec-fetch-site": site }), ...(origin && { origin }) };
        const response = await fetch(`${goUrl}/forms/cross-origin`, { method, headers });
        await response.text();
        const isRefused = isCrossOrigin(method, (name) => ({ ...headers, host })[name]);
        expect(isRefused ? 403 : 200, `${method} ${site} ${origin}`).toBe(response.status);
        verdicts.add(isRefused);
      }
  expect(verdicts.size).toBe(2);
});

test("Hono's middleware refuses another site's form, and leaves JSON alone", async () => {
  const app = new Hono().use(csrf()).post("/", (c) => c.text("saved"));
  const statusOf = async (origin, type) =>
    (await app.request("/", { method: "POST", headers: { origin, "content-type": type } })).status;
  expect(await statusOf("http://localhost", "application/x-www-form-urlencoded")).toBe(200);
  expect(await statusOf("https://other.example", "application/x-www-form-urlencoded")).toBe(403);
  expect(await statusOf("https://other.example", "application/json")).toBe(200);
});
