import { describe } from "vitest";
import { inBrowser } from "./browser.js";
import { buildExample } from "./build.js";
import { inProcess } from "./in-process.js";

/** Once in a process, since Next.js changes globals. The build runs with the key's variable unset. */
export async function describeNext(setUp) {
  const folder = await buildExample(setUp);
  describe("in Chromium", () => inBrowser(folder, setUp));
  describe("in this process", () => inProcess(folder));
}
