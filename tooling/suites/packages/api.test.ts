// Each package's public API is committed as api.txt. After a change on purpose: npm run test:packages -- -u
import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { root, succeed } from "../../support/processes.js";
import { packageNames } from "./tarballs.js";

function declarations(folder) {
  const printer = ts.createPrinter({ removeComments: true });
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".d.ts"));
  return files
    .sort()
    .map(
      (file) =>
        `// ${file}\n${printer.printFile(ts.createSourceFile(file, readFileSync(`${folder}/${file}`, "utf8"), 99))}`,
    )
    .join("\n")
    .replace(/-[\w-]{8}(?=\.(js"|d\.ts))/g, "");
}

/** The usage and flags of a command, and of those below it. */
async function flags(program, path = []) {
  const help = await succeed(process.execPath, [program, ...path, "--help"]);
  const below =
    /^(?:Commands|Formats):\n(.*?)(?:\n\n|\n$(?!.))/ms.exec(help)?.[1].match(/(?<=^ {2})(?!help)\S+/gm) ?? [];
  let report = `${help.split("\n")[0]}\n${help.match(/^ {2}-\S+( \S+)*/gm).join("\n")}\n`;
  for (const name of below) report += await flags(program, [...path, name]);
  return report;
}

test.each(packageNames)("the API of %s is the committed one", async (name) => {
  const folder = `${root}packages/${name}`;
  const { bin, exports } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const report = bin
    ? (await Promise.all(Object.values(bin).map((file) => flags(`${folder}/${file}`)))).join("")
    : `// entry points: ${Object.keys(exports).join(" ")}\n${declarations(`${folder}/dist`)}`;
  expect(report).not.toMatch(/\bany\b/);
  await expect(report).toMatchFileSnapshot(`${folder}/api.txt`);
});
