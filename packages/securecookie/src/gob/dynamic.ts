// A value in an interface carries its Go type. Here it is plain JavaScript where that tells the type, and otherwise a GoValue.
import { isBytes, isRecord, typeName } from "@tokenport/core-crypto";
import { type GoValue, isGoValue, shapeOf, typed } from "./go-value.js";
import { refuse } from "./output.js";
import { BOOL, BYTES, FLOAT, INT, INT64, LIST, SESSION, type Shape, STRING, TIME } from "./shape.js";
import { knownShape } from "./type-syntax.js";

export interface Dynamic extends GoValue {
  shape: Shape;
}

// Unlike `instanceof`, these hold for a value from another realm.
export const isDate = (value: unknown): value is Date => typeName(value) === "Date";
export const isMap = (value: unknown): value is Map<unknown, unknown> => typeName(value) === "Map";

/** The entries of an object or a `Map`. */
export function entriesOf(value: unknown): [unknown, unknown][] | undefined {
  if (isRecord(value)) return Object.entries(value);
  return isMap(value) ? [...value] : undefined;
}

function plainShape(value: unknown): Shape {
  switch (typeof value) {
    case "string":
      return STRING;
    case "boolean":
      return BOOL;
    case "bigint":
      return INT64;
    case "number":
      if (Number.isSafeInteger(value) && !Object.is(value, -0)) return INT;
      if (value === 0 || (Number.isFinite(value) && !Number.isInteger(value))) return FLOAT;
      // NaN is most often a sum that went wrong, such as `undefined + 1`. Sent as a float, it would make Go's `.(int)` panic.
      return refuse('NaN, an infinity or an inexact whole number; use a bigint or goValue("float64", …)');
  }
  if (isBytes(value)) return BYTES;
  if (Array.isArray(value)) return LIST;
  if (isRecord(value) || isMap(value)) return SESSION;
  return isDate(value) ? TIME : refuse(`a value of type ${typeName(value)}`);
}

/** A field beside `value`, as from `{ ...user, Name }`, was meant to go inside it, and would be lost. */
export function valueIn(given: unknown): unknown {
  if (!isGoValue(given)) return given;
  if (typeof given.type === "string" && given.type !== "" && Object.keys(given).length === 2)
    return given.value;
  return refuse(
    "a GoValue with other fields than type and value; change its value, or use update or withChanges",
  );
}

/** Finds the Go type of a value that stands alone or in an interface. */
export function unwrap(given: unknown): Dynamic {
  if (isGoValue(given))
    return { type: given.type, value: valueIn(given), shape: knownShape(given.type) ?? shapeOf(given) };
  const shape = plainShape(given);
  return { type: shape === TIME ? "time.Time" : shape.name, value: given, shape };
}

/** The inverse of `unwrap`. */
export function wrap(type: string, value: unknown, shape: Shape): unknown {
  // A named type may have one of the shapes below too.
  if (type !== shape.name) return typed(type, value, shape);
  if (shape === INT64) return BigInt(value as number);
  const isPlain =
    (shape === STRING && typeof value === "string") ||
    (shape === INT && typeof value === "number") ||
    (shape === FLOAT && Number.isFinite(value) && !Number.isInteger(value)) ||
    (shape === SESSION && !(value instanceof Map)) ||
    shape === BOOL ||
    shape === BYTES ||
    shape === LIST;
  return isPlain ? value : typed(type, value, shape);
}
