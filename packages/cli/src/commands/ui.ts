import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { toJson } from "@tokenport/inspector";
import page from "@tokenport/page";
import { openInBrowser } from "../output/browser.js";
import { print, remark } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

function writePage(out: string | undefined): string {
  try {
    // A folder of our own, so that no other user can swap the page that is to be given keys.
    const path = resolve(out ?? join(mkdtempSync(join(tmpdir(), "tokenport-")), "inspector.html"));
    writeFileSync(path, page);
    return path;
  } catch (error) {
    throw new UsageError(
      `cannot write ${out ?? "a temporary file"} (${(error as NodeJS.ErrnoException).code})`,
    );
  }
}

export async function ui(out: string | undefined, json: boolean): Promise<number> {
  if (out === "-") {
    if (json) throw new UsageError("--out - prints the page, so --json does not apply");
    process.stdout.write(page);
    return 0;
  }
  const path = writePage(out);
  const { href: url } = pathToFileURL(path);
  print(json ? toJson({ path, url }) : url);
  if (out === undefined && !(await openInBrowser(url))) remark("Open this address in a browser.");
  return 0;
}
