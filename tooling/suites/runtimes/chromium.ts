import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { launchChromium } from "../../support/browser.js";

/** Runs a module that sets `globalThis.report` to a promise, and gives its value. */
export async function inChromium<Report>(script: string): Promise<Report> {
  // WebCrypto needs a secure origin, which loopback is. The policy forbids compiling WebAssembly.
  const server = createServer(({ url }, response) => {
    const isScript = url === "/main.js";
    response.writeHead(200, {
      "Content-Type": `text/${isScript ? "javascript" : "html"}; charset=utf-8`,
      "Content-Security-Policy": "default-src 'self'",
      // An isolated page has the finer clock, which the benchmark needs.
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end(isScript ? script : '<script type="module" src="/main.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { timeout: 0 });
    return await page.evaluate(() => (globalThis as unknown as { report: Promise<Report> }).report);
  } finally {
    await browser.close();
    server.close();
  }
}
