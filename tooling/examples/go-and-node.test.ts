// Follows the README of examples/go-and-node in a browser.
import { readdirSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { launchChromium } from "../testing/browser.js";
import { folderWith, type Running, root, start } from "../testing/processes.js";

const urls = {};
const temporary = folderWith();
let example: Running;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  const env = { ...process.env, TMPDIR: temporary };
  example = start(process.execPath, ["--import", "tsx", "examples/go-and-node/start.ts"], { cwd: root, env });
  [, urls.Go, urls.Node] = await example.printed(/Go: +(\S+)\nNode: (\S+)\n/);
  browser = await launchChromium();
}, 600_000);

afterAll(async () => {
  await browser?.close();
  await example?.stop();
});

beforeEach(async () => {
  page = await browser.newPage();
  return () => page.close();
});

const open = (app) => page.goto(urls[app]);
const status = () => page.getByRole("status").textContent();
const cookies = () => page.context().cookies();

async function click(role, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole(role, { name }).click()]);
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
    since: expect.stringMatching(/^time\.Time /),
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
  expect(await session()).toEqual({ ...before, visits: "int 2", cart: "main.Cart {Items:[coffee] Total:3}" });
  await page.reload();
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("Node's renewals outlive the first key, and keep Go's types and nanoseconds", async () => {
  await logIn("Go", "alice");
  const [before, original] = [await session(), await cookies()];
  expect(before).toMatchObject({ id: "uint 7", credit: "float64 10", visits: "int 1" });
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

test.each(["Go", "Node"])("%s refuses an empty name, and a form from another site", async (app) => {
  const post = (user, headers) =>
    fetch(`${urls[app]}login`, { method: "POST", body: new URLSearchParams({ user }), headers });
  expect((await post(" ")).status).toBe(400);
  expect((await post("alice", { "sec-fetch-site": "cross-site" })).status).toBe(403);
});

test("stopping the command stops both apps, and removes the keys", async () => {
  const leftOver = () => readdirSync(temporary).filter((name) => name.startsWith("go-and-node"));
  expect(leftOver()).toHaveLength(1);
  // It has not finished until the Go app, which shares its standard error, has ended too.
  expect((await example.stop()).status).toBe(0);
  expect(leftOver()).toEqual([]);
});
