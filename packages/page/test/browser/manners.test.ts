import { once } from "node:events";
import { createServer } from "node:http";
import { FORMATS } from "@tokenport/inspector";
import axe from "axe-core";
import { expect, onTestFinished, test } from "vitest";
import { ADDRESS, KEY, openPage } from "./page.js";

test.each([
  ["light", 1200],
  ["dark", 1200],
  ["light", 360],
  ["dark", 360],
])("in %s at %i px, axe finds nothing and nothing scrolls sideways", async (colorScheme, width) => {
  const { page, fill, click, text } = await openPage({ colorScheme, viewport: { width, height: 800 } });
  await page.evaluate(axe.source);
  async function audit() {
    const { violations } = await page.evaluate(() =>
      window.axe.run({ preload: false, rules: { "target-size": { enabled: true } } }),
    );
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }

  const ground = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Number(/\d+/.exec(ground)) < 128).toBe(colorScheme === "dark");
  await audit();
  for (const { name } of FORMATS) {
    await click(name);
    await text(".format").toBe(name);
    await audit();
  }
  await click("fst");
  await click("Use the sample’s key");
  await text("#verdict .title").toBe("Valid");
  await fill({ Payload: "alice" });
  await click("Sign");
  await text("#signed").toContain("Signed as fst");
  await audit();
  await fill({ Key: "00" });
  await text("#verdict .title").toContain("Rejected");
  for (const summary of await page.locator("summary").all()) await summary.click();
  await audit();
});

test("the keyboard alone reads, verifies and signs, and the focus always shows", async () => {
  const { page, text } = await openPage();
  async function tabTo(name) {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      const [label, outline] = await page.evaluate(() => {
        const element = document.activeElement;
        const { outlineStyle } = getComputedStyle(element.closest(".token-box") ?? element);
        return [(element.labels?.[0] ?? element).textContent, outlineStyle];
      });
      expect([label, outline]).toEqual([label, "solid"]);
      if (label === name) return;
    }
    throw new Error(`Tab never reached ${name}`);
  }

  await tabTo("Token");
  await tabTo("south");
  await page.keyboard.press("Enter");
  await text(".format").toBe("south");
  await tabTo("Use the sample’s key");
  await page.keyboard.press("Space");
  await text("#verdict .title").toBe("Valid");
  await tabTo("Payload");
  await page.keyboard.type("bob");
  await tabTo("Sign");
  await page.keyboard.press("Enter");
  await text("#signed pre").toMatch(/^bob:/);
  await tabTo("Inspect");
  await page.keyboard.press("Enter");
  await text("#payload").toBe("bob");
});

test("nothing is kept in storage or the address, nor after a reload", async () => {
  const { page, field, fill, click, text } = await openPage();
  await click("south");
  await fill({ Key: KEY, Payload: "alice" });
  await click("Sign");
  await click("Inspect");
  await text("#verdict .title").toBe("Valid");
  const kept = await page.evaluate(async () => ({
    address: location.href,
    state: history.state,
    name: window.name,
    title: document.title,
    cookie: document.cookie,
    stored: localStorage.length + sessionStorage.length + (await indexedDB.databases()).length,
  }));
  expect(kept).toEqual({
    address: ADDRESS,
    state: null,
    name: "",
    title: "tokenport inspector",
    cookie: "",
    stored: 0,
  });
  await page.reload();
  for (const label of ["Token", "Key", "Payload"]) expect(await field(label).inputValue()).toBe("");
});

test("with the network on, its policy stops connections from the page and from its worker", async () => {
  const paths = [];
  const server = createServer((request, response) => response.end(`${paths.push(request.url)}`));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;

  const { page, faults, click, text } = await openPage({ offline: false });
  await click("south");
  await click("Use the sample’s key");
  await text("#verdict .title").toBe("Valid");
  const tryFetch = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "stopped",
    );
  expect(await page.evaluate(tryFetch, `${origin}/page`)).toBe("stopped");
  expect(await page.workers()[0].evaluate(tryFetch, `${origin}/worker`)).toBe("stopped");
  await page.evaluate(
    (src) => new Promise((onerror) => Object.assign(new Image(), { onerror, onload: onerror, src })),
    `${origin}/image`,
  );
  expect(paths).toEqual([]);

  // The server can be reached where there is no policy.
  await page.goto(`${origin}/control`);
  expect(paths).toContain("/control");
  await page.close();
  expect(faults.splice(0).join()).toContain("Content Security Policy");
});
