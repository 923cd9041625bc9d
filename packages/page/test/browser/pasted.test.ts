import { formatNamed } from "@tokenport/inspector";
import { expect, test } from "vitest";
import {
  cookie,
  forge,
  logOf,
  pastesOf,
  printsOf,
  recorded,
  SCS_RECORD,
  TWO_TOKENS,
  wrap,
} from "../../../inspector/test/pasted.js";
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
  const { page, field, fill, text } = await withKeys(cookie);
  await fill({ Token: TWO_TOKENS });
  await text("#found button").toMatch(/^line \d+, sid: south\|line \d+, session: securecookie$/);
  await text("#verdict .title").toBe("Valid");
  await text("#found [aria-pressed=true]").toContain("session: securecookie");
  await page.getByRole("button", { name: "sid: south" }).click();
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
    expect(await setUp()).not.toContain("corrected");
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
    expect(await setUp()).not.toContain("corrected");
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

test.each(["curl -v", "Copy as PowerShell"])(
  "%s and a hex key lead to a set-up, with Name left empty",
  async (tool) => {
    const { field, fill, click, text } = await openPage();
    await fill({ Token: new Map(pastesOf(cookie.token)).get(tool), Clock: cookie.now });
    await fill({ Key: cookie.options.keys[0].hashKey.$hex });
    await text("#verdict .title").toBe("Rejected: key-is-hex");
    await text("#set-up").toMatch(/^The corrected set-up.*fromHex\(.*name: "session"/s);
    await field("Read as").first().selectOption("hex");
    await text("#verdict .title").toBe("Valid");
    await text("#set-up").toMatch(/^This set-up.*user: z\.string/s);
    await click("Edit the payload");
    expect(await field("Name").inputValue()).toBe("session");
    await fill({ Token: cookie.token, Name: "", Key: "ab" });
    await text("#verdict").toMatch(/^Rejected: missing-name.*as “Name”/);
  },
);

test("a store's id gets the set-up of its store", async () => {
  const { createSecureCookie } = await formatNamed("securecookie").load();
  const { page, field, fill, text } = await openPage();
  await fill({ Token: `s=${createSecureCookie({ keys: ["k"], name: "s" }).sign("A".repeat(52))}`, Key: "k" });
  await text("#set-up").toMatch(/= createGorillaSessions\(.*redisSessionStore/s);
  await page.getByText("More options").click();
  await field("Store").selectOption("pgstore");
  await text("#set-up").toContain('layout: "pgstore"');
});

test("a record is read as each tool prints it, and gets its set-up", async () => {
  const { fill, text } = await openPage();
  for (const [, Token] of printsOf(SCS_RECORD)) {
    await fill({ Token: "" });
    await text("#payload").toBe("");
    await fill({ Token });
    await text("#payload").toBe('{"id": uint(7)}');
    await text("#verdict .title").toBe("Not a token");
  }
  await fill({ Key: "k" });
  await text("#set-up").toMatch(/= createScsSessions\(.*id: "uint"/s);
});

test.each([
  ["cut short", cookie.token.slice(0, -30)],
  ["wrapped", wrap(cookie.token)],
])("a token that is %s is listed beside a whole one, and the verdict is about it", async (damage, token) => {
  const { fill, click, text } = await withKeys(cookie);
  await fill({ Token: logOf(cookie.token, token) });
  await text("#found button").toBe(`line 2, session: securecookie|line 4, session: securecookie (${damage})`);
  await text("#verdict").toMatch(/^Rejected.*on line 4/);
  await text("#found [aria-pressed=true]").toContain("line 4");
  await click("line 2, session: securecookie");
  await text("#verdict .title").toBe("Valid");
});

test("a long paste is searched in a worker and kept out of the field, and a longer one is refused", async () => {
  const { page, field, fill, paste, text } = await withKeys(cookie);
  // The worker is held back, so that the test sees what the page can do meanwhile.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    const released = new Promise((resolve) => Object.assign(window, { release: resolve }));
    Worker.prototype.postMessage = function (message) {
      released.then(() => postMessage.call(this, message));
    };
  });
  await paste(logOf("none", "none").repeat(2500) + logOf(cookie.token, "none"));
  await text("#verdict").toContain("Searching the text");
  await fill({ Payload: "still live" });
  expect((await field("Token").inputValue()).length).toBeLessThan(10_000);
  expect(await page.getByText("only its start is shown").isVisible()).toBe(true);
  await page.evaluate(() => window.release());
  await text("#verdict .title").toBe("Valid");
  await text("#payload").toContain("alice");

  await field("Token").evaluate((element) => {
    const event = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), cancelable: true });
    event.clipboardData.setData("text/plain", "a b\n".repeat(12_500_001));
    element.dispatchEvent(event);
  });
  await text("#verdict").toContain("longer than 50 MB");
  await text("#payload").toBe("");
  await fill({ Token: cookie.token });
  await text("#verdict .title").toBe("Valid");
  expect(await page.getByText("only its start is shown").isVisible()).toBe(false);
});
