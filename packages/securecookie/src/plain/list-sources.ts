import { isSame } from "./from-plain.js";

/** For each item of a changed list, the index of the old item that it is or replaces. A new one has none. */
export function sourcesOf(items: readonly unknown[], old: readonly unknown[]): (number | undefined)[] {
  const unused = new Set(old.keys());
  const take = (i: number | undefined): number | undefined => (unused.delete(i as number) ? i : undefined);
  const kept = items
    .map((item, i) => (isSame(old[i], item) ? take(i) : undefined))
    .map((stayed, i) => stayed ?? take([...unused].find((from) => isSame(old[from], items[i]))));
  // From [1, 2] to [2, 3], the 2 has not moved: each number was edited where it stands.
  const isEdited = items.length === old.length && unused.size > 0;
  const isNumberAt = (i: number): boolean => typeof items[i] === "number" && typeof old[i] === "number";
  return kept.map((from, i) => (isEdited && isNumberAt(i) ? i : (from ?? take(i))));
}
