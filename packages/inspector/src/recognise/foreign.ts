// Tokens that people often take for one of ours.
import { decodeBase64, decodeUtf8, isRecord, readJson } from "@tokenport/core-crypto";

export interface Foreign {
  name: string;
  /** A sentence that names it, and says what does read it. */
  message: string;
}

/** Like a format's `outlines`. */
export const FOREIGN_OUTLINE = /^(?:eyJ|v[1-4]\.(?:local|public)\.|s:)/;

function hasJoseHeader(token: string, partCount: number): boolean {
  const parts = token.split(".", partCount + 1);
  if (parts.length !== partCount || !/^[\w.=-]+$/.test(token)) return false;
  const header = decodeBase64(parts[0]?.replaceAll("=", "") ?? "", "raw-base64url");
  const fields = header && readJson(decodeUtf8(header));
  return isRecord(fields) && typeof fields.alg === "string";
}

const KINDS: [name: string, reader: string, fits: (token: string) => boolean][] = [
  ["a JWT", "jose", (token) => hasJoseHeader(token, 3)],
  ["an encrypted JWT (JWE)", "jose", (token) => hasJoseHeader(token, 5)],
  ["a PASETO", "paseto", (token) => /^v[1-4]\.(?:local|public)\.[\w-]+(?:\.[\w-]+)?$/.test(token)],
  ["an Express signed cookie", "cookie-signature", (token) => /^s:.*\.[\dA-Za-z+/]{43}$/.test(token)],
];

export function recogniseForeign(tokens: string[]): Foreign | undefined {
  const [name, reader] = KINDS.find(([, , fits]) => tokens.some(fits)) ?? [];
  if (name === undefined) return undefined;
  return {
    name: name.replace(/^an? /, ""),
    message: `This is ${name}, which is not one of tokenport's formats. The npm package ${reader} reads it.`,
  };
}
