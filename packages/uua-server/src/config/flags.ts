import { Command, Option } from "commander";
import type { Entry } from "./error.js";
import { envNames, OPTIONS, type OptionName } from "./options.js";

/** Go reads `-p=abc` as `abc`, where commander would take `=abc` for the secret. */
function expandShortAssignments(args: string[]): string[] {
  const valued = OPTIONS.filter(([, { takes }]) => takes).flatMap(([name, { short }]) => [
    `--${name}`,
    `-${short}`,
  ]);
  return args.map((arg, i) => {
    const [name] = OPTIONS.find(([, { short }]) => arg.startsWith(`-${short}=`)) ?? [];
    return name && !valued.includes(args[i - 1] ?? "") ? `--${name}${arg.slice(2)}` : arg;
  });
}

/** Exits on `--help` and on wrong use. */
export function readFlags(args: string[]): Map<OptionName, Entry> {
  const flags = new Map<OptionName, Entry>();
  const command = new Command("uua")
    .description("Issues and verifies uua tokens. Each long flag is also a key of the config file.")
    .combineFlagAndOptionalValue(false)
    .configureOutput({
      // A misspelt flag may have a secret attached.
      outputError: (message, write) => write(message.replace(/(unknown option '(?:--[^=']*|-.)).*'/s, "$1'")),
    });

  for (const [name, spec] of OPTIONS) {
    const { short, takes, fallback, help } = spec;
    const notes = [fallback && `default ${fallback}`, ...envNames(name, spec)].filter(Boolean).join(", ");
    // As in Go, a switch may be written --json=false.
    const usage = `${short ? `-${short}, ` : ""}--${name} ${takes ? `<${takes}>` : name === "verbose" ? "[level]" : "[bool]"}`;
    command.addOption(new Option(usage, notes ? `${help} (${notes})` : help));
    command.on(`option:${name}`, (value: string | null) => {
      const switchedOn = name === "verbose" ? Number(flags.get(name)?.value ?? 0) + 1 : true;
      flags.set(name, { value: value ?? switchedOn, origin: `--${name}` });
    });
  }
  command.parse(expandShortAssignments(args), { from: "user" });
  return flags;
}
