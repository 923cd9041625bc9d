// Walks the old value and the given one together. The old one has the Go types, and the given one the contents.
import { type Changes, isBytes, isRecord, typeName } from "@tokenport/core-crypto";
import { refuseCopiedGoValue } from "../gob/codec.js";
import { type Dynamic, entriesOf, unwrap, valueIn, wrap } from "../gob/dynamic.js";
import { isGoValue } from "../gob/go-value.js";
import { ANY, isInterface, MAX_DEPTH, nameOf, predefinedId, type Shape } from "../gob/shape.js";
import { writeAs } from "../gob/write.js";
import { zeroOf } from "../gob/zero.js";
import { fromPlain, isSame } from "./from-plain.js";
import { sourcesOf } from "./list-sources.js";
import { attempt, checkNew, misfit, type Path, refuse } from "./refusals.js";
import { namedEntries, nameOfKey, plainOf } from "./to-plain.js";
import { isUuidType, parseUuid } from "./uuid.js";

/**
 * For a session that was read with `goTypes`, the declared fields as they were read. A plain 7 does not show whether it is
 * Go's `int`, which must stay one, or new data, which is to take the declared type.
 */
export const settledFields: WeakMap<object, ReadonlyMap<string, unknown>> = new WeakMap();

/** Changes the value in a place of the type `shape`. `old` is `undefined` if the place is new. */
export function change(old: unknown, given: unknown, shape: Shape, path: Path): unknown {
  if (path.length > MAX_DEPTH)
    refuse(path.slice(0, 1), `it holds a cycle, or nesting deeper than ${MAX_DEPTH}`);
  if (given === old && old !== undefined) return old;
  if (!isInterface(shape))
    return changeTyped({ type: nameOf(shape), value: valueIn(old), shape }, valueIn(given), path);
  if (old === undefined || old === null || isGoValue(given)) return checkNew(given, path);
  const held = unwrap(old);
  return wrap(held.type, changeTyped(held, given, path), held.shape);
}

/** Gives what the writer takes for `old`'s type. `old.value` is `undefined` if the place is new. */
export function changeTyped(old: Dynamic, given: unknown, path: Path): unknown {
  const { type, value, shape } = old;
  switch (shape.kind) {
    case "interface":
      return change(value, given, shape, path);
    case "array":
    case "slice":
      return changeList(old, given, path);
    case "map":
      return changeMap(old, given, path);
    case "struct":
      return changeStruct(old, given, path);
  }
  // Kept as it is, a time has its nanoseconds, and a string that is not UTF-8 its bytes.
  if (value !== undefined && isSame(plainOf(value, shape, type), given)) return value;
  const changed = fromPlain(given, old);
  const fits = changed !== null && attempt(() => writeAs(changed, shape)) !== undefined;
  return fits ? changed : misfit(given, old, path);
}

function changeList(old: Dynamic, given: unknown, path: Path): unknown[] {
  const { type, shape } = old;
  const part = shape.parts[0] as Shape;
  const list = typeof given === "string" && isUuidType(type, shape) ? parseUuid(given) : given;
  if (!Array.isArray(list) && !(isBytes(list) && part.kind === "uint")) return misfit(given, old, path);
  if (shape.kind === "array" && list.length !== shape.size) return misfit(given, old, path);

  const items: unknown[] = [...list];
  const before: unknown[] = [...((old.value ?? []) as unknown[])];
  const plains = before.map((item) => plainOf(item, part));
  const sources = sourcesOf(items, plains);
  const types = new Set(before.map((item) => isInterface(part) && item !== null && unwrap(item).type));
  const dropped = [...before.keys()].filter((i) => !sources.includes(i));

  /** The old item whose type a new one may take: any if they share one, or else one that it may have replaced. */
  const modelFor = (item: unknown): number | undefined =>
    types.size === 1 ? 0 : dropped.find((i) => typeName(plains[i]) === typeName(item));

  return items.map((item, i) => {
    const like = (old: unknown): unknown => change(old, item, part, [...path, i]);
    const source = sources[i];
    if (source !== undefined && items.length === before.length) return like(before[source]);
    // Items came or went, so this one may be new, and need not fit an old one's type.
    for (const model of new Set([source, modelFor(item)])) {
      const changed = model === undefined ? undefined : attempt(() => like(before[model]));
      if (changed !== undefined) return changed;
    }
    return like(undefined);
  });
}

