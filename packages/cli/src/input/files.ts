import { readFileSync } from "node:fs";
import { decodeTextFile, detectEncoding } from "@tokenport/core-crypto";
import { lastLineOf } from "@tokenport/inspector";
import { remark } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

/** Whether a file's name stands for standard input. */
export function isStandardInput(path: string | undefined): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** Whoever came second would read nothing, and might sign that. */
export function refuseSharedInput([first, second]: string[]): void {
  if (second !== undefined)
    throw new UsageError(`${first} and ${second} cannot both come from standard input`);
}

/** It stops reading once it has more than `limit` bytes. */
export async function readStandardInput(what: string, limit = Infinity): Promise<Uint8Array> {
  if (process.stdin.isTTY) remark(`Enter the ${what}, then press Ctrl-D.`);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) break;
  }
  return Buffer.concat(chunks);
}

export async function readFile(flag: string, path: string): Promise<Uint8Array> {
  if (isStandardInput(path)) return readStandardInput(`contents of ${flag}`);
  try {
    return readFileSync(path);
  } catch (error) {
    // Not the path: it may be a key that was given to the wrong flag.
    throw new UsageError(`cannot read the file of ${flag} (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** Whether bytes that are not Unicode look like text in a code page, such as Windows-1252. */
export function isCodePageText(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte >= 0x20 || byte === 0x09 || byte === 0x0a || byte === 0x0d);
}

/** Which code page it is cannot be told, and the wrong one would sign other text. */
export function notUnicode(what: string, bytes: Uint8Array): UsageError {
  const [readable = ""] = new TextDecoder(detectEncoding(bytes)).decode(bytes).split("\ufffd", 1);
  return new UsageError(
    `${what} is not UTF-8 on line ${lastLineOf(readable)}; save it as UTF-8, or convert it, as with iconv -f WINDOWS-1252 -t UTF-8`,
  );
}

/** Decodes bytes that may or may not be text, and names the marks of an editor that this removed. */
export function decodeIfText(bytes: Uint8Array): { text: string; removed: string[] } | undefined {
  const text = decodeTextFile(bytes);
  if (text === undefined) return undefined;
  if (detectEncoding(bytes) === "utf-8")
    return { text, removed: bytes.length > Buffer.byteLength(text) ? ["a byte-order mark"] : [] };
  // Nearly any bytes decode as UTF-16, and one binary key in a hundred starts like it.
  const isMarkedLine = Number(bytes[0]) >= 0xfe && Number(bytes[1]) >= 0xfe && text.endsWith("\n");
  return isMarkedLine || /^[\t\r\n -~]*$/.test(text) ? { text, removed: ["the UTF-16 encoding"] } : undefined;
}
