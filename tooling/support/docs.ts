// Finds the examples in the manual. In an example, a comment that shows output is a claim to check.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { root } from "./processes.js";

const pagesIn = (folder: string): string[] =>
  readdirSync(root + folder).flatMap((name) => (name.endsWith(".md") ? folder + name : []));

export const pages: string[] = [
  "",
  "docs/",
  "docs/frameworks/",
  "vectors/",
  ...readdirSync(`${root}packages`).map((name) => `packages/${name}/`),
].flatMap(pagesIn);

export function readPage(page: string): string {
  return readFileSync(root + page, "utf8");
}

export function codeBlocks(page: string, language: string): string[] {
  return [...readPage(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"))].map(
    ([, code = ""]) => code,
  );
}

/** The blocks that open as in ```ts title=app.ts, by that name. */
export function titledFiles(page: string): Record<string, string> {
  const blocks = readPage(page).matchAll(/^```\w+ title=(\S+)\n(.*?)^```$/gms);
  return Object.fromEntries([...blocks].map(([, name, code]) => [name, code]));
}

/** Writes examples as a TypeScript project, and gives its folder. That is inside tooling/, where the built packages resolve by name. */
export function writeProject(name: string, files: Record<string, string>): string {
  const folder = `${root}tooling/dist/${name}`;
  const tsconfig = JSON.stringify({ extends: "../../tsconfig.json", include: ["*.ts"], exclude: [] });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, code] of Object.entries({ ...files, "tsconfig.json": tsconfig }))
    writeFileSync(`${folder}/${file}`, code);
  return folder;
}

/** Matches output that holds these lines in this order. "…" stands for anything. */
export function inOrder(lines: string[]): RegExp {
  const literal = (line: string): string => line.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", ".*");
  return new RegExp(lines.map((line) => `${literal(line)}$`).join("[^]*?"), "m");
}

/** What a TypeScript example's `console.log(…); // output` lines promise. */
export function promisedOutput(code: string): RegExp {
  return inOrder(code.match(/(?<=console\.log\(.*\); \/\/ ).*/g) ?? []);
}
