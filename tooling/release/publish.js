// `npm run release:publish`: publishes to the registry that npm is set up for. After a failure, run it again.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { stage } from "./stage.js";

function fail(message) {
  console.error(message);
  process.exit(1);
}

function isPublished(id) {
  const { status, stdout } = spawnSync(`npm view ${id} version`, { shell: true, encoding: "utf8" });
  return status === 0 && stdout.trim() !== "";
}

if (readdirSync(".changeset").some((file) => file.endsWith(".md")))
  fail("Some changes have no version yet. Run `npm run release:version` first.");

for (const { folder, id } of stage()) {
  if (isPublished(id)) {
    console.log(`${id} is published already`);
    continue;
  }
  // npm keeps the terminal, where it may ask for a one-time password.
  const publish = `npm publish "${folder}" --access public --loglevel warn`;
  if (spawnSync(publish, { shell: true, stdio: "inherit" }).status !== 0) fail(`Failed to publish ${id}.`);
}
