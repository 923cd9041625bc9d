// Reads one config file. A parser's own message quotes the file, secrets and all, so only its line is passed on.
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import {
  decodeBase64,
  decodeTextFile,
  decodeUtf8,
  isRecord,
  readJson,
  toBytes,
} from "@tokenport/core-crypto";
import { parse as parseToml, type TomlError } from "smol-toml";
import { parseDocument, type ScalarTag, visit } from "yaml";
import { errorCode, refuse } from "./error.js";

type Parsed = { value: unknown } | { fault: string };

/** Whether some continuation could make this valid JSON. */
function isJsonSoFar(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    return new RegExp(`end of JSON input|at position ${text.length}\\b`).test(`${error}`);
  }
}

function json(text: string): Parsed {
  const value = readJson(text);
  if (value !== undefined) return { value };
  // Node gives no position for some faults, so find the first line that cannot go on.
  const lines = text.split("\n");
  const faulty = lines.findIndex((_, index) => !isJsonSoFar(`${lines.slice(0, index + 1).join("\n")}\n`));
  return { fault: faulty < 0 ? "invalid JSON: it ends too early" : `invalid JSON at line ${faulty + 1}` };
}

function toml(text: string): Parsed {
  try {
    return { value: parseToml(text, { integersAsBigInt: true }) };
  } catch (error) {
    return { fault: `invalid TOML at line ${(error as TomlError).line}` };
  }
}

/** Go reads `!!binary` as a string of bytes, under any key. The parser's own reading would skip over a typo. */
const BINARY: ScalarTag = {
  tag: "tag:yaml.org,2002:binary",
  resolve(base64, onError) {
    const bytes = decodeBase64(base64.replace(/\s/g, ""), "base64");
    if (bytes === undefined) return onError("not base64");
    return decodeUtf8(bytes) ?? toBytes(bytes);
  },
};

function yaml(text: string): Parsed {
  // Go reads YAML 1.1, where `yes` and `1_000` are not text.
  const document = parseDocument(text, {
    version: "1.1",
    intAsBigInt: true,
    stringKeys: true,
    customTags: (tags) => [BINARY, ...tags],
  });
  // An unknown tag is only a warning, but `pass: !secret x` would silently lose its first word.
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const kind = problem.code.toLowerCase().replaceAll("_", " ");
    return { fault: `invalid YAML at line ${problem.linePos?.[0].line} (${kind})` };
  }
  // The parser takes `e123`, `1e999` and `12:30` for numbers, and `2020-01-31` for a date. To Go they are text.
  visit(document, {
    Scalar(_key, node) {
      const isNoNumber = typeof node.value === "number" && !Number.isFinite(node.value);
      if (
        node.format === "TIME" ||
        node.value instanceof Date ||
        (isNoNumber && !/\.(inf|nan)$/i.test(`${node.source}`))
      )
        node.value = node.source;
    },
  });
  try {
    return { value: document.toJS() ?? {} };
  } catch {
    return { fault: "invalid YAML (a value that starts with * needs quotes)" };
  }
}

export const PARSERS: ReadonlyMap<string, (text: string) => Parsed> = new Map([
  ...[".json", ".js"].map((ending) => [ending, json] as const),
  ...[".toml", ".tml", ".conf", ".cnf", ".ini"].map((ending) => [ending, toml] as const),
  ...[".yaml", ".yml"].map((ending) => [ending, yaml] as const),
]);

function parseByContent(text: string): Parsed {
  const attempts = [json, toml, yaml].map((parse) => parse(text));
  const faults = attempts.map((attempt) => ("fault" in attempt ? attempt.fault : "no keys"));
  return (
    attempts.find((attempt) => "value" in attempt && isRecord(attempt.value)) ?? { fault: faults.join("; ") }
  );
}

/** Joins nested keys with dots, so that a user named `a.b` is the same whether or not TOML split it. */
function flatten(record: Record<string, unknown>, origin: string, path: string[] = []): [string, unknown][] {
  if (path.length > 32) refuse({ origin }, "nests too deeply, or contains itself");
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) ? flatten(value, origin, [...path, key]) : [[[...path, key].join("."), value]],
  );
}

export function readConfigFile(path: string): [key: string, value: unknown][] {
  const file = { origin: path };
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    refuse(file, `cannot be read (${errorCode(error)})`);
  }
  const text = decodeTextFile(bytes) ?? refuse(file, "is neither UTF-8 nor UTF-16; save it as UTF-8");
  const parsed = (PARSERS.get(extname(path).toLowerCase()) ?? parseByContent)(text.replace(/\r\n?/g, "\n"));
  if ("fault" in parsed) refuse(file, parsed.fault);
  return isRecord(parsed.value) ? flatten(parsed.value, path) : refuse(file, "must hold keys with values");
}
