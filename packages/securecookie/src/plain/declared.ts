// The option `goTypes`: reading it, and adding what it says to a type that came from Go.
import { checkOptions, isRecord, typeName } from "@tokenport/core-crypto";
import { isGoTypes, readType } from "../gob/new-value.js";
import { isInterface, isPointer, predefinedId, type Shape } from "../gob/shape.js";

export interface Declared {
  type: string;
  shape: Shape;
}

function readField(option: string, given: unknown): Declared {
  if (isRecord(given)) checkOptions(option, given, ["type", "declarations"]);
  const { type: text, declarations = {} } = isRecord(given) ? given : { type: given };
  if (typeof text !== "string" || text === "")
    throw new TypeError(`${option} must be the name of a Go type, or { type, declarations }`);
  if (!isGoTypes(declarations)) throw new TypeError(`${option}.declarations must be an object of strings`);
  const [type, shape] = readType(text, declarations);
  if (typeof shape === "string")
    throw new TypeError(
      `${option} is not understood at ${JSON.stringify(shape)}; for a named type, give { type, declarations }`,
    );
  if (isInterface(shape) && !isPointer(type))
    throw new TypeError(`${option} must be the type of a value, not an interface`);
  return { type, shape };
}

export function readGoTypes(goTypes: unknown): Map<string, Declared> {
  if (!isRecord(goTypes))
    throw new TypeError(`goTypes must be an object of fields, not ${typeName(goTypes)}`);
  const fields = Object.entries(goTypes).filter(([, given]) => given !== undefined);
  return new Map(fields.map(([name, given]) => [name, readField(`goTypes.${name}`, given)]));
}

/**
 * Adds to a type that was read what only its declaration tells: the widths of its numbers, which gob does not send, and
 * the fields that a struct has gained since. Where the two disagree otherwise, what Go sent holds.
 */
export function withDeclared(sent: Shape, declared: Shape, merged = new Map<Shape, [Shape, Shape]>()): Shape {
  if (sent === declared || sent.kind !== declared.kind) return sent;
  if (predefinedId(sent)) return declared;
  if (declared.parts.length === 0) return sent;
  // A type may be among its own parts.
  const [sentBefore, resultBefore] = merged.get(declared) ?? [];
  if (resultBefore) return sentBefore === sent ? resultBefore : sent;
  const result: Shape = { ...sent, parts: [...sent.parts], fields: [...sent.fields] };
  merged.set(declared, [sent, result]);
  for (const [i, part] of declared.parts.entries()) {
    const field = declared.fields[i];
    let at = field === undefined ? i : sent.fields.indexOf(field);
    if (at < 0) at = result.fields.push(field as string) - 1;
    result.parts[at] = withDeclared(sent.parts[at] ?? part, part, merged);
  }
  return result;
}
