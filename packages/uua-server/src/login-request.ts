import { isUtf8 } from "node:buffer";
import { isRecord, readJson } from "@tokenport/core-crypto";

export interface LoginRequest {
  user: string;
  pass: string;
  app: string;
  /** `undefined` means the default. */
  ttl: string | undefined;
}

const YEAR = 31_536_000;

const isInteger = (value: unknown): value is number | bigint =>
  typeof value === "bigint" || Number.isInteger(value);

/** Go grants up to a year, and answers a negative lifetime with a token that has already expired. */
function toTtl(seconds: number | bigint): string | undefined {
  if (seconds < 0) return "1ns";
  return seconds > 0 && seconds <= YEAR ? `${seconds}s` : undefined;
}

/** Go's decoder stops at the end of the first value, whatever follows it. */
function firstObject(body: Buffer): Buffer {
  let depth = 0;
  let isInString = false;
  for (const { 0: mark, index } of body.toString("latin1").matchAll(/\\.|["{}]/g)) {
    if (mark === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (mark === "{") depth++;
    else if (mark === "}" && --depth === 0) return body.subarray(0, index + 1);
  }
  return body;
}

/** Reads a body as Go's JSON decoder would: names match in any case, and null is the same as absent. */
export function parseLoginRequest(body: Buffer): LoginRequest | undefined {
  const bytes = firstObject(body);
  const json = readJson(bytes.toString());
  if (!isRecord(json)) return undefined;
  // Broken UTF-8 does no harm in a field that we ignore. In ours, it must not pass for U+FFFD.
  const isText = (value: unknown): value is string =>
    typeof value === "string" && value.isWellFormed() && (!value.includes("\ufffd") || isUtf8(bytes));
  const given = Object.entries(json).filter(([, value]) => value !== null);
  const fields = Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), value]));
  // Go's README says `exp` but its code ignores it, so a client may be sending anything there.
  const { user = "", pass = "", app = "", expires = isInteger(fields.exp) ? fields.exp : 0 } = fields;
  return isText(user) && isText(pass) && isText(app) && isInteger(expires)
    ? { user, pass, app, ttl: toTtl(expires) }
    : undefined;
}
