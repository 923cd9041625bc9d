// The recipes of docs/recipes.md, as they stand. Each step of each story is served by Go and by Node, in every mix.
import { once } from "node:events";
import { createSecureCookie } from "@tokenport/securecookie";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { codeBlocks, readPage, titledFiles, writeProject } from "../../support/docs.js";
import { root, succeed } from "../../support/processes.js";
import { startRedis } from "../../support/redis.js";
import { startGoApps } from "./go-apps.js";

const KEY = "h".repeat(32);
const RECIPES = ["cart", "flag", "struct", "stored"];
const USER = { ID: 2 ** 40, Name: "Zoë", Age: 30, Roles: ["admin"] };

const files = titledFiles("docs/recipes.md");
for (const recipe of RECIPES) files[`app-${recipe}.ts`] = files["app.ts"].replace("cart", recipe);
files["cross-origin.ts"] = titledFiles("docs/forms.md")["cross-origin.ts"];
files["users.ts"] = `import type { Request } from "express";
export const user = ${JSON.stringify(USER)};
export const checkPassword = async (req: Request) => (req.body?.password === "right" ? user : undefined);`;
const folder = writeProject("recipes", files);

const servers = [];
const urls = { Go: {}, Node: {} };
let [redis, client, apps, goUrl] = [];

beforeAll(async () => {
  redis = await startRedis();
  [apps, goUrl] = await startGoApps({ KEY, REDIS_URL: redis.url }, "./recipes");
  vi.stubEnv("KEY", Buffer.from(KEY).toString("hex"));
  vi.stubEnv("REDIS_URL", redis.url);
  for (const recipe of RECIPES) {
    const server = (await import(`${folder}/app-${recipe}.ts`)).app.listen(0, "127.0.0.1");
    servers.push(server);
    await once(server, "listening");
    urls.Node[recipe] = `http://127.0.0.1:${server.address().port}`;
    urls.Go[recipe] = `${goUrl}/${recipe}`;
  }
  client = (await import(`${folder}/stored.ts`)).redis;
}, 600_000);

afterAll(async () => {
  for (const server of servers) server.close();
  client?.destroy();
  await Promise.all([apps?.stop(), redis?.kill()]);
});

/** A client that keeps cookies. A call gives the answer's JSON, or its status if it has none. */
function visitorOf(recipe, cookies = {}) {
  async function send(side, path, init) {
    const cookie = Object.entries(cookies).map(([name, value]) => `${name}=${value}`);
    const response = await fetch(urls[side][recipe] + path, {
      ...init,
      headers: { cookie: cookie.join("; ") },
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^(.*?)=([^;]*)/.exec(line);
      if (/Max-Age=0/.test(line)) delete cookies[name];
      else cookies[name] = value;
    }
    const text = await response.text();
    return response.ok && text ? JSON.parse(text) : response.status;
  }
  return {
    cookies,
    get: (side, path) => send(side, path),
    post: (side, path, form) => send(side, path, { method: "POST", body: new URLSearchParams(form) }),
  };
}

const SIDES = ["Go", "Node"];
const MIXES = SIDES.flatMap((a) => SIDES.flatMap((b) => SIDES.map((c) => [a, b, c])));
const [RIGHT, WRONG] = [{ password: "right" }, { password: "wrong" }];
const payloadOf = (token) => createSecureCookie({ keys: [KEY], name: "session" }).verify(token).payload;

describe("the page", () => {
  test("type-checks", async () => {
    const tsc = `${root}node_modules/typescript/bin/tsc`;
    expect(await succeed(process.execPath, [tsc, "-p", folder])).toBe("");
  });

  test.each(RECIPES)(
    "has the Go handlers that run here, and at most ten lines of set-up, for %s",
    (recipe) => {
      const source = readPage(`tooling/suites/interop/go-apps/recipes/${recipe}.go`);
      expect(codeBlocks("docs/recipes.md", "go")).toContain(source.replace(/^.*?\n\)\n\n/s, ""));
      const [setUp] = files[`${recipe}.ts`].split("export const routes");
      expect(setUp.match(/^(?!import ).+/gm).length).toBeLessThanOrEqual(10);
    },
  );
});

