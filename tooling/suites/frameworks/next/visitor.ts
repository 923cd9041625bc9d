// One person at a browser, with cookies of their own.
import { onTestFinished } from "vitest";

export async function visitorAt(browser, baseURL) {
  const context = await browser.newContext({ baseURL });
  context.setDefaultTimeout(300_000);
  onTestFinished(() => context.close());
  const page = await context.newPage();
  return {
    page,
    plant: (value) =>
      context.addCookies([
        { name: "session", value, domain: "localhost", path: "/", secure: true, httpOnly: true },
      ]),
    session: async () => (await context.cookies()).find(({ name }) => name === "session"),
    /** With the browser's cookies, as they are. A tab of its own would take far longer. */
    async read(url) {
      const Cookie = (await context.cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");
      return (await fetch(new URL(url, baseURL), { headers: { Cookie } })).text();
    },
    sees: (text) => page.getByText(text, { exact: true }).filter({ visible: true }).first().waitFor(),
    press: (name) => page.getByRole("button", { name }).click(),
    async open(path) {
      await page.goto(path);
      // Until React has taken over, a form is posted as plain HTML, and not as a server action is.
      await page.waitForFunction(() =>
        Object.keys(document.querySelector("main") ?? {}).some((name) => name.startsWith("__reactFiber")),
      );
    },
  };
}
