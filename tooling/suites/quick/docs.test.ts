import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { codeBlocks, pages, promisedOutput, readPage, writeProject } from "../../support/docs.js";
import { root, succeed } from "../../support/processes.js";

const examples = pages.flatMap((page) =>
  codeBlocks(page, "ts").map((code, i) => [`${page.replace(/\W/g, "-")}-${i + 1}.ts`, code]),
);

const KEYS = {
  KEY: "a1".repeat(32),
  OLD_KEY: "b2".repeat(32),
  BLOCK_KEY: "c3".repeat(32),
  SESSION_KEY: "d4".repeat(32),
  SESSION_SECRET: "d4".repeat(32),
};

const folder = writeProject("examples", Object.fromEntries(examples));

describe.concurrent("the TypeScript examples", () => {
  test("type-check", async () => {
    expect(examples.length).toBeGreaterThan(15);
    expect(await succeed(process.execPath, [`${root}node_modules/typescript/bin/tsc`, "-p", folder])).toBe(
      "",
    );
  });

  test.each(examples)("%s runs, and prints what it says", async (name, code) => {
    const env = { ...process.env, FORCE_COLOR: "0", ...KEYS };
    expect(await succeed(process.execPath, ["--import", "tsx", name], { cwd: folder, env })).toMatch(
      promisedOutput(code),
    );
  });
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const anchors = (file) =>
    readPage(file)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = [
    ...readPage(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g),
  ].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(root + target) || (anchor && !anchors(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
