// Follows the README of examples/go-and-node in a browser.
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { launchChromium } from "../testing/browser.js";
import { codeBlocks, readPage } from "../testing/docs.js";
import { folderWith, type Running, root, start } from "../testing/processes.js";

const urls = {};
let browser: Browser;
let page: Page;

beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

beforeEach(async () => {
  page = await browser.newPage();
  return () => page.close();
});

const open = (app) => page.goto(urls[app]);
const status = () => page.getByRole("status").textContent();
const cookies = () => page.context().cookies();

async function click(role, name) {
  await Promise.all([
    page.waitForEvent("load"),
    page.getByRole(role, { name, exact: name === "Log out" }).click(),
  ]);
}
const press = (name) => click("button", name);
const switchTo = (app) => click("link", `Open the ${app} app`);

async function logIn(app, name) {
  await open(app);
  await page.getByLabel("Name").fill(name);
  await press("Log in");
}

/** The page's table, by key. */
async function session() {
  const rows = await page.$$eval("tr", (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
  );
  return Object.fromEntries(rows.map(([key, ...cells]) => [key, cells.join(" ")]));
}

test("the manual's Go lines are those that the example runs", () => {
  const [lines] = codeBlocks("docs/revocation.md", "go");
  expect(readPage("examples/go-and-node/go/logout.go")).toContain(lines);
});

describe.each([
  ["the cookie", false],
  ["Redis", true],
])("with the session in %s", (_place, inRedis) => {
  const temporary = folderWith();
  let example: Running;

  beforeAll(async () => {
    const args = ["--import", "tsx", "examples/go-and-node/start.ts", ...(inRedis ? ["--redis"] : [])];
    example = start(process.execPath, args, { cwd: root, env: { ...process.env, TMPDIR: temporary } });
    [, urls.Go, urls.Node] = await example.printed(/Go: +(\S+)\nNode: (\S+)\n/);
  }, 600_000);

  afterAll(() => example?.stop());

  test("a visitor's session from Go is no login at Node", async () => {
    await open("Go");
    expect([await session(), (await cookies()).length]).toEqual([{ visits: "int 1" }, 1]);
    await switchTo("Node");
    expect(await status()).toBe("Not logged in.");
  });

  test.each([
    ["Go", "Node"],
    ["Node", "Go"],
  ])("log in at %s, change the session at %s, rotate the key and log out", async (first, second) => {
    const name = "<b>Zoë</b>";
    await logIn(first, name);
    await press("Add");
    await switchTo(second);
    expect(await status()).toBe(`Logged in as ${name}.`);
    await press("Add");
    await open("Node");
    await press("Rotate the key");
    await switchTo("Go");
    const items = first === "Go" ? "tea coffee" : "coffee tea";
    expect(await session()).toMatchObject({
      user: `string ${name}`,
      cart: `main.Cart {Items:[${items}] Total:5.5}`,
      points: first === "Go" ? "uint 8" : "uint 1",
    });

    await open(second);
    await press("Log out");
    await switchTo(first);
    expect(await status()).toBe("Not logged in.");
    await switchTo(second);
    expect(await status()).toBe("Not logged in.");
  });

  test("Go shows Node's flash once, and gets back the fields that Node does not know", async () => {
    await logIn("Go", "alice");
    const before = await session();
    await switchTo("Node");
    await press("Add coffee");
    await switchTo("Go");
    expect(await page.getByRole("alert").allTextContents()).toEqual(["Node added coffee."]);
    expect(await session()).toEqual({
      ...before,
      visits: "int 2",
      points: "uint 8",
      cart: "main.Cart {Items:[coffee] Total:3}",
    });
    await page.reload();
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("Node's renewals outlive the first key, and keep Go's types and nanoseconds", async () => {
    await logIn("Go", "alice");
    const [before, original] = [await session(), await cookies()];
    expect(before).toMatchObject({
      since: expect.stringMatching(/^time\.Time /),
      credit: "float64 10",
      visits: "int 1",
    });
    await switchTo("Node");
    for (let rotation = 0; rotation < 2; rotation++) {
      await press("Rotate the key");
      expect(await page.getByText("the previous key, and has been renewed").count()).toBe(1);
    }
    await switchTo("Go");
    expect(await session()).toEqual({ ...before, visits: "int 2" });

    for (const app of ["Node", "Go"]) {
      await page.context().addCookies(original);
      await open(app);
      expect(await status()).toBe("Not logged in.");
    }
  });

  /** Ends the session from another browser, and leaves this one's cookie as it is. */
  async function logOutElsewhere() {
    const [ours, copy] = [page, await cookies()];
    page = await browser.newPage();
    await page.context().addCookies(copy);
    await open("Node");
    await press(inRedis ? "Log out" : "Log out everywhere");
    await page.close();
    page = ours;
  }

  test("log in at Go, change a uint at Node, log out, let Go save the old cookie, and stay logged out", async () => {
    await logIn("Go", "alice");
    await switchTo("Node");
    await press("Add coffee");
    await switchTo("Go");
    expect(await session()).toMatchObject({ points: "uint 8" });
    const [old] = await cookies();
    await logOutElsewhere();

    // Into the next second, so that Go's cookie is dated after the logout.
    await sleep(1100);
    await page.goto(`${urls.Go}save`);
    const [saved] = await cookies();
    expect(saved.value).not.toBe(old.value);
    for (const app of ["Node", "Go"]) {
      await page.context().addCookies([saved]);
      await open(app);
      expect(await status()).toBe("Not logged in.");
    }

    for (const [first, second] of [
      ["Go", "Node"],
      ["Node", "Go"],
    ]) {
      await page.context().clearCookies();
      await logIn(first, "alice");
      await switchTo(second);
      expect(await status()).toBe("Logged in as alice.");
    }
  });

  test("a change whose request began before the logout gives no cookie", async () => {
    await logIn("Go", "bob");
    const [{ value }] = await cookies();
    const headers = { Cookie: `session=${value}`, "Content-Type": "application/x-www-form-urlencoded" };
    const slow = request(`${urls.Node}add`, { method: "POST", headers });
    const answer = once(slow, "response");
    slow.write("half=");
    await logOutElsewhere();
    slow.end("rest");
    const [response] = await answer;
    expect([response.resume().headers.location, response.headers["set-cookie"]]).toEqual([
      "/login",
      undefined,
    ]);
  });

  test.each(["Go", "Node"])("%s refuses an empty name, and a form from another site", async (app) => {
    const post = (user, headers) =>
      fetch(`${urls[app]}login`, { method: "POST", body: new URLSearchParams({ user }), headers });
    expect((await post(" ")).status).toBe(400);
    expect((await post("alice", { "sec-fetch-site": "cross-site" })).status).toBe(403);
  });

  test("stopping the command stops both apps, and removes the keys", async () => {
    const leftOver = () => readdirSync(temporary).filter((name) => name.startsWith("go-and-node"));
    expect(leftOver()).toHaveLength(1);
    // It has not finished until Go and Redis, which share its standard error, have ended too.
    expect((await example.stop()).status).toBe(0);
    expect(leftOver()).toEqual([]);
  });
});
