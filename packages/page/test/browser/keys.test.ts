import { FORMATS, formatNamed } from "@tokenport/inspector";
import { expect, test } from "vitest";
import { readVectors } from "../../../../tooling/support/vectors/files.js";
import { KEY, openPage } from "./page.js";

const { createSouth } = await formatNamed("south").load();

test.each(FORMATS)("$name: Go's token is one click away, verifies, and ours does too", async (format) => {
  const { token } = readVectors(format.name)
    .groups.flatMap(({ cases }) => cases)
    .find(({ id }) => id === format.sample);
  const { page, field, click, fill, text } = await openPage();
  await click(format.name);
  await text(".format").toBe(format.name);
  await text(".standing").toContain("Not verified");
  expect(await field("Token").inputValue()).toBe(token);
  expect((await page.locator("#backdrop span").allTextContents()).join("")).toBe(token);

  await click("Use the sample’s key");
  await text("#verdict .title").toBe("Valid");
  await text(".standing").toContain("Verified");

  await fill({ Payload: format.payload === "json" ? '{"who":"pat@example.com"}' : "pat@example.com" });
  if (format.name === "brief") await fill({ TTL: "1h" });
  await click("Sign");
  await click("Inspect");
  if (format.name === "authlink") await fill({ Email: "pat@example.com" });
  await text("#payload").toContain("pat@example.com");
  await text("#verdict .title").toBe("Valid");
  // It was signed and judged by the real clock, not the sample's.
  expect(await field("Clock").inputValue()).toBe("");
});

test("what it signs is what the library signs", async () => {
  const { field, fill, click, text } = await openPage();
  await click("Sign");
  await text("#signed").toContain("Choose a format");
  await field("Format").selectOption("south");
  await click("Generate a key");
  await expect.poll(() => field("Key").inputValue(), { timeout: 60_000 }).not.toBe("");
  await fill({ Payload: "alice", Clock: "2025-01-01T00:00:00Z" });
  await click("Sign");
  const keys = [await field("Key").inputValue()];
  await text("#signed pre").toBe(createSouth({ keys, now: () => Date.parse("2025-01-01") }).sign("alice"));
  await fill({ Payload: "bob" });
  await text("#signed").toBe("");
});

test("a failure gets its cause, and TypeScript to copy that holds no key", async () => {
  const { page, fill, click, text } = await openPage({ permissions: ["clipboard-read", "clipboard-write"] });
  await fill({ Token: createSouth({ keys: [KEY] }).sign("alice"), Key: Buffer.from(KEY).toString("hex") });
  await text("#verdict .title").toBe("Rejected: key-is-hex");
  await text(".standing").toContain("Rejected");
  await click("Copy");
  await text("#set-up button").toBe("Copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'import { createSouth, fromHex } from "@tokenport/south";\n\nconst tokens = createSouth({\n  keys: [fromHex(process.env.KEY!)],\n});',
  );

  for (const [values, verdict] of [
    [{ Key: `${KEY}\n` }, "Rejected: key-line-break"],
    [{ Key: "x".repeat(32) }, "Rejected: probably wrong key"],
    [{ Key: KEY, Clock: "2999-01-01T00:00:00Z" }, "Authentic, but expired"],
    [{ Clock: "", TTL: "86400" }, /No verdict yet.*“TTL”.*unit/],
    [{ TTL: "", Clock: "noon" }, /No verdict yet.*“Clock” must be an RFC 3339 time/],
  ]) {
    await fill(values);
    await text("#verdict").toMatch(verdict);
  }
});

test("an older key verifies, and the verdict says which", async () => {
  const { fill, click, text } = await openPage();
  await click("Add an older key");
  await fill({ Token: createSouth({ keys: [KEY] }).sign("alice"), Key: "x".repeat(32), "Key 2": KEY });
  await text("#verdict").toContain("matches key 2");
});

test("a verdict ends when its token does", async () => {
  const { page, fill, text } = await openPage();
  await page.clock.install();
  await page.reload();
  await fill({ Token: createSouth({ keys: [KEY] }).sign("alice"), Key: KEY, TTL: "1h" });
  await text("#verdict .title").toBe("Valid");
  await page.clock.fastForward("02:00:00");
  await text("#verdict .title").toBe("Authentic, but expired");
});

