// Opens the built page in Chromium, with the network off.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { launchChromium } from "../../../../tooling/support/browser.js";
import { openPageIn } from "./opened.js";

export { ADDRESS } from "./opened.js";
export const KEY = "k".repeat(32);

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

export const openPage = (options = {}) => openPageIn(browser, { offline: true, ...options });
