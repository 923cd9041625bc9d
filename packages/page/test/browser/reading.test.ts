import { formatNamed } from "@tokenport/inspector";
import { expect, test } from "vitest";
import { KEY, openPage } from "./page.js";

const { createSouth } = await formatNamed("south").load();
const { createSignature } = await formatNamed("signature").load();
const { createFst } = await formatNamed("fst").load();
const { createSignedStrings } = await formatNamed("signedstrings").load();

const token = createSouth({ keys: [KEY], now: () => Date.parse("2025-01-01T00:00:00Z") }).sign("alice");

test("a token is read as it is typed, with each part coloured beside its meaning", async () => {
  const { page, field, text } = await openPage();
  await field("Token").pressSequentially(token.slice(0, 10));
  await text(".format").toBe("Not recognised");
  await field("Token").pressSequentially(token.slice(10));
  await text(".format").toBe("south");
  await text(".standing").toContain("Not verified");
  await text("#payload").toBe("alice");
  await text(".parts b").toBe("Id|Issue time|MAC");
  await text(".parts code").toBe(token.replaceAll(":", "|"));
  const colours = (selector) =>
    page.$$eval(selector, (parts) => parts.map((part) => getComputedStyle(part).backgroundColor));
  expect(await colours("#backdrop span:not(.mark)")).toEqual(await colours(".parts code"));
  expect(new Set(await colours(".parts code")).size).toBe(3);
});

test("a header, a cookie and a URL are seen through, and a JWT is named", async () => {
  const { fill, text } = await openPage();
  for (const [pasted, remark] of [
    [`Authorization: Bearer ${token}\n`, '"Bearer"'],
    [`Cookie: theme=dark; sid=${token}`, "under the name “sid”"],
    [`Set-Cookie: session=${token}; Path=/; HttpOnly`, "under the name “session”"],
    [encodeURIComponent(token), "percent-decoded first"],
  ]) {
    await fill({ Token: pasted });
    await text("#contents, #verdict").toContain(remark);
    await text("#payload").toBe("alice");
  }
  await fill({ Token: `eyJhbGciOiJIUzI1NiJ9.e30.${"A".repeat(43)}` });
  await text("#verdict").toContain("a JWT, which is not one of tokenport's formats");
});

test("now is marked on the lifetime, to scale", async () => {
  const { page, fill, text } = await openPage();
  async function placeOfNow() {
    const [life, now] = [await page.locator(".life").boundingBox(), await page.locator(".now").boundingBox()];
    return (now.x - life.x) / life.width;
  }
  await fill({ Token: token, TTL: "4h", Clock: "2025-01-01T01:00:00Z" });
  await text("#contents").toContain("Expires2025-01-01T04:00:00Z (in 3h0m0s)");
  expect(await placeOfNow()).toBeCloseTo(0.25, 1);
  await fill({ Clock: "2025-01-01T05:00:00Z" });
  await text("#contents").toContain("Expired2025-01-01T04:00:00Z (1h0m0s ago)");
  expect(await placeOfNow()).toBeGreaterThan(1);
});

test("markup stays text, before and after it is verified", async () => {
  const markup = `</pre></textarea><img src=x onerror=alert(1)><script>alert(2)</script><u>&amp;</u>`;
  const { page, fill, text } = await openPage();
  for (const [Token, shown] of [
    [createSignedStrings({ keys: [KEY] }).sign(markup), markup],
    [createSignature({ keys: [KEY] }).sign({ [markup]: 1 }), `{\n  "${markup}": 1\n}`],
    [createFst({ keys: [KEY] }).sign(new TextEncoder().encode(`\u202e${markup}`)), `\\u202e${markup}`],
  ]) {
    for (const [Key, standing] of [
      ["", "Not verified"],
      [KEY, "Verified"],
    ]) {
      await fill({ Key, Token });
      await text("#payload").toBe(shown);
      await text(".standing").toContain(standing);
      expect(await page.locator("main :is(img, script, u)").count()).toBe(0);
    }
  }
});

test("odd and huge input leaves no verdict of the token before it", async () => {
  const { fill, text } = await openPage();
  const claims = (json) => `${Buffer.from(json).toString("base64url")}.${"A".repeat(86)}`;
  const valid = createSignature({ keys: [KEY] }).sign(1);
  for (const Token of [
    claims(`{"p":${"[".repeat(9000)}${"]".repeat(9000)}}`),
    claims('{"p":1,"e":9223372036854775807}'),
    claims(`{"p":"${"x".repeat(150_000)}"}`),
    `a:${"9".repeat(18)}:${"A".repeat(43)}=`,
    "%ff;=\u202e",
  ]) {
    await fill({ Key: KEY, Token: valid });
    await text("#verdict .title").toBe("Valid");
    await fill({ Token });
    await text("#verdict .title").toContain("Rejected");
    await text("#heading").not.toContain("Verified");
  }
});
