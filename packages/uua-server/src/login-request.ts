import { decodeUtf8, fromBytes, isRecord, readJson } from "@tokenport/core-crypto";

export interface LoginRequest {
  user: string;
  pass: string;
  app: string;
  /** `undefined` means the default. */
  ttl: string | undefined;
}

const YEAR = 31_536_000;

const isText = (value: unknown): value is string => typeof value === "string" && value.isWellFormed();
const isInteger = (value: unknown): value is number | bigint =>
  typeof value === "bigint" || Number.isInteger(value);

/** Go grants up to a year, and answers a negative lifetime with a token that has already expired. */
function toTtl(seconds: number | bigint): string | undefined {
  if (seconds < 0) return "1ns";
  return seconds > 0 && seconds <= YEAR ? `${seconds}s` : undefined;
}

/** Reads a body as Go's JSON decoder would: names match in any case, and null is the same as absent. */
export function parseLoginRequest(body: Uint8Array): LoginRequest | undefined {
  const json = readJson(decodeUtf8(fromBytes(body)));
  if (!isRecord(json)) return undefined;
  const given = Object.entries(json).filter(([, value]) => value !== null);
  const fields = Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), value]));
  // Go's README says `exp` but its code ignores it, so a client may be sending anything there.
  const { user = "", pass = "", app = "", expires = isInteger(fields.exp) ? fields.exp : 0 } = fields;
  return isText(user) && isText(pass) && isText(app) && isInteger(expires)
    ? { user, pass, app, ttl: toTtl(expires) }
    : undefined;
}
