#!/usr/bin/env node
// The tree of commands. Each command's code is loaded only when it runs.
import { CLOCK, collect, FORMATS, type Format, type Setting, type Setup } from "@tokenport/inspector";
import { version } from "../package.json";
import { TokenportCommand } from "./flags/command.js";
import { flagsFor, inFlagTerms, keyFlagsFor } from "./flags/flags.js";
import { needKeys, readSetup } from "./flags/setup.js";
import { variableFor } from "./input/keys.js";
import { UsageError } from "./usage-error.js";

const KEY_HELP = `
Keep keys out of the command line, which other users and your shell's history
can see: use --key-file, --config, TOKENPORT_KEY or TOKENPORT_KEY_HEX.
The file "-" is standard input.

A text key file's last line break is not part of the key, nor is a byte-order
mark or white space around it. With --key-file-encoding exact, every byte is.`;

function keyHelpOf({ keyHelp, secondKey }: Format): string {
  const variable = secondKey && variableFor(secondKey.name);
  const lines = [
    keyHelp && inFlagTerms([keyHelp, secondKey?.help ?? []].flat().join(" ")),
    variable && `That may also come from ${variable} or ${variable}_HEX.`,
  ];
  return `${lines.map((line) => (line ? `\n${line}` : "")).join("")}${keyHelp ? "\n" : ""}${KEY_HELP}`;
}

const PAYLOAD_HELP: Record<Format["payload"], string> = {
  text: 'text; if left out or "-", standard input less one final line break',
  bytes: 'text; if left out or "-", every byte of standard input',
  json: 'JSON; read from standard input if left out or "-"',
};
const TOKEN_HELP = 'read from standard input if left out or "-"';

const INSPECT_FLAGS: Setting[] = [
  CLOCK,
  {
    name: "ttl",
    value: "duration",
    sets: "options.ttl",
    help: "the service's lifetime, for tokens that carry none",
  },
  ...FORMATS.flatMap(({ name, settings }) =>
    settings.flatMap((setting) =>
      setting.forReading ? { ...setting, help: `for ${name}: ${setting.help}` } : [],
    ),
  ),
];

const program = new TokenportCommand("tokenport")
  .description("Signs, verifies and explains Go's token formats.")
  .version(version)
  .enablePositionalOptions()
  .configureHelp({ helpWidth: Math.min(process.stdout.columns || 100, 100) })
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .addHelpText("after", "\nExit status: 0 done or valid, 1 token rejected, 2 wrong use.");

function subcommand(parent: TokenportCommand, name: string, description: string): TokenportCommand {
  return parent.command(name).description(description) as TokenportCommand;
}

/** Adds `tokenport <verb> <format>` for every format. */
function forEachFormat(
  verb: string,
  description: string,
  define: (command: TokenportCommand, format: Format) => void,
): void {
  const parent = subcommand(program, verb, description)
    .usage("<format> [options]")
    .helpCommand(false)
    .commandsGroup("Formats:");
  parent
    .allowUnknownOption()
    .allowExcessArguments()
    .action(() => {
      parent.error(`${verb} needs a format first: ${FORMATS.map(({ name }) => name).join(", ")}`);
    });
  for (const format of FORMATS) define(subcommand(parent, format.name, format.summary), format);
}

type Work = (setup: Setup, argument: string | undefined, json: boolean, isExact: boolean) => Promise<number>;

