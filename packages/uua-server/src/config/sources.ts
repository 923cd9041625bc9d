// Gathers values from files, the environment and flags. A later source overrides an earlier one.
import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { type Entry, errorCode, refuse } from "./error.js";
import { PARSERS, readConfigFile } from "./file.js";
import { envNames, OPTIONS, type OptionName } from "./options.js";

type Layer = Map<OptionName, Entry>;

export interface Sources {
  values: Layer;
  /** Password hashes, by the user's name as it was written. */
  users: Map<string, Entry>;
  files: string[];
  warnings: string[];
}

const USER_PREFIX = "auth.password.";

function readEnvironment(env: NodeJS.ProcessEnv): Layer {
  const layer: Layer = new Map();
  for (const [name, spec] of OPTIONS) {
    const origin = envNames(name, spec).find((variable) => env[variable]);
    if (origin) layer.set(name, { value: env[origin], origin });
  }
  return layer;
}

function search(folder: string, warnings: string[], mustExist = false): string[] {
  try {
    const names = readdirSync(folder).filter((name) => name.startsWith("uua") && PARSERS.has(name.slice(3)));
    return names.sort().map((name) => resolve(folder, name));
  } catch (error) {
    const code = errorCode(error);
    if (mustExist || code !== "ENOENT") warnings.push(`${folder}: cannot be searched for uua.* (${code})`);
    return [];
  }
}

function findFiles(env: NodeJS.ProcessEnv, layers: Layer[], warnings: string[]): string[] {
  const given = (name: OptionName): string[] =>
    layers.flatMap((layer) => (layer.get(name)?.value as string) || []);
  const standard = ["/etc/uua", join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), "uua"), "."];
  const files = [
    ...standard.flatMap((folder) => search(folder, warnings)),
    ...given("conf-dir")
      .slice(-1)
      .flatMap((folder) => search(folder, warnings, true)),
    ...given("config").map((path) => resolve(path)),
  ];
  return files.filter((file, index) => files.lastIndexOf(file) === index);
}

function readFileLayer(file: string, { users, warnings }: Sources): Layer {
  const layer: Layer = new Map();
  for (const [key, value] of readConfigFile(file)) {
    // YAML reads `{pass:secret}` as one key, which must not reach the log.
    const [, joined] = (value === null && /^(.*?)[:=]/s.exec(key)) || [];
    if (joined !== undefined)
      refuse({ origin: `${file}: ${joined}` }, "needs a colon and a space before its value");
    const entry = { value, origin: `${file}: ${key}` };
    const lower = key.toLowerCase();
    const [name] = OPTIONS.find(([name]) => name === lower || lower.startsWith(`${name}.`)) ?? [];
    if (lower.startsWith(USER_PREFIX)) users.set(key.slice(USER_PREFIX.length), entry);
    else if (lower === "auth" || lower === "auth.password") {
      if (value !== null) refuse(entry, "must map each user's name to a hash, under auth.password");
    } else if (!name || name === "config" || name === "conf-dir")
      warnings.push(`${entry.origin}: unknown key, ignored`);
    else if (name !== lower)
      refuse({ origin: `${file}: ${name}` }, "must be a single value; put it in quotes");
    else if (layer.has(name)) refuse(entry, "is given twice");
    else layer.set(name, entry);
  }
  return layer;
}

export function gatherSources(flags: Layer, env: NodeJS.ProcessEnv): Sources {
  const warnings: string[] = [];
  const outer = [readEnvironment(env), flags];
  const sources: Sources = {
    values: new Map(),
    users: new Map(),
    files: findFiles(env, outer, warnings),
    warnings,
  };
  for (const [name, { fallback }] of OPTIONS) {
    if (fallback) sources.values.set(name, { value: fallback, origin: `--${name}` });
  }
  for (const layer of [...sources.files.map((file) => readFileLayer(file, sources)), ...outer]) {
    // These are two ways to give one thing, so either overrides both.
    if (layer.get("rsa")?.value || layer.get("sign-key")?.value) {
      sources.values.delete("rsa");
      sources.values.delete("sign-key");
    }
    for (const [name, entry] of layer) sources.values.set(name, entry);
  }
  return sources;
}