/** The inverse of `nameOfKey`, for a key that the map lacks. Its type is the map's, or that of a key beside it. */
function newKey(name: string, keys: Shape, others: unknown[], path: Path): unknown {
  if (keys.kind === "string") return change(undefined, name, keys, path);
  const [, type, text = name] = /^([^(]+)\((.*)\)$/s.exec(name) ?? [];
  const model =
    type === undefined
      ? undefined
      : others.find((key) => typeof key !== "string" && nameOfKey(key, keys).startsWith(`${type}(`));
  if (isInterface(keys) && model === undefined) return checkNew(name, path);
  return change(model, parseKey(text), keys, path);
}

function parseKey(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? BigInt(text) : value;
  } catch {
    return text;
  }
}

function changeMap(old: Dynamic, given: unknown, path: Path): unknown {
  const [keys, values] = old.shape.parts as [Shape, Shape];
  const before = namedEntries(old.value, keys);
  const oldKeys = [...before.values()].map(([key]) => key);
  const after = new Map<unknown, unknown>();
  for (const [givenKey, item] of entriesOf(given) ?? misfit(given, old, path)) {
    if (item === undefined) continue;
    const name = nameOfKey(givenKey, keys);
    const here = [...path, name];
    const entry = before.get(name);
    if (entry) after.set(entry[0], change(entry[1], item, values, here));
    else {
      const key =
        givenKey === name ? newKey(name, keys, oldKeys, here) : change(undefined, givenKey, keys, here);
      after.set(key, change(undefined, item, values, here));
    }
  }
  const isObject =
    (isInterface(keys) || keys.kind === "string") &&
    [...after.keys()].every((key) => typeof key === "string");
  return isObject ? Object.fromEntries(after) : after;
}

function changeStruct(old: Dynamic, given: unknown, path: Path): unknown {
  const { fields, parts } = old.shape;
  const before = new Map(entriesOf(old.value));
  const after = new Map(entriesOf(given) ?? misfit(given, old, path));
  for (const [field, item] of after)
    if (item !== undefined && !fields.includes(field as string))
      refuse([...path, String(field)], `Go's ${old.type} has no such field`);
  const changed = fields.map((field, i) => {
    const part = parts[i] as Shape;
    const item = after.get(field);
    if (item === undefined) return [field, zeroOf(part)];
    // A map, a slice, or a pointer to a struct or a time may be nil.
    if (item === null && !predefinedId(part)) return [field, null];
    return [field, change(before.get(field), item, part, [...path, field])];
  });
  return Object.fromEntries(changed);
}

/**
 * Gives a new session in which the named fields are replaced, or removed by `undefined`. A field that is there keeps
 * its Go type, at every depth, and takes whatever `toPlain` gave for it. A `GoValue` sets another type.
 * @throws A `TypeError` that names the field and the type, if a value does not fit.
 * @example sessions.sign(withChanges(payload, { id: 8, _flash: undefined })); // id is still a uint
 */
export function withChanges<Payload>(payload: Payload, changes: Changes): Payload {
  if (!isRecord(changes))
    throw new TypeError(`changes must be an object of fields, not ${typeName(changes)}`);
  if (isGoValue(changes))
    throw new TypeError("changes must be an object of fields, not a GoValue; use toPlain");
  refuseCopiedGoValue(payload);
  let session = payload;
  while (isGoValue(session) && isInterface(unwrap(session).shape)) session = session.value as Payload;
  const held = entriesOf(valueIn(session)) && unwrap(session);
  if (held?.shape.kind !== "map" && held?.shape.kind !== "struct")
    throw new TypeError(
      `the payload must be a session, a map or a struct, not ${typeName(valueIn(session))}`,
    );
  const fields = namedEntries(held.value, held.shape.kind === "map" ? (held.shape.parts[0] as Shape) : ANY);
  const kept = [...fields].map(([name, [, item]]): [string, unknown] => [name, item]);
  const changed = change(payload, new Map([...kept, ...Object.entries(changes)]), ANY, []);
  const settled = settledFields.get(payload as object);
  if (settled) settledFields.set(changed as object, settled);
  return changed as Payload;
}
