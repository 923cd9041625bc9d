import { decodeTextFile, isRecord, readJson } from "@tokenport/core-crypto";
import { type Format, findJsonFault, type Named, readOptions } from "@tokenport/inspector";
import { UsageError } from "../usage-error.js";
import { isStandardInput, notUnicode, readFile } from "./files.js";

export async function readConfig(path: string, format: Format): Promise<Named> {
  const bytes = await readFile("--config", path);
  const file = isStandardInput(path) ? "standard input" : path;
  const text = decodeTextFile(bytes);
  if (text === undefined) throw notUnicode(file, bytes);
  const json = readJson(text);
  if (!isRecord(json))
    throw new UsageError(
      `${file} is not a JSON object${json === undefined ? `: ${findJsonFault(text)}` : ""}`,
    );
  if ("keys" in json && !Array.isArray(json.keys)) throw new UsageError(`keys in ${file} must be a list`);
  return readOptions(format, json);
}
