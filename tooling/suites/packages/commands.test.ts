import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { codeBlocks, inOrder, pages } from "../../support/docs.js";
import { formats } from "../../support/formats.js";
import { folderWith, freePort, root, run, succeed } from "../../support/processes.js";
import { isReleaseCheck } from "../../support/versions.js";
import { install, packageNames, tarball, userEnv } from "./tarballs.js";

const bin = `${await install(packageNames.map(tarball))}/node_modules/.bin`;

// A block that shows its output in comments is run. The others install or test, and CI does that itself.
const examples = pages
  .map((page) => [
    page,
    codeBlocks(page, "sh")
      .filter((code) => /^# /m.test(code))
      .join(""),
  ])
  .filter(([, script]) => script);

test("the examples use all three commands", () => {
  expect(examples.map(([page]) => page)).toEqual(
    expect.arrayContaining(["docs/migrating.md", "packages/uua-server/README.md"]),
  );
});

test.each(examples)("the commands of %s print what it says", async (_page, script) => {
  const cwd = folderWith();
  const onFreePort = script.replaceAll("6089", await freePort());
  const { stdout } = await run("bash", ["-c", `exec 2>&1\n${onFreePort}`], {
    cwd,
    env: { PATH: `${bin}:${userEnv.PATH}`, HOME: cwd },
  });
  expect(stdout).toMatch(inOrder(script.match(/(?<=^# ).*/gm)));
});

const { length } = Object.keys(formats);
const ALL = `${length} of ${length}`;
const demo = (folder) => succeed(`${folder}/tokenport`, ["demo"], { cwd: folder, env: userEnv });

test("the demo runs from the tarballs", async () => {
  expect(await demo(bin)).toContain(ALL);
});

test("the command's tarball installs globally, by itself", async () => {
  const prefix = folderWith();
  await install(["--global", "--prefix", prefix, tarball("cli")]);
  expect(await demo(`${prefix}/bin`)).toContain(ALL);
});

const gitLine = codeBlocks("README.md", "sh")
  .join("")
  .match(/^npm install .*(?=git\+file:)/m)[0];

/** Runs the README's line for a git URL under this version of npm, and gives the folder of the global commands. */
async function installGlobally(url, version) {
  // npm 12 needs a newer Node than the oldest that we support.
  const tools = await install([`npm@${version}`, ...(version >= 12 ? ["node@24.21.0"] : [])]);
  const prefix = folderWith();
  const env = { ...userEnv, PATH: `${tools}/node_modules/.bin:${userEnv.PATH}`, npm_config_prefix: prefix };
  expect(await succeed("sh", ["-c", "npm --version"], { cwd: prefix, env })).toMatch(`${version}.`);
  await succeed("sh", ["-c", `${gitLine} "$0"`, url], { cwd: prefix, env });
  return `${prefix}/bin`;
}

const NPM_VERSIONS = [10, 11, 12];

// A small package stands in for ours, which takes minutes to build. Like ours, it has no command until `prepare` has run.
test.each(NPM_VERSIONS)(
  "the README's git install builds and keeps a command under npm %i",
  { timeout: 600_000 },
  async (version) => {
    const cwd = folderWith({
      "package.json": JSON.stringify({
        name: "stand-in",
        version: "1.0.0",
        bin: "built.js",
        scripts: { prepare: "cp source.js built.js" },
      }),
      "source.js": '#!/usr/bin/env node\nconsole.log("built");',
    });
    const commit =
      "git init && git add . && git -c user.name=test -c user.email=test@example.com commit -m Start";
    await succeed("sh", ["-c", commit], { cwd });
    const folder = await installGlobally(`git+file://${cwd}`, version);
    expect(await succeed(`${folder}/stand-in`, [])).toBe("built\n");
  },
);

describe("an install of the last commit from a git URL gives a working command", { timeout: 900_000 }, () => {
  const commit = execFileSync("git", ["rev-parse", "HEAD"], { cwd: root, encoding: "utf8" }).trim();
  const url = `git+file://${root.slice(0, -1)}#${commit}`;

  test("in a project", async () => {
    expect(await demo(`${await install([url])}/node_modules/.bin`)).toContain(ALL);
  });

  // Each install builds every package anew.
  if (!isReleaseCheck) return;
  test.each(NPM_VERSIONS)("globally, by the README's line under npm %i", async (version) => {
    const folder = await installGlobally(url, version);
    expect(await demo(folder)).toContain(ALL);
    const page = await succeed(`${folder}/tokenport`, ["ui", "--out", "-"], { env: userEnv });
    expect(page).toContain("Content-Security-Policy");
  });
});
