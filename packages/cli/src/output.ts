// Results go to standard output, and remarks to standard error.
import {
  decodeUtf8,
  escapeControls,
  formatDuration,
  fromBytes,
  isBytes,
  toHex,
} from "@tokenport/core-crypto";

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

function write(value: unknown): string {
  if (typeof value === "bigint") return `${value}`;
  if (isBytes(value)) return `{"$hex":"${toHex(value)}"}`;
  if (Array.isArray(value)) return `[${value.map(write).join()}]`;
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0" : (JSON.stringify(value) ?? "null");
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${fields.map(([key, item]) => `${JSON.stringify(key)}:${write(item)}`).join()}}`;
}

/** One line of JSON, safe at a terminal, with exact integers and with bytes as `{"$hex"}`. */
export function toJson(value: unknown): string {
  return escapeControls(write(value));
}

/** The text that bytes spell, if they are UTF-8. */
export function asText(bytes: Uint8Array): string | undefined {
  return decodeUtf8(fromBytes(bytes));
}

/** A value on one line, for a person. */
export function show(value: unknown): string {
  return toJson(isBytes(value) ? (asText(value) ?? value) : value);
}

/** Prints a token or payload: exactly into a pipe, and escaped at a terminal. */
export function printData(value: unknown): void {
  const { isTTY } = process.stdout;
  if (isBytes(value) && !isTTY) process.stdout.write(value);
  else if (isBytes(value)) printData(asText(value) ?? toJson(value));
  else if (typeof value === "string") print(isTTY ? escapeControls(value) : value);
  else print(toJson(value));
}

/** Such as `2025-06-01T13:00:00Z (in 59m59s)`. */
export function showTime(ms: number, now: number): string {
  const date = new Date(ms);
  if (Number.isNaN(date.getTime())) return `${ms} ms after 1970`;
  const seconds = Math.floor(Math.abs(ms - now) / 1000);
  const span =
    seconds >= 172_800
      ? `${Math.floor(seconds / 86_400)} days`
      : formatDuration(BigInt(seconds) * 1_000_000_000n);
  return `${date.toISOString().replace(".000", "")} (${ms > now ? `in ${span}` : `${span} ago`})`;
}

export function table(rows: string[][], indent = ""): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map(
    (row) => indent + row.map((cell, i) => (i + 1 < row.length ? cell.padEnd(width(i)) : cell)).join("  "),
  );
}
