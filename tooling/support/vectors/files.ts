import { readdirSync, readFileSync } from "node:fs";
import type { VectorFile } from "./runner.js";

const FOLDER = new URL("../../../vectors/", import.meta.url);

export function readVectors<File = VectorFile>(name: string): File {
  return JSON.parse(readFileSync(new URL(`${name}.json`, FOLDER), "utf8"));
}

/** The groups of all of a format's files: `south.json` first, and then the likes of `south.edges.json`. */
export function readAllVectors(format: string): VectorFile {
  const names = readdirSync(FOLDER).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);
  const further = names.filter((name) => name.startsWith(`${format}.`)).sort();
  return { format, groups: [format, ...further].flatMap((name) => readVectors(name).groups) };
}
