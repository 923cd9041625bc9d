import { describe, expect, test } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { root, succeed } from "../../support/processes.js";
import { packageNames, tarball } from "./tarballs.js";

describe.each(packageNames)("the tarball of %s", (name) => {
  test.each([
    ["publint", "--strict"],
    ["attw", "--no-definitely-typed"],
  ])("passes %s", async (tool, flag) => {
    await expect(succeed(`${root}tooling/node_modules/.bin/${tool}`, [tarball(name), flag])).resolves.toMatch(
      /All good|Suggestions|No problems|does not contain types/,
    );
  });

  test("ships the licence of each package that it bundles", async () => {
    // esbuild marks each bundled file with its path.
    const everything = await succeed("tar", ["-xzOf", tarball(name)]);
    const bundled = new Set(
      everything.match(/(?<=^\/\/ \S*node_modules\/)(?:@[\w-]+\/)?[\w-]+(?=\/(?!\S*node_modules))/gm),
    );
    if (name === "uua") expect([...bundled]).toEqual(["@noble/hashes"]);
    expect(
      [...bundled].filter((dependency) => !new RegExp(`^${dependency} \\d.*\\n\\n\\S`, "m").test(everything)),
    ).toEqual([]);
  });

  test("has a README with all the examples of its source, and no link that leads nowhere", async () => {
    const readme = await succeed("tar", ["-xzOf", tarball(name), "package/README.md"]);
    for (const code of codeBlocks(`packages/${name}/README.md`, "\\w+")) expect(readme).toContain(code);
    const prose = readme.replace(/^```.*?^```$/gms, "");
    const slugs = prose.match(/(?<=^#+ ).*/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
    const anchors = slugs.map((slug, i) => {
      const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
      return earlier ? `#${slug}-${earlier}` : `#${slug}`;
    });
    const links = prose.replace(/`[^`\n]*`/g, "").match(/(?<=\]\()(?!https:)[^)]*/g) ?? [];
    expect(links.filter((link) => !anchors.includes(link))).toEqual([]);
    if (name === "south") expect(readme).toContain("[The shared interface](#the-shared-interface)");
  });

  test("has its README, licence, engines and sideEffects, and no tests or vectors", async () => {
    const files = (await succeed("tar", ["-tzf", tarball(name)])).trim().split("\n");
    const outsideBuild = files.filter(
      (file) => !/^package\/(CHANGELOG\.md|dist\/.*(\.c?js|\.d\.c?ts|THIRD-PARTY-NOTICES))$/.test(file),
    );
    expect(outsideBuild.sort()).toEqual(["package/LICENSE", "package/README.md", "package/package.json"]);
    const manifest = await succeed("tar", ["-xzOf", tarball(name), "package/package.json"]);
    expect(manifest).not.toContain("workspace:");
    expect(JSON.parse(manifest)).toMatchObject({
      license: "MIT",
      engines: { node: ">=20.19" },
      sideEffects: expect.any(Boolean),
    });
  });
});
