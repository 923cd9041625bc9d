import { readFileSync } from "node:fs";
import type { VectorFile } from "./runner.js";

export function readVectors<File = VectorFile>(name: string): File {
  return JSON.parse(readFileSync(new URL(`../../vectors/${name}.json`, import.meta.url), "utf8"));
}
