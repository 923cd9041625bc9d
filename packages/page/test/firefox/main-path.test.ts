// The page's main path in Debian's Firefox.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cookie, logOf, pastesOf } from "../../../inspector/test/pasted.js";
import { openPageIn } from "../browser/opened.js";
import { launchFirefox } from "./firefox.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launchFirefox();
});
afterAll(() => browser?.close());

test("from curl's output and a hex key to a set-up, an edited session and a long log", async () => {
  const { field, fill, click, paste, text } = await openPageIn(browser);
  await fill({ Token: new Map(pastesOf(cookie.token)).get("curl -v") });
  await text("#payload").toContain("alice");
  await fill({ Clock: cookie.now, Key: cookie.options.keys[0].hashKey.$hex });
  await text("#verdict .title").toBe("Rejected: key-is-hex");
  await field("Read as").first().selectOption("hex");
  await text("#verdict .title").toBe("Valid");
  await text("#set-up").toContain("createSecureCookie({");

  await click("Edit the payload");
  await fill({ Payload: '{"user":"bob"}' });
  await click("Sign");
  await click("Inspect");
  await text("#payload").toContain("bob");
  await text("#verdict .title").toBe("Valid");

  await paste(logOf("none", "none").repeat(500) + logOf(cookie.token, cookie.token.slice(0, -30)));
  await text("#verdict .title").toBe("Rejected: cut-short");
  expect((await field("Token").inputValue()).length).toBeLessThan(10_000);
});