describe("a cart that survives the login", () => {
  test.each(MIXES)("is begun at %s, logged in at %s and checked out at %s", async (first, second, third) => {
    const { post } = visitorOf("cart");
    expect([await post(first, "/cart/11"), await post(second, "/cart/0")]).toEqual([200, 200]);
    expect([await post(first, "/cart/-1"), await post(first, "/cart/tea")]).toEqual([400, 400]);
    expect([await post(second, "/login", WRONG), await post(third, "/checkout")]).toEqual([401, 401]);
    expect([await post(second, "/login", RIGHT), await post(first, "/cart/4294967295")]).toEqual([200, 200]);
    expect(await post(third, "/checkout")).toEqual({ customer: USER.ID, items: [11, 0, 2 ** 32 - 1] });
    expect(await post(first, "/checkout")).toEqual({ customer: USER.ID, items: [] });
  });

  test("makes Go panic if it was written without goTypes", async () => {
    const session = createSecureCookie({ keys: [KEY], name: "session" }).sign({ id: 7 });
    await expect(visitorOf("cart", { session }).post("Go", "/checkout")).rejects.toThrow();
    await apps.printed(/interface \{\} is int, not int64/);
  });
});

describe("a logout by a flag", () => {
  test.each(MIXES)("follows a login at %s, is made at %s and shown at %s", async (first, second, third) => {
    const { get, post, cookies } = visitorOf("flag");
    const atBoth = async (path) => [await get("Go", path), await get("Node", path)];
    expect(await atBoth("/me")).toEqual([401, 401]);
    await post(first, "/login", RIGHT);
    expect(await atBoth("/me")).toEqual([USER.Name, USER.Name]);
    await post(second, "/logout");
    expect(await atBoth("/me")).toEqual([401, 401]);
    expect({ ...payloadOf(cookies.session) }).toEqual({ authenticated: false, name: USER.Name });
    await post(first, "/logout");
    expect(await get(third, "/notices")).toEqual(["You are logged out.", "You are logged out."]);
    expect(await atBoth("/notices")).toEqual([[], []]);
    await post(third, "/login", RIGHT);
    expect(await atBoth("/me")).toEqual([USER.Name, USER.Name]);
  });
});

describe("structs", () => {
  const failure = { Kind: "error", Text: "Wrong password." };
  const welcome = { Kind: "success", Text: "Welcome back." };

  test.each(MIXES)("are flashed at %s, logged in at %s and shown at %s", async (first, second, third) => {
    const { get, post } = visitorOf("struct");
    await post(first, "/login", WRONG);
    expect(await get(third, "/home")).toEqual({ user: null, flashes: [failure] });
    await post(first, "/login", WRONG);
    await post(second, "/login", RIGHT);
    await post(first, "/login", WRONG);
    expect(await get(third, "/home")).toEqual({ user: USER, flashes: [failure, welcome, failure] });
    for (const side of SIDES) expect(await get(side, "/home")).toEqual({ user: USER, flashes: [] });
  });

  test("that do not fit are refused, and the old session stays", async ({ onTestFinished }) => {
    const { user } = await import(`${folder}/users.ts`);
    const { get, post } = visitorOf("struct");
    await post("Go", "/login", WRONG);
    user.Age = 300;
    onTestFinished(() => Object.assign(user, USER));
    expect(await post("Node", "/login", RIGHT)).toBe(500);
    expect(await get("Go", "/home")).toEqual({ user: null, flashes: [failure] });
  });
});

describe("a stored session", () => {
  test.each(MIXES)("is logged in at %s, logged out at %s and shown at %s", async (first, second, third) => {
    const { get, post, cookies } = visitorOf("stored");
    const tokens = [];
    async function step(side, path, form) {
      expect(await post(side, path, form)).toBe(200);
      tokens.push(cookies.session);
    }
    const flash = "You are logged out.";

    // A visitor's logout leaves an anonymous session with a flash, which the login must keep.
    await step(third, "/logout");
    await step(first, "/login", RIGHT);
    expect(await get(third, "/home")).toEqual({ userID: USER.ID, flash });
    for (const side of SIDES) expect(await get(side, "/home")).toEqual({ userID: USER.ID });
    await step(second, "/logout");
    expect(await get(third, "/home")).toEqual({ flash });
    for (const side of SIDES) expect(await get(side, "/home")).toEqual({});
    await step(first, "/login", RIGHT);

    const records = await Promise.all(tokens.map((token) => client.exists(`session_${payloadOf(token)}`)));
    expect(records).toEqual([0, 0, 0, 1]);
    for (const side of SIDES)
      expect(await visitorOf("stored", { session: tokens[1] }).get(side, "/home")).toEqual({});
  });
});
