// The pass and the salt, given in place or in a file. Go holds both as bytes, which need not be text.
import { decodeTextFile, detectEncoding } from "@tokenport/core-crypto";
import { type Entry, refuse } from "./error.js";
import * as read from "./values.js";

export type Secret = string | Uint8Array;

export function readSecret(entry: Entry): Secret {
  const { value } = entry;
  // Quotes alone would make another secret of it, and Go's tokens would fail with no word of why.
  if (["number", "bigint", "boolean"].includes(typeof value)) {
    const kind = typeof value === "boolean" ? "word for true or false" : "number";
    refuse(
      entry,
      `is an unquoted ${kind}. Go used only one byte of it, so replace the secret, and put the new one in quotes`,
    );
  }
  if (Array.isArray(value)) refuse(entry, "is a list; put text in quotes, or give bytes as !!binary in YAML");
  return value === null || value === "" ? refuse(entry, "is empty") : read.textOrBytes(entry);
}

/** Nearly any bytes pass for UTF-16, so without a byte-order mark it counts only if it spells ASCII. */
function asText(bytes: Buffer): string | undefined {
  const text = decodeTextFile(bytes);
  const isUnmarkedUtf16 = detectEncoding(bytes) !== "utf-8" && bytes.subarray(0, 2).includes(0);
  return isUnmarkedUtf16 && !/^[ -~\r\n]*$/.test(text ?? "") ? undefined : text;
}

/** A file's text, or its bytes if it holds no text, less one final line break. */
export function readSecretFile(entry: Entry, warnings: string[]): Secret {
  const bytes = read.fileContents(entry, { mayBeSecret: true });
  const text = asText(bytes);
  const secret = (text ?? bytes.toString("latin1")).replace(/\r?\n$/, "");
  if (secret === "") refuse(entry, "the file is empty");
  if (text === undefined) {
    warnings.push(`${entry.origin}: the file is neither UTF-8 nor UTF-16, so its bytes are used as they are`);
    return Buffer.from(secret, "latin1");
  }
  if (secret !== secret.trim())
    warnings.push(`${entry.origin}: the file starts or ends with white space, which is part of the secret`);
  return secret;
}
