// Gathers values from files, the environment and flags. A later source overrides an earlier one.
import { type Entry, filled, refuse } from "./error.js";
import { readConfigFile } from "./file.js";
import { ALTERNATIVES, envNames, OPTIONS, type OptionName } from "./options.js";
import { findFiles } from "./search.js";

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

/** Of two ways to give one thing, either overrides both. */
function applyLayer(layer: Layer, { values, warnings }: Sources): void {
  for (const [name, entry] of layer) values.set(name, entry);
  for (const [preferred, other] of ALTERNATIVES) {
    const [first, second] = [filled(layer.get(preferred)), filled(layer.get(other))];
    if (first && second) warnings.push(`${second.origin}: ignored, since ${first.origin} is given too`);
    if (first || second) values.delete(first ? other : preferred);
  }
}

export function gatherSources(flags: Layer, env: NodeJS.ProcessEnv): Sources {
  const warnings: string[] = [];
  const outer = [readEnvironment(env), flags];
  const given = (name: OptionName): string[] =>
    outer.flatMap((layer) => (layer.get(name)?.value as string) || []);
  const sources: Sources = {
    values: new Map(),
    users: new Map(),
    files: findFiles({ confDir: given("conf-dir").at(-1), named: given("config") }, env, warnings),
    warnings,
  };
  for (const [name, { fallback }] of OPTIONS) {
    if (fallback) sources.values.set(name, { value: fallback, origin: `--${name}` });
  }
  for (const layer of [...sources.files.map((file) => readFileLayer(file, sources)), ...outer])
    applyLayer(layer, sources);
  return sources;
}
