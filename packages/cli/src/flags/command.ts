import { type Format, type Given, inSettingTerms, type Setting } from "@tokenport/inspector";
import { Command, Option, type ParseOptionsResult } from "commander";
import { remark } from "../output/terminal.js";
import { helpOf, inFlagTerms, usageOf } from "./flags.js";

const LOOKS_LIKE_A_FLAG = /^(?:--[a-zA-Z][\w-]{0,24}(?:=|$)|-[a-zA-Z][a-z-]{0,18}$)/;

/** Commander's command, with our manners. */
export class TokenportCommand extends Command {
  readonly given: Given[] = [];
  private readonly flags: Setting[] = [];
  private format: Format | undefined;

  override createCommand(name?: string): TokenportCommand {
    return new TokenportCommand(name);
  }

  /** A token may start with a dash. */
  override parseOptions(args: string[]): ParseOptionsResult {
    const { operands, unknown } = super.parseOptions(args);
    if (this.commands.length > 0 || unknown.some((arg) => LOOKS_LIKE_A_FLAG.test(arg)))
      return { operands, unknown };
    return { operands: [...operands, ...unknown], unknown: [] };
  }

  /** Wrong use gets one line and a suggestion. */
  override error(message: string): never {
    const path = [this.parent?.parent, this.parent, this]
      .flatMap((command) => command?.name() ?? [])
      .join(" ");
    const line = message
      .replace(/^error: /, "")
      // A misspelt flag may have a secret attached.
      .replace(/(unknown option '--[^=']*)=.*'/s, "$1'")
      .replace(/^too many arguments.*/s, "too many arguments; put one that holds spaces in quotes")
      .replace(/\n\((Did you mean .*)\)$/, ". $1")
      .replace(/(?<![.?])$/, ".");
    remark(`tokenport: ${line} See "${path} --help".`);
    process.exit(2);
  }

  withFlags(flags: Setting[], format?: Format): this {
    this.format = format;
    for (const flag of flags) {
      const option = new Option(usageOf(flag), helpOf(flag));
      this.addOption(option).on(`option:${option.name()}`, (text?: string) => this.given.push([flag, text]));
      this.flags.push(flag);
    }
    return this;
  }

  /** Runs `work`, which gives the exit status. The library's `TypeError`s are wrong use, told in terms of flags. */
  runs(work: (argument: string | undefined, json: boolean) => Promise<number>): this {
    this.allowExcessArguments(false);
    return this.option("--json", "print one JSON object").action(async () => {
      try {
        // A dash means the same as no argument: standard input.
        process.exitCode = await work(
          this.args[0] === "-" ? undefined : this.args[0],
          this.opts().json === true,
        );
      } catch (error) {
        this.error(error instanceof TypeError ? this.reword(error.message) : (error as Error).message);
      }
    });
  }

  private reword(message: string): string {
    // Only a config can hold an unknown option, and it needs the options' own names.
    if (message.includes(" has no option ")) return message;
    const { rewordings, secondKey } = this.format ?? {};
    const key = secondKey && message.includes(`.${secondKey.field} `) ? secondKey.name : "key";
    return inFlagTerms(inSettingTerms(message, this.flags, rewordings))
      .replace("use fromHex", `use --${key}-hex or --key-file-encoding hex`)
      .replace(/fromBase64(?: or fromBase64url)?$/, `--${key}-base64 or --key-file-encoding base64`);
  }
}
