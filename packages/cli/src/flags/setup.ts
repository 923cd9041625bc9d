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
  for (const { name } of dashes.filter(({ name, secret }) => secret || name === "key"))
    remark(
      `--${name} takes its value as it is. For standard input, use --key-file - or --config -.`,
      "warning",
    );
}

/** `input` is what the command itself reads from standard input, if anything. */
export async function readSetup(format: Format, given: Given[], input?: string): Promise<Setup> {
  checkDashes(given, input);
  const values = collect(given);
  const { keys = [], keyFileEncoding = "text", config }: Sources = values.extra;
  const defaults = config === undefined ? {} : await readConfig(config, format);
  const secrets = await Promise.all(
    keys.map((key) => (key instanceof Secret ? key : readKeyFile(key, keyFileEncoding))),
  );
  const setup = makeSetup(format, values, secrets, defaults);
  return setup.options.keys.length > 0 || defaults.keys
    ? setup
    : makeSetup(format, values, readEnvironmentKeys(), defaults);
}

export function needKeys(keys: unknown[]): void {
  if (keys.length === 0) throw new UsageError("no key was given; use --key-file, or set TOKENPORT_KEY");
}
