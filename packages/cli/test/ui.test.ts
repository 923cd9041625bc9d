import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { folderWith, root } from "../../../tooling/support/processes.js";
import { tokenport } from "./tokenport.js";

const PAGE = readFileSync(`${root}packages/page/dist/inspector.html`, "utf8");

/** A folder with a stand-in for a browser, which notes the address that it is given. */
function withBrowser() {
  const folder = folderWith({ browser: '#!/bin/sh\nprintf %s "$1" > "$0.opened"\n' });
  chmodSync(`${folder}/browser`, 0o755);
  return {
    folder,
    env: { BROWSER: `${folder}/browser`, TMPDIR: folder },
    opened: `${folder}/browser.opened`,
  };
}

describe.concurrent("ui", () => {
  test("--out writes the page, and opens nothing", async () => {
    const { folder, env, opened } = withBrowser();
    const path = `${folder}/my page #1.html`;
    const result = await tokenport(["ui", "--out", path, "--json"], { env });
    expect(result.json()).toEqual({ path, url: pathToFileURL(path).href });
    expect([readFileSync(path, "utf8") === PAGE, existsSync(opened)]).toEqual([true, false]);
  });

  test("--out - prints it", async () => {
    expect((await tokenport(["ui", "--out", "-"])).stdout === PAGE).toBe(true);
  });

  test("alone, it writes to a private folder, prints the address and opens it", async ({ expect }) => {
    const { env, opened } = withBrowser();
    const url = (await tokenport(["ui"], { env })).stdout.trim();
    expect(readFileSync(new URL(url), "utf8") === PAGE).toBe(true);
    expect(statSync(dirname(fileURLToPath(url))).mode & 0o777).toBe(0o700);
    await expect.poll(() => readFileSync(opened, "utf8"), { timeout: 60_000 }).toBe(url);
  });

  test.each(["none", "/no/such/browser"])("with the browser %s, the address is enough", async (BROWSER) => {
    expect(await tokenport(["ui"], { env: { BROWSER, TMPDIR: folderWith() } })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^file:.*inspector\.html\n$/),
      stderr: "Open this address in a browser.\n",
    });
  });

  test.each([
    [["--out", "missing/page.html"], "cannot write missing/page.html (ENOENT)"],
    [["page.html"], "too many arguments"],
  ])("%j is wrong use", async (args, message) => {
    expect(await tokenport(["ui", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
