import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { formats } from "../formats.js";
import { codeBlocks, inOrder, pages } from "../testing/docs.js";
import { folderWith, freePort, root, run, succeed } from "../testing/processes.js";
import { isReleaseCheck } from "../testing/versions.js";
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

describe("an install of the last commit from a git URL gives a working command", { timeout: 900_000 }, () => {
  const commit = execFileSync("git", ["rev-parse", "HEAD"], { cwd: root, encoding: "utf8" }).trim();
  const url = `git+file://${root.slice(0, -1)}#${commit}`;

  test("in a project", async () => {
    expect(await demo(`${await install([url])}/node_modules/.bin`)).toContain(ALL);
  });

  // Each install builds every package anew.
  if (!isReleaseCheck) return;
  test("globally, with the README's flags", async () => {
    const prefix = folderWith();
    await install(["--global", "--install-links", "--prefix", prefix, url]);
    expect(await demo(`${prefix}/bin`)).toContain(ALL);
    const page = await succeed(`${prefix}/bin/tokenport`, ["ui", "--out", "-"], { env: userEnv });
    expect(page).toContain("Content-Security-Policy");
  });
});
