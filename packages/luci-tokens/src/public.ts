// The readable part of a token: a Go map of the embedded strings, "_i", and perhaps "_x".
import type { ByteString, Rejected } from "@tokenport/core-crypto";
import * as core from "@tokenport/core-crypto";

export type Embedded = Record<string, string>;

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
  const fields = core.readJson(core.decodeUtf8(json));
  if (!core.isRecord(fields)) return core.malformed("it does not hold a JSON object");
  let embedded: Embedded = {};
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (typeof value !== "string") return core.malformed("it holds a value that is not a string");
    // Assigning to __proto__ would make no property; a computed key does.
    if (key === "__proto__") embedded = { ...embedded, [key]: value };
    else if (key !== "_i" && key !== "_x") embedded[key] = value;
  }
  const { _i, _x } = fields as Embedded;
  const issuedAt = core.parseDecimal(_i);
  if (issuedAt === undefined) return core.malformed("its issue time is missing or not a whole number");
  return _x === undefined
    ? { embedded, issuedAt }
    : { embedded, issuedAt, lifetime: core.parseDecimal(_x) ?? -1 };
}
