// Opens the built page from a file: address.
import type { Browser } from "playwright-core";
import { expect, onTestFinished } from "vitest";

export const ADDRESS = new URL("../../dist/inspector.html", import.meta.url).href;

/** The test fails on any error in the page, and on any request. */
export async function openPageIn(browser: Browser, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`) && dialog.dismiss());
  context.on("request", (request) => {
    if (request.url() !== ADDRESS && !request.url().startsWith("blob:")) faults.push(request.url());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(ADDRESS);

  const field = (label) => page.getByLabel(label, { exact: true });
  return {
    page,
    faults,
    field,
    click: (name) => page.getByRole("button", { name, exact: true }).click(),
    async fill(values) {
      for (const [label, value] of Object.entries(values)) {
        if (await page.locator("#more:not([open])").getByLabel(label, { exact: true }).count())
          await page.getByText("More options").click();
        await field(label).fill(value);
      }
    },
    /** Pastes into Token, by way of the clipboard's own event. */
    paste: (text) =>
      field("Token").evaluate((element, pasted) => {
        const event = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), cancelable: true });
        event.clipboardData.setData("text/plain", pasted);
        element.select();
        if (element.dispatchEvent(event)) document.execCommand("insertText", false, pasted);
      }, text),
    /** Polls the text of an element. */
    text: (selector) =>
      expect.poll(async () => (await page.locator(selector).allTextContents()).join("|"), {
        timeout: 60_000,
      }),
  };
}
