// The readable part of a token: a Go map of the embedded strings, "_i", and perhaps "_x".
import {
  type ByteString,
  decodeUtf8,
  isRecord,
  malformed,
  parseDecimal,
  type Rejected,
  readJson,
  readText,
  typeName,
  writeJsonMap,
} from "@tokenport/core-crypto";

export type Embedded = Record<string, string>;

export function writePublic(embedded: Embedded, issuedAt: number, lifetime: number | undefined): ByteString {
  if (!isRecord(embedded))
    throw new TypeError(`embedded must be a record of strings, not ${typeName(embedded)}`);
  const keys = lifetime === undefined ? ["_i"] : ["_i", "_x"];
  for (const key of Object.keys(embedded)) {
    if (key === "" || key.startsWith("_"))
      throw new TypeError('an embedded key must not be empty or start with "_"');
    keys.push(key);
  }
  const json = writeJsonMap(keys, (key) => {
    const value = key === "_i" ? `${issuedAt}` : key === "_x" ? `${lifetime}` : embedded[key];
    if (typeof value === "string") return value;
    throw new TypeError(`an embedded value must be a string, not ${typeName(value)}`);
  });
  return readText("embedded", json);
}

/** A bad lifetime comes back as a negative one, since Go checks it only after the issue time. */
export function parsePublic(
  json: ByteString,
): { embedded: Embedded; issuedAt: number; lifetime?: number } | Rejected {
  const fields = readJson(decodeUtf8(json));
  if (!isRecord(fields)) return malformed("it does not hold a JSON object");
  let embedded: Embedded = {};
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (typeof value !== "string") return malformed("it holds a value that is not a string");
    // Assigning to __proto__ would make no property; a computed key does.
    if (key === "__proto__") embedded = { ...embedded, [key]: value };
    else if (key !== "_i" && key !== "_x") embedded[key] = value;
  }
  const { _i, _x } = fields as Embedded;
  const issuedAt = parseDecimal(_i);
  if (issuedAt === undefined) return malformed("its issue time is missing or not a whole number");
  return _x === undefined ? { embedded, issuedAt } : { embedded, issuedAt, lifetime: parseDecimal(_x) ?? -1 };
}
