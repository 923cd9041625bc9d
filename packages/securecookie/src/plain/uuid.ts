// gob has no UUIDs: one is 16 bytes of a type that says so by its name.
import { fromHex, isBytes, toHex } from "@tokenport/core-crypto";
import { HOLD_BYTES, type Shape } from "../gob/shape.js";

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function isUuidType(type: string, { kind, size, parts }: Shape): boolean {
  const holdsBytes = kind === "array" ? size === 16 && parts[0]?.kind === "uint" : HOLD_BYTES.includes(kind);
  return holdsBytes && /uuid$/i.test(type);
}

/** Go leaves a type's name out where it first met it behind a pointer or in a map. */
export function mayBeUuidType({ kind, name }: Shape): boolean {
  return kind === "BinaryMarshaler" && name === "";
}

/** Gives `undefined` for a value that is no UUID. */
export function formatUuid(value: unknown, type: string, shape: Shape): string | undefined {
  if (!(isBytes(value) || Array.isArray(value)) || value.length !== 16) return undefined;
  const isNamed = isUuidType(type, shape);
  if (!isNamed && !(mayBeUuidType(shape) && type === shape.kind)) return undefined;
  const bytes = Uint8Array.from(value, Number);
  if (bytes.some((byte, i) => byte !== value[i])) return undefined;
  const text = toHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  // With no name to go by, only RFC 9562's version and variant tell a UUID from, say, an IPv6 address.
  return isNamed || /^.{14}[1-8].{4}[89ab]/.test(text) ? text : undefined;
}

export function parseUuid(text: string): Uint8Array | undefined {
  return UUID.test(text) ? fromHex(text.replaceAll("-", "")) : undefined;
}
