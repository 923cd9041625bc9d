import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../../../tooling/support/processes.js";
import { ALICE, recording } from "../../../tooling/support/uua-service.js";
import { findFiles } from "../src/config/search.js";
import { serve } from "./serve.js";

function folderWithConfigIn(name, contents = "") {
  const folder = folderWith();
  mkdirSync(`${folder}/${name}`);
  writeFileSync(`${folder}/${name}/uua.yaml`, contents);
  return folder;
}

function find(folder, { confDir, named = [], home = "absent" }) {
  process.chdir(folder);
  const warnings = [];
  const files = findFiles({ confDir, named }, { XDG_CONFIG_HOME: home }, warnings);
  return { files: files.map((file) => file.slice(process.cwd().length + 1)), warnings };
}

test("a user in a file that Go skipped can log in, and the start warns of that file", async () => {
  const home = folderWithConfigIn("uua", JSON.stringify({ auth: recording.config.auth }));
  const service = await serve([], {}, { env: { XDG_CONFIG_HOME: home } });
  expect(service.output()).toContain(
    `WARN ${home}/uua/uua.yaml: is in use, but Go's uua would have skipped it`,
  );
  expect((await service.post("login", ALICE)).status).toBe(200);
});

test.each([
  [{ confDir: "uua" }, 0],
  [{ confDir: "./uua" }, 1],
  [{ confDir: "uua/" }, 1],
  [{ home: "." }, 1],
  [{ home: ".", confDir: "./uua" }, 1],
  [{ home: ".", confDir: "uua" }, 0],
  [{ home: ".", named: ["uua/uua.yaml"] }, 0],
])("%j gives %i warnings", (given, count) => {
  const { files, warnings } = find(folderWithConfigIn("uua"), given);
  expect(files).toEqual(["uua/uua.yaml"]);
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/uua\/uua.yaml: .*skipped/)));
});

test("a file's name matches in any letter case", () => {
  const folder = folderWith({ "Uua.JSON": "", "UUA.yaml": "", "uua.yaml.bak": "", "uua2.yaml": "" });
  expect(find(folder, { confDir: "./" })).toEqual({ files: ["UUA.yaml", "Uua.JSON"], warnings: [] });
});