function keyedVerb(
  verb: string,
  description: string,
  load: (command: TokenportCommand) => Promise<Work>,
): void {
  const side = verb === "sign" ? "sign" : "verify";
  forEachFormat(verb, description, (command, format) => {
    const example = `tokenport ${verb} ${format.name} ${format.examples[side]}${side === "verify" ? " < token.txt" : ""}`;
    if (side === "sign") command.argument("[payload]", PAYLOAD_HELP[format.payload]);
    else command.argument("[token]", TOKEN_HELP);
    command
      .withFlags(
        flagsFor(side, format).filter(({ explainOnly }) => !explainOnly || verb === "explain"),
        format,
      )
      .addHelpText("after", `${keyHelpOf(format)}\n\nExample:\n  ${example}`);
    if (side === "verify")
      command.option("--exact", "take only a bare token, with no text around it; for scripts");
    if (verb === "verify") command.option("--lines", "check one token a line, and end with counts");
    command.runs(async (argument, json) => {
      const takesPayload = !command.given.some(([flag]) => flag.replacesPayload);
      if (!takesPayload && command.args.length > 0) throw new UsageError("these flags take no payload");
      const input = side === "sign" ? "the payload" : "the token";
      const setup = await readSetup(
        format,
        command.given,
        argument === undefined && takesPayload ? input : undefined,
      );
      needKeys(setup.options.keys);
      return (await load(command))(setup, takesPayload ? argument : "", json, command.opts().exact === true);
    });
  });
}

keyedVerb("sign", "make a token", async () => (await import("./commands/sign.js")).sign);
keyedVerb("verify", "check a token and print its payload", async (command) =>
  command.opts().lines
    ? (await import("./commands/verify-lines.js")).verifyLines
    : (await import("./commands/verify.js")).verify,
);
keyedVerb(
  "explain",
  "find out why a token fails",
  async () => (await import("./commands/explain.js")).explain,
);

const inspect = subcommand(
  program,
  "inspect",
  "find the tokens in a text and show their fields, without a key",
);
inspect
  .argument("[token]", TOKEN_HELP)
  .withFlags(INSPECT_FLAGS)
  .runs(async (argument, json) =>
    (await import("./commands/inspect.js")).inspect(collect(inspect.given), argument, json),
  );

forEachFormat("keygen", "print a new key", (command, format) => {
  command
    .option("--hex", "print bytes in hex, for --key-hex, in place of text")
    .addHelpText(
      "after",
      `\nWith --json it prints a file for --config.\n\nExample:\n  (umask 077; tokenport keygen ${format.name} > key)`,
    )
    .runs(async () => {
      const { deriveKeys, keygen } = await import("./commands/keygen.js");
      const isNew = !command.opts().derive && command.given.length === 0;
      return isNew
        ? keygen(format, command.opts())
        : deriveKeys(await readSetup(format, command.given), command.opts());
    });
  if (format.derive) {
    command
      .option("--derive", "print existing keys in a form that loads at once; the flags below imply it")
      .withFlags(keyFlagsFor(format), format)
      .addHelpText(
        "after",
        `  (umask 077; tokenport keygen ${format.name} --derive --key-file key > derived)`,
      );
  }
});

const conform = subcommand(program, "conform", "check a port of a format, in any language");
conform
  .usage("<format> [options] -- <program> [arguments]")
  .argument("[format]", FORMATS.map(({ name }) => name).join(", "))
  .argument("[program...]", "started once, with no shell; it answers each line of JSON with one")
  .option("--manual", "print the protocol and the specification of every format, as Markdown")
  .option("--strict", "fail on remarks too, such as another error code")
  .option("--seed <number>", "draw other random cases (default 1)")
  .option("--timeout <duration>", "the time for each answer, the first included (default 30s)")
  .addHelpText("after", "\nExit status: 0 passed, 1 failed, 2 wrong use, or the program broke the protocol.")
  .addHelpText("after", `\nExample:\n  tokenport conform ${FORMATS[0]?.name} -- python3 port.py`)
  .runs(async () => (await import("./commands/conform.js")).conform(conform.args, conform.opts()));

const ui = subcommand(program, "ui", "open the inspector, a page that works offline");
ui.option("--out <file>", 'write the page there, and open nothing; "-" is standard output').runs(
  async (_none, json) => (await import("./commands/ui.js")).ui(ui.opts().out, json),
);

subcommand(program, "demo", "verify and re-sign a token that Go made, in every format").runs(
  async (_none, json) => (await import("./commands/demo.js")).demo(json),
);

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // The reader has all that it wanted, as with `| head`.
    if (error.code === "EPIPE") process.exit();
    program.error(`cannot write the output (${error.code})`);
  });
}

await program.parseAsync();
