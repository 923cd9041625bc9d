// Follows the README of examples/go-and-node in a browser.
import { once } from "node:events";
import { chmodSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { launchChromium } from "../../support/browser.js";
import { codeBlocks, readPage, titledFiles } from "../../support/docs.js";
import { folderWith, type Running, root, start } from "../../support/processes.js";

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
const flashes = () => page.getByRole("alert").allTextContents();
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

/** Each app's answer to these cookies. */
async function statusesWith(copy) {
  const statuses = [];
  for (const app of ["Node", "Go"]) {
    await page.context().addCookies(copy);
    await open(app);
    statuses.push(await status());
  }
  return statuses;
}

const REFUSED = ["Not logged in.", "Not logged in."];
const BOTH_WAYS = [
  ["Go", "Node"],
  ["Node", "Go"],
];
const ITEM = { Go: 11, Node: 22 };

test("the manual's lines are those that the example runs", () => {
  const source = (file) => readPage(`examples/go-and-node/${file}`);
  expect(source("go/logout.go")).toContain(codeBlocks("docs/revocation.md", "go")[0]);
  expect(source("go/store.go")).toContain(codeBlocks("packages/sessions/README.md", "go")[0]);
  expect(source("node/cross-origin.ts")).toContain(titledFiles("docs/forms.md")["cross-origin.ts"]);
});

describe.each([
  ["the cookie", []],
  ["Redis", ["--redis"]],
  ["PostgreSQL", ["--postgres"]],
])("with the session in %s", (place, flags) => {
  const isStored = place !== "the cookie";
  const temporary = folderWith();
  let example: Running;

  beforeAll(async () => {
    // As with /tmp, the user that PostgreSQL runs as must be able to pass through.
    chmodSync(temporary, 0o711);
    const args = ["--import", "tsx", "examples/go-and-node/start.ts", ...flags];
    const env = { ...process.env, TMPDIR: temporary };
    // It leads a process group of its own, as a command in a terminal does.
    example = start(process.execPath, args, { cwd: root, env, detached: true });
    [, urls.Go, urls.Node] = await example.printed(/Go: +(\S+)\nNode: (\S+)\n/);
  }, 600_000);

  afterAll(() => example?.stop());

  test.each(BOTH_WAYS)(
    "fill a cart at %s as a visitor, log in at %s, check out, log out, and see the farewell once",
    async (first, second) => {
      await open(first);
      await press("Add");
      await press("Add");
      await press("Check out");
      expect(await flashes()).toEqual(["Log in and fill your cart first."]);
      await switchTo(second);
      expect([await status(), await flashes()]).toEqual(["Not logged in.", []]);
      const asVisitor = await cookies();

      await logIn(second, "alice");
      const [items, id] = [`[${ITEM[first]} ${ITEM[first]}]`, crc32("alice")];
      await open("Go");
      expect(await session()).toMatchObject({ cart: `[]uint ${items}`, id: `int64 ${id}`, visits: "int 8" });
      await open(first);
      await press("Check out");
      expect([await status(), await flashes()]).toEqual([
        "Logged in as alice.",
        ["Thank you for your order."],
      ]);
      await open("Go");
      const afterOrder = await session();
      expect(afterOrder).toMatchObject({
        order: `main.Order {Customer:${id} Items:${items}}`,
        points: "uint 2",
      });
      expect(afterOrder).not.toHaveProperty("cart");
      const asUser = await cookies();
      expect(await statusesWith(asVisitor)).toEqual(REFUSED);
      await page.context().addCookies(asUser);

      await open(second);
      await press("Log out");
      expect([page.url(), await status(), await flashes()]).toEqual([
        urls[first],
        "Not logged in.",
        [`Goodbye from ${second}.`],
      ]);
      expect(Object.keys(await session())).toEqual(["visits"]);
      for (const app of [first, second]) {
        await open(app);
        expect([await status(), await flashes()]).toEqual(["Not logged in.", []]);
      }
      // Only a store can end the copies of one cookie.
      expect(await statusesWith(asUser)).toEqual(isStored ? REFUSED : Array(2).fill("Logged in as alice."));
    },
  );

  test.each(BOTH_WAYS)(
    "log in at %s, change the session at %s, and rotate the key",
    async (first, second) => {
      const name = "<b>Zoë</b>";
      await logIn(first, name);
      await press("Add");
      await switchTo(second);
      expect(await status()).toBe(`Logged in as ${name}.`);
      await press("Add");
      await open("Node");
      await press("Rotate the key");
      await switchTo("Go");
      expect(await session()).toMatchObject({
        id: `int64 ${crc32(name)}`,
        user: `string ${name}`,
        cart: `[]uint [${ITEM[first]} ${ITEM[second]}]`,
      });
    },
  );

  test("Node's renewals outlive the first key, and keep the types and nanoseconds of Go's own fields", async () => {
    await logIn("Go", "alice");
    const [before, original] = [await session(), await cookies()];
    expect(before).toMatchObject({
      since: expect.stringMatching(/^time\.Time /),
      credit: "float64 10",
      visits: "int 2",
    });
    await switchTo("Node");
    const renewalNotes = () => page.getByText("the previous key, and has been renewed").count();
    expect(await renewalNotes()).toBe(0);
    for (let rotation = 0; rotation < 2; rotation++) {
      await press("Rotate the key");
      expect(await renewalNotes()).toBe(1);
    }
    await switchTo("Go");
    expect(await session()).toEqual({ ...before, visits: "int 6" });
    expect(await statusesWith(original)).toEqual(REFUSED);
  });

  /** Logs the user out everywhere from another browser, and leaves this one's cookie as it is. */
  async function logOutElsewhere(name) {
    const ours = page;
    page = await browser.newPage();
    await logIn("Node", name);
    await press("Log out everywhere");
    await page.close();
    page = ours;
  }

  test("log out everywhere, let Go save the old cookie, and stay logged out", async () => {
    await logIn("Go", "alice");
    const [old] = await cookies();
    await logOutElsewhere("alice");

    // Into the next second, so that Go's cookie is dated after the logout.
    await sleep(1100);
    await page.goto(`${urls.Go}save`);
    const [saved] = await cookies();
    expect(saved.value).not.toBe(old.value);
    expect(await statusesWith([saved])).toEqual(REFUSED);

    for (const [first, second] of BOTH_WAYS) {
      await page.context().clearCookies();
      await logIn(first, "alice");
      await switchTo(second);
      expect(await status()).toBe("Logged in as alice.");
    }
  });

  test("a revoked cookie stays dead after that browser logs in again at Go", async () => {
    await logIn("Go", "carol");
    const stolen = await cookies();
    await logOutElsewhere("carol");
    await logIn("Go", "carol");
    const fresh = await cookies();
    expect(await statusesWith(stolen)).toEqual(REFUSED);
    expect(await statusesWith(fresh)).toEqual(["Logged in as carol.", "Logged in as carol."]);
  });

  test("a change whose request began before the logout gives no cookie", async () => {
    await logIn("Go", "bob");
    const [{ value }] = await cookies();
    const headers = { Cookie: `session=${value}`, "Content-Type": "application/x-www-form-urlencoded" };
    const slow = request(`${urls.Node}add`, { method: "POST", headers });
    const answer = once(slow, "response");
    slow.write("half=");
    await logOutElsewhere("bob");
    slow.end("rest");
    const [response] = await answer;
    expect([response.resume().headers.location, response.headers["set-cookie"]]).toEqual(["/", undefined]);
  });

  test.each(["Go", "Node"])("%s refuses an empty name, and a form from another site", async (app) => {
    const post = (user, headers) =>
      fetch(`${urls[app]}login`, { method: "POST", body: new URLSearchParams({ user }), headers });
    expect((await post(" ")).status).toBe(400);
    expect((await post("alice", { "sec-fetch-site": "cross-site" })).status).toBe(403);
    expect((await post("alice", { origin: "https://other.example" })).status).toBe(403);
  });

  test("stopping the command stops both apps and the database, and removes their files", async () => {
    const leftOver = () => readdirSync(temporary).filter((name) => name.startsWith("go-and-node"));
    expect(leftOver()).toHaveLength(1);
    // Ctrl+C signals the whole group. With the cookie, only the command is signalled, and must pass that on.
    if (isStored) process.kill(-example.child.pid, "SIGINT");
    else example.child.kill();
    // It has not finished until Go and the database, which share its output, have ended too.
    expect(await example.finished).toMatchObject({ status: 0, stderr: "" });
    expect(leftOver()).toEqual([]);
  });
});
