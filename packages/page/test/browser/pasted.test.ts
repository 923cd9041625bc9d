import { expect, test } from "vitest";
import { cookie, forge, pastesOf, recorded, TWO_TOKENS, wrap } from "../../../inspector/test/pasted.js";
import { openPage } from "./page.js";

const encrypted = recorded("securecookie/162");

async function withKeys({ options, now }, size) {
  const opened = await openPage(size && { viewport: size });
  const { page, field, fill } = opened;
  const [key] = options.keys;
  await field("Format").selectOption("securecookie");
  await fill({
    Key: (key.hashKey ?? key).$hex,
    "Block key": key.blockKey?.$hex ?? "",
    Name: "session",
    Clock: now,
  });
  for (const encoding of await field("Read as").all()) await encoding.selectOption("hex");
  return { ...opened, setUp: () => page.locator("#set-up").textContent() };
}

test("a cookie is found in other text, with its name, and verifies", async () => {
  const { fill, text } = await withKeys(cookie);
  for (const [, Token] of pastesOf(cookie.token)) {
    await fill({ Token: "" });
    await text("#verdict .title").toBe("No verdict yet");
    await fill({ Token });
    await text("#verdict .title").toBe("Valid");
    await text("#contents").toMatch(
      /^Found under the name “session”\. Left aside: .*the text around it\..*alice/s,
    );
  }
});

test("several tokens are all offered, and a verdict is about the one on show", async () => {
  const { field, fill, click, text } = await withKeys(cookie);
  await fill({ Token: TWO_TOKENS });
  await text("#found button").toBe("sid: south|session: securecookie");
  await text("#verdict .title").toBe("Valid");
  await text("#found [aria-pressed=true]").toBe("session: securecookie");
  await click("sid: south");
  await text("#verdict .title").toContain("Rejected");
  await text("#payload").toBe("alice");
  await field("Format").selectOption("");
  await text("#automatic").toBe("Automatic: south");
});

test("a token does not make the words or the bad token beside it valid", async () => {
  const { fill, text, setUp } = await withKeys(cookie);
  const [good, bad] = [cookie.token, forge(cookie.token)];
  for (const [Token, title] of [
    [`not ${good}`, "Rejected: extra-text"],
    [`Cookie: session=${good}; session=${bad}`, "Rejected: probably wrong key, or wrong cookie name"],
    [`${bad} ${good}`, "Rejected: extra-text"],
  ]) {
    await fill({ Token });
    await text("#verdict .title").toBe(title);
    expect(await setUp()).toBe("");
  }
});

test("damage is named, read through and never valid, and no set-up is called corrected", async () => {
  const { fill, text, setUp } = await withKeys(cookie);
  for (const [cause, fault, Token] of [
    ["wrong-padding", 'has lost an "="', cookie.token.slice(0, -1)],
    ["wrapped", "line breaks", wrap(cookie.token)],
    ["stray-characters", "stray quote", `${cookie.token}"`],
    ["cut-short", "is cut short", cookie.token.slice(0, -10)],
  ]) {
    await fill({ Token });
    await text("#verdict .title").toBe(`Rejected: ${cause}`);
    await text("#verdict").toContain(fault);
    await text("#payload").toContain("alice");
    expect(await setUp()).toBe("");
  }
  await fill({ Key: "" });
  await text("#verdict").toMatch(/^Damaged, and not verified.*cut short/);
});

test.each([
  { width: 1280, height: 640 },
  { width: 360, height: 640 },
])(
  "at $width px, the verdict and its cause are on the first screen, and a key fits its box",
  async (size) => {
    const { page, field, fill, text, setUp } = await withKeys(encrypted, size);
    async function expectInSight() {
      await page.evaluate(() => scrollTo(0, 0));
      const [box, verdict] = [
        await page.locator(".token-box").boundingBox(),
        await page.locator("#verdict").boundingBox(),
      ];
      expect(verdict.y - (box.y + box.height)).toBeLessThan(20);
      expect(verdict.y + verdict.height).toBeLessThan(size.height);
    }

    await fill({ Token: new Map(pastesOf(encrypted.token)).get("curl -v"), Clock: "2030-01-01T00:00:00Z" });
    await text("#verdict .title").toBe("Authentic, but expired");
    await text("#payload").toContain('"Name": "alice"');
    await text("main").not.toMatch(/do not trust/i);
    await expectInSight();
    for (const label of ["Key", "Block key"]) {
      const [hidden, height] = await field(label).evaluate((box) => [
        box.scrollHeight - box.clientHeight,
        box.clientHeight,
      ]);
      expect([hidden, height < 40]).toEqual([0, size.width > 1000]);
    }

    await fill({ Key: "ab".repeat(32) });
    await text("#verdict .title").toBe("Rejected: probably wrong key, or wrong cookie name");
    await expectInSight();
    expect(await setUp()).toBe("");
  },
);

test("rare options are folded away, and named while they are set", async () => {
  const { field, click, text } = await openPage();
  await click("securecookie");
  await text("#more summary").toBe("More options (set: Clock)");
  expect([await field("Name").isVisible(), await field("Min age").isVisible()]).toEqual([true, false]);
  await text("#keys .field small").toMatch(/^Each key is a hash key.*\|If Go has a pair/);
});

test("the cookie of a store says where its data is", async () => {
  const { fill, text } = await openPage();
  await fill({ Token: `session=${"A".repeat(43)}` });
  await text("#verdict").toContain("@tokenport/sessions");
  await text("#contents").toContain(`scs:session:${"A".repeat(43)}`);
});
