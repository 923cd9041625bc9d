import { type Browser, chromium } from "playwright-core";
import { succeed } from "./processes.js";

/** The system's Chromium, or the one that `CHROMIUM` names. It can reach nothing but loopback. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? (await succeed("which", ["chromium"])).trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  });
}
