// Values as text for a person.
import {
  decodeUtf8,
  escapeControls,
  formatDuration,
  fromBytes,
  isBytes,
  toHex,
} from "@tokenport/core-crypto";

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

/** The same JSON, laid out over several lines. */
export function toIndentedJson(value: unknown): string {
  let depth = 0;
  // Bounded, or deep nesting would make the text grow by its square.
  const newLine = (): string => `\n${"  ".repeat(Math.min(depth, 20))}`;
  return toJson(value).replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\}|\[\]|[{}[\]:,]/g, (word) => {
    if (word.length > 1) return word;
    if (word === ":") return ": ";
    if (word === "{" || word === "[") depth++;
    else if (word !== ",") depth--;
    return word === "}" || word === "]" ? newLine() + word : word + newLine();
  });
}

/** The text that bytes spell, if they are UTF-8. */
export function asText(bytes: Uint8Array): string | undefined {
  return decodeUtf8(fromBytes(bytes));
}

/** A value on one line, for a person. */
export function show(value: unknown): string {
  return toJson(isBytes(value) ? (asText(value) ?? value) : value);
}

/** In RFC 3339, where a `Date` can hold it. */
export function showInstant(ms: number): string {
  const date = new Date(ms);
  return Number.isNaN(date.getTime()) ? `${ms} ms after 1970` : date.toISOString().replace(".000", "");
}

/** Such as `2025-06-01T13:00:00Z (in 59m59s)`. */
export function showTime(ms: number, now: number): string {
  if (Number.isNaN(new Date(ms).getTime())) return showInstant(ms);
  const seconds = Math.floor(Math.abs(ms - now) / 1000);
  const span =
    seconds >= 172_800
      ? `${Math.floor(seconds / 86_400)} days`
      : formatDuration(BigInt(seconds) * 1_000_000_000n);
  return `${showInstant(ms)} (${ms > now ? `in ${span}` : `${span} ago`})`;
}
