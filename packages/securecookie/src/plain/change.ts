// Walks the old value and the given one together. The old one has the Go types, and the given one the contents.
import { isBytes } from "@tokenport/core-crypto";
import { type Dynamic, entriesOf, unwrap, valueIn, wrap } from "../gob/dynamic.js";
import { isGoValue } from "../gob/go-value.js";
import { isInterface, MAX_DEPTH, nameOf, predefinedId, type Shape } from "../gob/shape.js";
import { writeLeaf } from "../gob/write.js";
import { zeroOf } from "../gob/zero.js";
import { fromPlain, isSame } from "./from-plain.js";
import { OldList } from "./old-list.js";
import { OldMap, parseKey } from "./old-map.js";
import { attempt, checkNew, misfit, type Path, refuse, refuseDepth } from "./refusals.js";
import { nameOfKey, plainOf } from "./to-plain.js";
import { isUuidType, parseUuid } from "./uuid.js";

/** Changes one field of a session. */
export type ChangeField = (name: string, old: unknown, given: unknown) => unknown;

/**
 * Whether a new item of a `[]any` may take this old item's type. Text, a number or a boolean never takes a named type or
 * becomes bytes: in Go, `AddFlash("Done")` adds a `string`, whatever the other flashes are.
 */
function mayLendType(old: unknown, given: unknown): boolean {
  if (old === null || typeof given === "object") return true;
  const { type, shape } = unwrap(old);
  // Text is how plain data gives a time or a UUID.
  if (!predefinedId(shape) || isUuidType(type, shape)) return true;
  return shape.kind !== "bytes" && type === shape.name && !type.includes(".");
}

/** Makes one change. */
export class Change {
  /** One old value may lend its type to thousands of new items, so what is worked out about it is kept. */
  #studied: Map<unknown, [type: string, study: unknown]> | undefined;

  /** Changes the value in a place of the type `shape`. `old` is `undefined` if the place is new. */
  inPlace(old: unknown, given: unknown, shape: Shape, path: Path): unknown {
    if (path.length > MAX_DEPTH) refuseDepth(path);
    if (given === old && old !== undefined) return old;
    if (!isInterface(shape))
      return this.ofType({ type: nameOf(shape), value: valueIn(old), shape }, valueIn(given), path);
    if (old === undefined || old === null || isGoValue(given)) return checkNew(given, path);
    const held = unwrap(old);
    return wrap(held.type, this.ofType(held, given, path), held.shape);
  }

  /** Gives what the writer takes for `old`'s type. `old.value` is `undefined` if the place is new. */
  ofType(old: Dynamic, given: unknown, path: Path): unknown {
    const { type, value, shape } = old;
    switch (shape.kind) {
      case "interface":
        return this.inPlace(value, given, shape, path);
      case "array":
      case "slice":
        return this.#list(old, given, path);
      case "map":
        return this.map(old, given, path);
      case "struct":
        return this.#struct(old, given, path);
    }
    // Kept as it is, a time has its nanoseconds, and a string that is not UTF-8 its bytes.
    if (
      value !== undefined &&
      isSame(
        this.#study(old, () => plainOf(value, shape, type)),
        given,
      )
    )
      return value;
    const changed = fromPlain(given, old);
    return attempt(() => writeLeaf(changed, shape)) === undefined ? misfit(given, old, path) : changed;
  }

  #study<Study>({ type, value }: Dynamic, study: () => Study): Study {
    if (typeof value !== "object" || value === null) return study();
    this.#studied ??= new Map();
    let known = this.#studied.get(value);
    if (known?.[0] !== type) {
      known = [type, study()];
      this.#studied.set(value, known);
    }
    return known[1] as Study;
  }

  #list(old: Dynamic, given: unknown, path: Path): unknown[] {
    const { type, shape } = old;
    const part = shape.parts[0] as Shape;
    const list = typeof given === "string" && isUuidType(type, shape) ? parseUuid(given) : given;
    if (!Array.isArray(list) && !(isBytes(list) && part.kind === "uint")) return misfit(given, old, path);
    if (shape.kind === "array" && list.length !== shape.size) return misfit(given, old, path);

    const items: unknown[] = [...list];
    const before = this.#study(old, () => new OldList([...((old.value ?? []) as unknown[])], part));
    return before.originsOf(items, path).map((origin, i) => {
      const like = (model: unknown): unknown => this.inPlace(model, items[i], part, [...path, i]);
      if ("source" in origin) return like(before.items[origin.source]);
      for (const from of origin.models) {
        const model = before.items[from];
        if (isInterface(part) && !mayLendType(model, items[i])) continue;
        const changed = attempt(() => like(model));
        if (changed !== undefined) return changed;
      }
      return like(undefined);
    });
  }

  /** `changeField` takes over the values, if the map is a session. */
  map(old: Dynamic, given: unknown, path: Path, changeField?: ChangeField): unknown {
    const [keys, values] = old.shape.parts as [Shape, Shape];
    const before = this.#study(old, () => new OldMap(old.value, keys));
    const after = new Map<unknown, unknown>();
    for (const [givenKey, item] of entriesOf(given) ?? misfit(given, old, path)) {
      if (item === undefined) continue;
      const name = nameOfKey(givenKey, keys);
      const here = [...path, name];
      const [key, oldItem] = before.entries.get(name) ?? [this.#newKey(givenKey, keys, before, here)];
      after.set(
        key,
        changeField ? changeField(name, oldItem, item) : this.inPlace(oldItem, item, values, here),
      );
    }
    const isObject =
      (isInterface(keys) || keys.kind === "string") &&
      [...after.keys()].every((key) => typeof key === "string");
    return isObject ? Object.fromEntries(after) : after;
  }

  /** A key that is given by its name takes the map's type, or that of a key beside it. */
  #newKey(given: unknown, keys: Shape, before: OldMap, path: Path): unknown {
    if (typeof given !== "string" || keys.kind === "string")
      return this.inPlace(undefined, given, keys, path);
    if (isInterface(keys) && before.keysByType.size === 0) return checkNew(given, path);
    const [type, value] = parseKey(given);
    const model = type === undefined ? undefined : before.keysByType.get(type);
    return isInterface(keys) && model === undefined
      ? checkNew(given, path)
      : this.inPlace(model, value, keys, path);
  }

  #struct(old: Dynamic, given: unknown, path: Path): unknown {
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
      return [field, this.inPlace(before.get(field), item, part, [...path, field])];
    });
    return Object.fromEntries(changed);
  }
}
