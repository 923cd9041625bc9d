// Turns flags, the files that they name and the environment into a format's set-up.
import { collect, type Format, type Given, makeSetup, Secret, type Setup } from "@tokenport/inspector";
import { readConfig } from "../input/config.js";
import { isStandardInput, refuseSharedInput } from "../input/files.js";
import { readEnvironmentKeys, readKeyFile } from "../input/keys.js";
import { remark } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";
import type { Sources } from "./flags.js";

function checkDashes(given: Given[], input: string | undefined): void {
  const dashes = given.filter(([, text]) => isStandardInput(text)).map(([flag]) => flag);
  const files = dashes.filter(({ value }) => value === "file" || value === "module");
  refuseSharedInput([...files.map(({ name }) => `--${name}`), ...(input ? [input] : [])]);
  for (const { name } of dashes.filter(({ name, secret }) => secret || name.endsWith("key")))
    remark(
      `--${name} takes its value as it is. For standard input, use --key-file - or --config -.`,
      "warning",
    );
}

/** `input` is what the command itself reads from standard input, if anything. */
export async function readSetup(format: Format, given: Given[], input?: string): Promise<Setup> {
  checkDashes(given, input);
  const values = collect(given);
  const { keys = [], secondKeys = [], keyFileEncoding = "text", config }: Sources = values.extra;
  const defaults = config === undefined ? {} : await readConfig(config, format);
  const load = (sources: (Secret | string)[], name: string): Promise<Secret[]> =>
    Promise.all(
      sources.map((key) => (key instanceof Secret ? key : readKeyFile(key, keyFileEncoding, name))),
    );
  const secrets = await load(keys, "key");
  const usesConfigKeys = secrets.length === 0 && defaults.keys !== undefined;

  const second = format.secondKey?.name;
  if (second && usesConfigKeys && secondKeys.length > 0)
    throw new UsageError(`--${second} goes beside --key or --key-file, not beside the keys of --config`);
  if (second && !usesConfigKeys)
    values.extra.secondKeys =
      secondKeys.length > 0 ? await load(secondKeys, second) : readEnvironmentKeys(second);
  return makeSetup(
    format,
    values,
    secrets.length > 0 || usesConfigKeys ? secrets : readEnvironmentKeys("key"),
    defaults,
  );
}

export function needKeys(keys: unknown[]): void {
  if (keys.length === 0) throw new UsageError("no key was given; use --key-file, or set TOKENPORT_KEY");
}
