// A changed map comes with the names that `toPlain` gave its keys. This finds the keys again.
import type { Shape } from "../gob/shape.js";
import { namedEntries } from "./to-plain.js";

export class OldMap {
  readonly entries: ReadonlyMap<string, [key: unknown, item: unknown]>;
  /** One key of each type but `string`, for a new key to take its type from. */
  readonly keysByType: Map<string, unknown> = new Map();

  constructor(map: unknown, keys: Shape) {
    this.entries = namedEntries(map, keys);
    for (const [name, [key]] of this.entries) {
      const type = typeof key === "string" || key === null ? undefined : name.slice(0, name.indexOf("("));
      if (type !== undefined && !this.keysByType.has(type)) this.keysByType.set(type, key);
    }
  }
}

/** The inverse of `nameOfKey`: from `main.ctxKey(0)`, the type's name and 0. */
export function parseKey(name: string): [type: string | undefined, value: unknown] {
  const [, type, text = name] = /^([^(]+)\((.*)\)$/s.exec(name) ?? [];
  try {
    const value: unknown = JSON.parse(text);
    return [type, /^-?\d+$/.test(text) && !Number.isSafeInteger(value) ? BigInt(text) : value];
  } catch {
    return [type, text];
  }
}
