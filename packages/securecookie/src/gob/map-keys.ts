// Tells when Go takes two keys of a map for the same key. A `Map` cannot tell, since it compares objects by identity.
import { encodeUtf8, fromBytes, isBytes } from "@tokenport/core-crypto";
import { isDate, unwrap, valueIn } from "./dynamic.js";
import { isInterface, isPointer, predefinedId, type Shape } from "./shape.js";
import { writeTime } from "./time.js";
import { zeroOf } from "./zero.js";

/** Adds what Go's `==` compares to `leaves`. Gives `false` for a NaN or a pointer, which equals no other key. */
function collect(given: unknown, shape: Shape, leaves: unknown[]): boolean {
  const add = (leaf: unknown): boolean => leaves.push(String(leaf)) > 0 && !Number.isNaN(leaf);
  const addFloat = (leaf: unknown): boolean => add(shape.size === 32 ? Math.fround(leaf as number) : leaf);
  if (given === null) return add("");
  if (isInterface(shape)) {
    const { type, value, shape: held } = unwrap(given);
    return !isPointer(type) && add(type) && collect(value, held, leaves);
  }
  const value = valueIn(given);
  const fields = value as Record<string, unknown>;
  switch (shape.kind) {
    case "struct":
      return shape.parts.every((part, i) =>
        collect(fields[shape.fields[i] as string] ?? zeroOf(part), part, leaves),
      );
    case "array":
      return [...(value as unknown[])].every((item) => collect(item, shape.parts[0] as Shape, leaves));
    case "slice":
    case "map":
    case "bytes":
      return false;
    case "float":
      return addFloat(value);
    case "complex":
      return addFloat(fields.real) && addFloat(fields.imag);
    default:
      if (typeof value === "string") return add(encodeUtf8(value));
      return add(isBytes(value) ? fromBytes(value) : isDate(value) ? writeTime(value) : value);
  }
}

/** The same text for keys of `map` that are one to Go. `undefined` for a key that equals no other. */
export function identityOf(key: unknown, map: Shape): string | undefined {
  const keys = map.parts[0] as Shape;
  // gob sends no pointers, so only the map's name can tell a struct from a pointer to one.
  if (!predefinedId(keys) && !/^map\[[^*]/.test(map.name)) return undefined;
  const leaves: unknown[] = [];
  return collect(key, keys, leaves) ? JSON.stringify(leaves) : undefined;
}
