// The readable part of a token: a Go map of the embedded strings, "_i", and perhaps "_x".
import type { ByteString, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

export type Embedded = Record<string, string>;

const NOT_A_STRING = "it holds a value that is not a string";
/** The milliseconds that fit Go's `time.Duration`, about 292 years. */
const LONGEST_LIFETIME = 9_223_372_036_854;

/** Of a repeated key, JavaScript sees only the last value. Go refuses the token if any is not a string. */
function hidesOtherValue(json: string): boolean {
  const withoutStrings = json.replace(/\\./g, "").replace(/"[^"]*"/g, "");
  return /:\s*[^\s,}]/.test(withoutStrings);
}

/** Go reads the escape of a lone surrogate as U+FFFD. */
function withoutLoneSurrogates(embedded: Embedded): Embedded {
  return Object.fromEntries(
    Object.entries(embedded).map(([key, value]) => [key.toWellFormed(), value.toWellFormed()]),
  );
}

export function writePublic(embedded: Embedded, issuedAt: number, lifetime: number | undefined): ByteString {
  if (!core.isRecord(embedded))
    throw new TypeError(`embedded must be a record of strings, not ${core.typeName(embedded)}`);
  const keys = lifetime === undefined ? ["_i"] : ["_i", "_x"];
  for (const key of Object.keys(embedded)) {
    if (key === "" || key.startsWith("_"))
      throw new TypeError('an embedded key must not be empty or start with "_"');
    keys.push(key);
  }
  const json = core.writeJsonMap(keys, (key) => {
    const value = key === "_i" ? `${issuedAt}` : key === "_x" ? `${lifetime}` : embedded[key];
    if (typeof value === "string") return value;
    throw new TypeError(`an embedded value must be a string, not ${core.typeName(value)}`);
  });
  return core.readText("embedded", json);
}

/** A bad lifetime comes back as a negative one, since Go checks it only after the issue time. */
export function parsePublic(
  json: ByteString,
): { embedded: Embedded; issuedAt: number; lifetime?: number } | Rejected {
  const text = core.decodeUtf8(json) ?? "";
  const fields = core.readJson(text);
  if (!core.isRecord(fields)) return core.malformed("it does not hold a JSON object");
  let embedded: Embedded = {};
  let plainLength = 1;
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (typeof value !== "string") return core.malformed(NOT_A_STRING);
    plainLength += key.length + value.length + '"":"",'.length;
    // Assigning to __proto__ would make no property; a computed key does.
    if (key === "__proto__") embedded = { ...embedded, [key]: value };
    else if (key !== "_i" && key !== "_x") embedded[key] = value;
  }
  // Only text with escapes, spaces or repeated keys is longer, and only there can Go read something else.
  if (text.length > plainLength) {
    if (hidesOtherValue(text)) return core.malformed(NOT_A_STRING);
    if (/\\ud[89a-f]/i.test(text)) embedded = withoutLoneSurrogates(embedded);
  }
  const { _i, _x } = fields as Embedded;
  const issuedAt = core.parseDecimal(_i);
  if (issuedAt === undefined) return core.malformed("its issue time is missing or not a whole number");
  if (_x === undefined) return { embedded, issuedAt };
  const lifetime = core.parseDecimal(_x) ?? -1;
  return { embedded, issuedAt, lifetime: lifetime > LONGEST_LIFETIME ? -1 : lifetime };
}
