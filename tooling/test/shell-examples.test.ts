import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { codeBlocks, inOrder, pages } from "../testing/docs.js";
import { folderWith, freePort, root, run } from "../testing/processes.js";

const COMMANDS = { tokenport: "cli", uua: "uua-server", mkpass: "uua-server" };

function commandsOnPath() {
  const scripts = Object.entries(COMMANDS).map(([name, folder]) => [
    name,
    `#!/bin/sh\nexec "${process.execPath}" "${root}packages/${folder}/dist/${name}.js" "$@"\n`,
  ]);
  const bin = folderWith(Object.fromEntries(scripts));
  for (const [name] of scripts) chmodSync(`${bin}/${name}`, 0o755);
  return `${bin}:${process.env.PATH}`;
}

// A block that shows its output in comments is run. The others install or test, and CI runs those itself.
const examples = pages
  .map((page) => [
    page,
    codeBlocks(page, "sh")
      .filter((code) => /^# /m.test(code))
      .join(""),
  ])
  .filter(([, script]) => script);

test("the guides are among them", () => {
  expect(examples.map(([page]) => page)).toEqual(
    expect.arrayContaining(["docs/migrating.md", "packages/uua-server/README.md"]),
  );
});

test.each(examples)("the commands of %s print what it says", async (_page, script) => {
  const cwd = folderWith();
  const onFreePort = script.replaceAll("6089", await freePort());
  const { stdout } = await run("bash", ["-c", `exec 2>&1\n${onFreePort}`], {
    cwd,
    env: { PATH: commandsOnPath(), HOME: cwd },
  });
  expect(stdout).toMatch(inOrder(script.match(/(?<=^# ).*/gm)));
});
