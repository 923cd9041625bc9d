// The way back from `goTypes`: the declarations that give a new session the types of one that Go wrote.
import { isBytes, isRecord } from "@tokenport/core-crypto";
import { type Dynamic, entriesOf, unwrap, valueIn } from "../gob/dynamic.js";
import { isGoValue } from "../gob/go-value.js";
import { isInterface, LIST, predefinedId, SESSION, type Shape } from "../gob/shape.js";
import { mayBeTime } from "../gob/time.js";
import { knownShape } from "../gob/type-syntax.js";
import type { GoFieldTypes } from "../types.js";
import { namedEntries } from "./to-plain.js";
import { formatUuid } from "./uuid.js";

/** A slice or map that lies deeper is given a name, which keeps each declaration short. */
const MAX_INLINE_DEPTH = 3;

/** Whether a type is among its own parts, with no struct in between to give it a name. */
function containsItself(whole: Shape): boolean {
  const reached = new Set(whole.parts);
  for (const { kind, parts } of reached) if (kind !== "struct") for (const part of parts) reached.add(part);
  return reached.has(whole);
}

/** What a value holds in the part of its type that has this index. */
function partsOf(value: unknown, { kind, fields }: Shape, index: number): unknown[] {
  if (kind === "struct") return isRecord(value) ? [value[fields[index] as string]] : [];
  if (kind === "map") return entriesOf(value)?.map((entry) => entry[index]) ?? [];
  return Array.isArray(value) ? value : [];
}

/** The values that hold bytes, by their types. Where gob names no type, only a value tells a time or a UUID. */
function findBytes(given: unknown, shape: Shape, found: Map<Shape, Uint8Array>): Map<Shape, Uint8Array> {
  const value = valueIn(given);
  if (isBytes(value)) found.set(shape, value);
  for (const [index, part] of shape.parts.entries())
    for (const item of partsOf(value, shape, index)) findBytes(item, part, found);
  return found;
}

function declare(name: string, { value, shape: whole }: Dynamic): Record<string, string> {
  const bytes = findBytes(value, whole, new Map());
  const names = new Map([[whole, name]]);
  const taken = new Set([name]);
  const isTime = (shape: Shape): boolean => mayBeTime(shape) && !bytes.has(shape);

  /** gob sends a name without its package, and sometimes none. Go matches types by their layout, so any name will do. */
  function addName(shape: Shape, own: string | undefined): string {
    const base = own ?? (formatUuid(bytes.get(shape), shape.kind, shape) ? "UUID" : "Unnamed");
    let chosen = base;
    for (let count = 2; taken.has(chosen); count++) chosen = `p${count}.${base}`;
    taken.add(chosen);
    names.set(shape, chosen);
    return chosen;
  }

  function refer(shape: Shape, depth: number): string {
    if (predefinedId(shape)) return shape.name;
    if (isTime(shape)) return "time.Time";
    const own = /^(?!GobEncoder$|BinaryMarshaler$)\p{Lu}[\p{L}\d_]*$/u.exec(shape.name)?.[0];
    // Spelt out twice, a type would be sent as two, and Go refuses that where it expects one: in a cycle, or as key and value.
    const isInline =
      !own && ["slice", "map"].includes(shape.kind) && depth <= MAX_INLINE_DEPTH && !containsItself(shape);
    return names.get(shape) ?? (isInline ? spell(shape, depth) : addName(shape, own));
  }

  function spell(shape: Shape, depth: number): string {
    if (predefinedId(shape)) return shape.name;
    if (isTime(shape)) return "time.Time";
    const { kind, size, fields } = shape;
    const parts = shape.parts.map((part) => refer(part, depth + 1));
    if (kind === "struct") return `struct { ${fields.map((field, i) => `${field} ${parts[i]}`).join("; ")} }`;
    if (kind === "map") return `map[${parts[0]}]${parts[1]}`;
    if (kind === "slice") return `[]${parts[0]}`;
    return kind === "array" ? `[${size}]${parts[0]}` : kind;
  }

  const declarations: [string, string][] = [];
  // Spelling one type may add others to `names`, and the loop then reaches those too.
  for (const [shape, chosen] of names) declarations.push([chosen, spell(shape, 0)]);
  return Object.fromEntries(declarations);
}

function goTypeOf(field: unknown): GoFieldTypes[string] | undefined {
  if (field === null) return undefined;
  // A plain number is declared if it is a float64, because the next one may be whole.
  if (typeof field === "string" || typeof field === "boolean" || Number.isInteger(field)) return undefined;
  const held = unwrap(field);
  const { type } = held;
  if (type === LIST.name || type === SESSION.name) return undefined;
  const pointee = type.replace(/^\*+/, "");
  if (knownShape(pointee)) return type;
  return { type, declarations: declare(/^[\w./-]+$/.test(pointee) ? pointee : type, held) };
}

/**
 * Gives the `goTypes` of a session that Go wrote, for each field whose plain value would take another type. gob does not
 * send the width of a number within a named type, so it is declared with 64 bits.
 * @example goTypesOf(sessions.verify(cookie).payload); // { id: "uint", cart: "[]string" }
 */
export function goTypesOf(session: unknown): GoFieldTypes {
  if (!isRecord(session) && !isGoValue(session)) return {};
  const { value, shape } = unwrap(session);
  if (shape.kind !== "map" || !isInterface(shape.parts[1] as Shape)) return {};
  const fields = [...namedEntries(value, shape.parts[0] as Shape)].flatMap(([name, [, field]]) => {
    const goType = goTypeOf(field);
    return goType === undefined ? [] : [[name, goType] as const];
  });
  return Object.fromEntries(fields);
}
