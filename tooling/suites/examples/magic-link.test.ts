// The manual's magic link, as it stands, in a browser.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { launchChromium } from "../../support/browser.js";
import { codeBlocks } from "../../support/docs.js";
import { root } from "../../support/processes.js";

async function loadRecipe() {
  vi.stubEnv("KEY", "a1".repeat(32));
  vi.stubEnv("SESSION_KEY", "b2".repeat(32));
  // Inside tooling/, where the built packages resolve by name.
  const folder = `${root}tooling/dist/magic-link`;
  mkdirSync(folder, { recursive: true });
  const code = codeBlocks("docs/revocation.md", "ts").find((block) => block.includes("makeLink"));
  writeFileSync(`${folder}/recipe.ts`, code);
  return import(`${folder}/recipe.ts`);
}

test("a scanner uses nothing up, a double click logs in, and the link then works no more", async () => {
  const { auth, handle, makeLink } = await loadRecipe();
  const home = auth((_request, { payload }) => new Response(`Hello, ${payload}`));
  const server = createServer(async (req, res) => {
    const request = new Request(`http://localhost${req.url}`, { method: req.method, headers: req.headers });
    const response = await (req.url.startsWith("/login") ? handle : home)(request);
    // A slow network: the second click comes before the answer to the first.
    if (req.method === "POST") await sleep(1500);
    res.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const origin = `http://localhost:${server.address().port}`;
  const link = (await makeLink("alice+news@example.com")).replace("https://example.com", origin);
  expect((await fetch(link)).status).toBe(200);
  const page = await browser.newPage();
  await page.goto(link);
  const { x, y } = await page.getByRole("button").boundingBox();
  const loaded = page.waitForEvent("load");
  await page.mouse.click(x + 5, y + 5);
  await sleep(150);
  await page.mouse.click(x + 5, y + 5);
  await loaded;
  expect(await page.textContent("body")).toBe("Hello, alice+news@example.com");
  expect((await fetch(link, { method: "POST" })).status).toBe(410);
});
