// The way back from `toPlain`, for a value that has no parts.
import { decodeBase64, isBytes, isRecord, parseRfc3339, toBytes } from "@tokenport/core-crypto";
import { type Dynamic, isDate } from "../gob/dynamic.js";
import { isGoValue } from "../gob/go-value.js";
import { HOLD_BYTES, narrowed } from "../gob/shape.js";
import { inZoneOf, mayBeTime } from "../gob/time.js";
import { formatUuid, isUuidType, mayBeUuidType, parseUuid } from "./uuid.js";

/** Whether `given` is what `toPlain` gave, if need be after a trip through JSON. */
export function isSame(plain: unknown, given: unknown): boolean {
  if (isDate(plain)) return plain.getTime() === asDate(given)?.getTime();
  if (Array.isArray(plain))
    return (
      Array.isArray(given) &&
      plain.length === given.length &&
      plain.every((item, i) => isSame(item, given[i]))
    );
  if (isRecord(plain)) {
    if (!isRecord(given) || isGoValue(given)) return false;
    const names = Object.keys(plain);
    const isKept = (name: string): boolean => Object.hasOwn(given, name) && isSame(plain[name], given[name]);
    return names.length === Object.keys(given).length && names.every(isKept);
  }
  // JSON turns -0 into 0, and NaN and the infinities into null.
  if (typeof plain === "number" && !Number.isFinite(plain)) return given === null || Object.is(plain, given);
  return plain === given;
}

/** Takes a `Date`, or a time as the JSON of JavaScript or of Go spells it. */
export function asDate(given: unknown): Date | undefined {
  if (typeof given !== "string") return isDate(given) ? given : undefined;
  const date = new Date(given);
  if (date.toJSON() === given) return date;
  const instant = parseRfc3339(given);
  return instant && new Date(instant.ms);
}

/**
 * Text is taken only if the old or the new integer is so large that `toPlain` gives it as text. Otherwise `"8"` is most
 * likely a form's field that no one has checked.
 */
function asInteger(given: unknown, old: unknown): unknown {
  if (typeof given === "bigint") return narrowed(given);
  if (typeof given !== "string" || !/^(0|-?[1-9]\d{0,19})$/.test(given)) return given === 0 ? 0 : given;
  const integer = narrowed(BigInt(given));
  const wasText = typeof old === "bigint" && typeof narrowed(old) === "bigint";
  return wasText || typeof integer === "bigint" ? integer : undefined;
}

function asBytes(given: unknown, { type, value, shape }: Dynamic): Uint8Array | undefined {
  const isUuid = isUuidType(type, shape) || formatUuid(value, type, shape) !== undefined;
  let bytes = isBytes(given) ? given : undefined;
  if (typeof given === "string") {
    const decoded = decodeBase64(given, "base64");
    if (decoded !== undefined) bytes = toBytes(decoded);
    else if (isUuid || mayBeUuidType(shape)) bytes = parseUuid(given);
  }
  return isUuid && bytes?.length !== 16 ? undefined : bytes;
}

/** Gives what the writer takes for `old`'s type, or `undefined`. Whether that is in range is the writer's to say. */
export function fromPlain(given: unknown, old: Dynamic): unknown {
  const { value, shape } = old;
  if (shape.kind === "int" || shape.kind === "uint") return asInteger(given, value);
  if (!HOLD_BYTES.includes(shape.kind)) return given;
  if (!mayBeTime(shape)) return asBytes(given, old);
  // Without a name, only the old value tells a time from another type that marshals itself.
  const isTime = shape.name !== "" || isDate(value);
  const date = isTime || !isBytes(value) ? asDate(given) : undefined;
  if (date) return isDate(value) ? inZoneOf(value, date) : date;
  return isTime ? undefined : asBytes(given, old);
}