test("a sample's key can be removed, and never replaces the user's unasked", async () => {
  const { field, fill, click, text } = await openPage();
  await click("signature");
  await click("Use the sample’s key");
  await text("#verdict .title").toBe("Valid");
  await click("Remove the sample’s key");
  await text(".standing").toContain("Not verified");
  await fill({ Key: KEY });
  await click("south");
  await text(".format").toBe("south");
  expect(await field("Key").inputValue()).toBe(KEY);
});

test("Argon2id runs in a worker, shows progress, and gives way to new input", async () => {
  const { page, fill, click, text } = await openPage();
  await click("uua");
  // The worker's answers are held back, so that the test does not race it.
  await page.evaluate(() => {
    const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
    Object.defineProperty(Worker.prototype, "onmessage", {
      set(listener) {
        set.call(this, listener && ((event) => (event.data.answer?.proof ? undefined : listener(event))));
      },
    });
  });
  await click("Use the sample’s key");
  await text("#verdict").toContain("Argon2id");
  expect([page.workers().length, await page.getByRole("progressbar").count()]).toEqual([1, 1]);
  const ended = new Promise((resolve) => page.workers()[0].on("close", resolve));
  await click("Remove the sample’s key");
  await fill({ Token: createSouth({ keys: [KEY] }).sign("alice") });
  await text("#payload").toBe("alice");
  await ended;
  expect(await page.getByRole("progressbar").count()).toBe(0);
});

test("a typed key and its options come back after the sample's", async () => {
  const { field, fill, click, text } = await openPage();
  await click("south");
  await fill({ Key: KEY, TTL: "5h" });
  await click("Use the sample’s key");
  await text("#verdict .title").toBe("Valid");
  await click("Remove the sample’s key");
  expect([await field("Key").inputValue(), await field("TTL").inputValue()]).toEqual([KEY, "5h"]);
});

test("a second generated key signs, and the first stays as an older key", async () => {
  const { page, field, fill, click, text } = await openPage();
  await field("Format").selectOption("south");
  await click("Generate a key");
  await expect.poll(() => field("Key").inputValue(), { timeout: 60_000 }).not.toBe("");
  const first = await field("Key").inputValue();
  await fill({ Payload: "alice" });
  await click("Sign");
  await click("Inspect");
  await click("Generate a key");
  await text("#verdict").toContain("matches key 2, which is not the one that signs");
  await text("#set-up").toContain("[process.env.KEY!, process.env.KEY_2!]");
  expect(await field("Key 2").inputValue()).toBe(first);
  await click("Sign");
  await page.locator("#signed").getByText("Inspect").click();
  await text("#verdict").toContain("matches the key.");
});

test("a clock that is set by hand judges the token, and is drawn", async () => {
  const { fill, text } = await openPage();
  const Token = createSouth({ keys: [KEY], now: () => Date.parse("2020-01-01T00:00:00Z") }).sign("alice");
  await fill({ Token, Key: KEY, TTL: "1h" });
  await text("#verdict .title").toBe("Authentic, but expired");
  await fill({ Clock: "2020-01-01T02:59:00+02:00" });
  await text("#verdict .title").toBe("Valid");
  await text("#contents").toContain("2020-01-01T00:59:00Z (set by “Clock”)");
  await fill({ Clock: "2020-01-01 01:01:00z" });
  await text("#verdict").toMatch(/^Authentic, but expired.*1m0s ago/);
});

test.each([
  ["signature", "createSignature", {}, {}],
  ["luci-tokens", "createLuciTokens", { ttl: "999h" }, { TTL: "999h" }],
])("an edited token of %s keeps the expiry that it carries", async (name, factory, options, settings) => {
  const now = Date.parse("2025-06-01T12:00:00Z");
  const tokens = (await formatNamed(name).load())[factory]({ keys: [KEY], now: () => now, ...options });
  const { page, fill, click, text } = await openPage();
  await fill({ Token: tokens.sign({ who: "alice" }, { ttl: "90m" }) });
  await fill({ ...settings, Clock: "2025-06-01T12:00:00Z", Key: KEY });
  await click("Edit the payload");
  await fill({ Payload: '{"who":"bob"}' });
  await click("Sign");
  expect(tokens.verify(await page.locator("#signed pre").textContent())).toMatchObject({
    payload: { who: "bob" },
    expiresAt: now + 90 * 60_000,
  });
  await text("#verdict .title").toBe("Valid");
});
