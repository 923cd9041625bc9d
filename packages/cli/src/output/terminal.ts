// Results go to standard output, and remarks to standard error.
import { escapeControls, isBytes } from "@tokenport/core-crypto";
import { asText, type Spelling, toJson } from "@tokenport/inspector";

const COLOURS = { good: 32, bad: 31, warning: 33 };

export function paint(
  colour: keyof typeof COLOURS,
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? `\x1b[${COLOURS[colour]}m${text}\x1b[39m` : text;
}

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function remark(text: string, colour?: keyof typeof COLOURS): void {
  const line = escapeControls(text);
  process.stderr.write(`${colour ? paint(colour, line, process.stderr) : line}\n`);
}

/** Prints a token or payload: exactly into a pipe, and escaped at a terminal. */
export function printData(value: unknown): void {
  const { isTTY } = process.stdout;
  if (isBytes(value) && !isTTY) process.stdout.write(value);
  else if (isBytes(value)) printData(asText(value) ?? toJson(value));
  else if (typeof value === "string") print(isTTY ? escapeControls(value) : value);
  else print(toJson(value));
}

export function table(rows: string[][], indent = ""): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map(
    (row) => indent + row.map((cell, i) => (i + 1 < row.length ? cell.padEnd(width(i)) : cell)).join("  "),
  );
}

/** Says where in the text the token was. */
export function remarkOnFinding({ removed, run }: Spelling): void {
  remarkOnRemoved(removed, "the token");
  if (run?.name !== undefined) remark(`The token was found under the name ${toJson(run.name)}.`);
}

/** The same for `--json`. A bare token adds no field. */
export function findingOf({ removed, run }: Spelling): {
  leftAside?: string[];
  foundUnder?: string | undefined;
} {
  return removed.length > 0 ? { leftAside: removed, foundUnder: run?.name } : {};
}

export function remarkOnRemoved(removed: string[], from: string): void {
  if (removed.length > 0) remark(`Removed from ${from}: ${removed.join(", ")}.`);
}
