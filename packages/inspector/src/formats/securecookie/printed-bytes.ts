// The ways in which a database's own tool prints a record's bytes.
import { type ByteString, decodeBase64, fromBytes, fromHex } from "@tokenport/core-crypto";

const REDIS_ESCAPES: Record<string, string> = { a: "\x07", b: "\b", n: "\n", r: "\r", t: "\t" };

/** redis-cli prints `"\r\x7f\x04…"`. The quotes have been taken off. */
function fromRedisQuotes(text: string): ByteString | undefined {
  if (!text.includes("\\x") || /[^ -~]/.test(text)) return undefined;
  return text.replace(/\\(?:x([\da-f]{2})|(.))/g, (_, hex: string | undefined, letter: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (REDIS_ESCAPES[letter] ?? letter),
  ) as ByteString;
}

/** psql prints `\x0d7f…`, and mysql `0x0D7F…`. A search leaves the backslash behind. */
function fromPrintedHex(text: string): ByteString | undefined {
  const [, digits] = /^(?:[\\0]?x)?([\da-f]+)$/i.exec(text) ?? [];
  return digits && digits.length % 2 === 0 ? fromBytes(fromHex(digits)) : undefined;
}

function fromAnyBase64(text: string): ByteString | undefined {
  return decodeBase64(
    text
      .replace(/={1,2}$/, "")
      .replaceAll("+", "-")
      .replaceAll("/", "_"),
    "raw-base64url",
  );
}

export function fromPrinted(text: string): ByteString | undefined {
  return fromPrintedHex(text) ?? fromAnyBase64(text) ?? fromRedisQuotes(text);
}
