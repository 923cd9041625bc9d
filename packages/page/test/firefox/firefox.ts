import { createRequire } from "node:module";
import type { Browser } from "playwright-core";
import { folderWith, succeed } from "../../../../tooling/support/processes.js";

/** The workspace's later Playwright sends `emulation.setMediaFeaturesOverride`, which Firefox ESR 153 does not know. */
const PLAYWRIGHT = "playwright-core@1.58.2";

/** Debian's Firefox, or the one that `FIREFOX` names. It looks up no host, so it can reach nothing by name. */
export async function launchFirefox(): Promise<Browser> {
  const cwd = folderWith({ "package.json": "{}" });
  await succeed("npm", ["install", "--no-audit", "--no-fund", PLAYWRIGHT], { cwd });
  return createRequire(`${cwd}/`)("playwright-core").firefox.launch({
    // This channel speaks WebDriver BiDi, and so needs none of Playwright's own patches to Firefox.
    channel: "moz-firefox",
    executablePath: process.env.FIREFOX ?? (await succeed("which", ["firefox-esr"])).trim(),
    firefoxUserPrefs: { "network.dns.disabled": true, "network.proxy.type": 0 },
  });
}
