// What `session` has been told, kept as steps, so that they can be made again on a newer record.
import { type Changes, fieldOf } from "@tokenport/core-crypto";
import type { Fields } from "../backend/fields.js";
import type { SignOptions } from "../options.js";

export interface Edit {
  /** Gives the fields to replace. `read` gives a field as it is by then, as plain data. */
  changes?: (read: (name: string) => unknown) => Changes;
  intent?: "login" | "new-id" | "logout";
  signOptions?: SignOptions;
}

export function applyEdits(fields: Fields, start: unknown, edits: readonly Edit[]): unknown {
  return edits.reduce((payload, { changes, intent }) => {
    if (intent === "logout") return {};
    return changes
      ? fields.change(
          payload,
          changes((name) => fieldOf(fields.toPlain(payload), name)),
        )
      : payload;
  }, start);
}

/** Compares plain data. Go writes the entries of a map in any order. */
export function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  if (a instanceof Date || b instanceof Date) return a.valueOf() === b.valueOf();
  const [ours, theirs] = [Object.entries(a), new Map(Object.entries(b))];
  return ours.length === theirs.size && ours.every(([name, value]) => isEqual(value, theirs.get(name)));
}
