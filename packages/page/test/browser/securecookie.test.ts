import axe from "axe-core";
import { expect, test } from "vitest";
import { readVectors } from "../../../../tooling/support/vectors/files.js";
import { openPage } from "./page.js";

test("a session shows Go's types, and keeps them when it is edited and signed", async () => {
  const { field, click, fill, text } = await openPage();
  await click("securecookie");
  await text("#payload").toContain('"userID": uint(7)');
  await text(".parts b").toBe("Issue time|Data|MAC");
  await text("#contents").toContain("Expires2025-07-01");
  await click("Use the sample’s key");
  await click("Edit the payload");
  await fill({ Payload: (await field("Payload").inputValue()).replace("a@example", "b@example") });
  await click("Sign");
  await click("Inspect");
  await text("#payload").toMatch(/\*main\.Member\{.*b@example/s);
  await text("#verdict .title").toBe("Valid");
});

test("an encrypted cookie says so, and the verdicts lead to its session", async () => {
  const { options, cases } = readVectors("securecookie").groups.find(({ comment }) => comment === "AES-256");
  const [{ hashKey, blockKey }] = options.keys;
  const { page, field, fill, click, text } = await openPage({ viewport: { width: 360, height: 800 } });
  await fill({ Token: `Cookie: a=1; session=${cases[0].token}`, Clock: cases[0].now });
  await text("#contents").toContain("The session is encrypted");
  await fill({ Key: hashKey.$hex, Name: "session" });
  await field("Read as").first().selectOption("hex");
  await text("#verdict .title").toBe("Rejected: missing-block-key");
  await fill({ "Block key": blockKey.$hex });
  await text("#verdict").toContain("the block key read as hex");
  await field("Read as").last().selectOption("hex");
  await text("#payload").toContain("main.User{");
  await text("#contents").not.toContain("is encrypted");
  await click("Add an older key");
  await fill({ Name: "", "Key 2": "older", "Block key 2": "b".repeat(16) });
  await text("#verdict .title").toBe("Valid");
  await text("#verdict").toContain('The name "session" was taken from the text');
  await page.evaluate(axe.source);
  expect((await page.evaluate(() => window.axe.run({ preload: false }))).violations).toEqual([]);
  await click("south");
  await expect.poll(() => field("Block key").count()).toBe(0);
});
