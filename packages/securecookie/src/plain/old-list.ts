// A changed list comes as plain data. This finds the old item whose Go type each of its items is to keep.
import { isRecord, typeName } from "@tokenport/core-crypto";
import { isDate, unwrap } from "../gob/dynamic.js";
import { MAX_DEPTH, type Shape } from "../gob/shape.js";
import { asDate, isSame } from "./from-plain.js";
import { type Path, refuseDepth } from "./refusals.js";
import { plainOf } from "./to-plain.js";

/** Gives a text under which to look up a value that has no parts. */
type Spelling = (leaf: unknown) => string;

const exactly: Spelling = (leaf) => {
  if (typeof leaf === "string") return JSON.stringify(leaf);
  if (typeof leaf === "number" || typeof leaf === "boolean") return `${leaf}`;
  return isDate(leaf) ? `@${leaf.getTime()}` : typeName(leaf);
};

/** A trip through JSON turns a time into text, and NaN and the infinities into null. */
const afterJson: Spelling = (leaf) =>
  exactly(typeof leaf === "number" && !Number.isFinite(leaf) ? null : (asDate(leaf) ?? leaf));

function spell(value: unknown, spelling: Spelling, path: Path, depth = 0): string {
  if (depth > MAX_DEPTH) refuseDepth(path);
  const inner = (item: unknown): string => spell(item, spelling, path, depth + 1);
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  if (!isRecord(value)) return spelling(value);
  const names = Object.keys(value).sort();
  return `{${names.map((name) => JSON.stringify(name) + inner(value[name]))}}`;
}

/** The indexes of the items that have each label. */
function indexBy(items: readonly unknown[], labelOf: (item: unknown) => string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const [i, item] of items.entries()) {
    const label = labelOf(item);
    const found = index.get(label);
    if (found) found.push(i);
    else index.set(label, [i]);
  }
  return index;
}

/** Gives a search for a label's first item that is not taken. It never looks at a taken item twice. */
function searchIn(index: Map<string, number[]>, taken: Set<number>): (label: string) => number | undefined {
  const passed = new Map<string, number>();
  return (label) => {
    const found = index.get(label) ?? [];
    let at = passed.get(label) ?? 0;
    while (at < found.length && taken.has(found[at] as number)) at++;
    passed.set(label, at);
    return found[at];
  };
}

/** Where an item of a changed list comes from. */
export type Origin =
  /** It is this old item, or an edit of it, and must fit its type. */
  | { source: number }
  /** It may be new. It takes the type of the first of these old items that it fits. */
  | { models: number[] };

export class OldList {
  readonly #plains: unknown[];
  readonly #indexes = new Map<unknown, Map<string, number[]>>();
  #hasOneType: boolean | undefined;

  constructor(
    readonly items: readonly unknown[],
    readonly part: Shape,
  ) {
    this.#plains = items.map((item) => plainOf(item, part));
  }

  originsOf(given: readonly unknown[], path: Path): Origin[] {
    const plains = this.#plains;
    const taken = new Set<number>();
    const kept = this.#findKept(given, taken, path);
    const isSameLength = given.length === plains.length;
    // A change from [1, 2] to [2, 3] most likely adds one to each number, so the 2 is not taken to have moved.
    const isEditedNumber = (i: number): boolean =>
      isSameLength && typeof given[i] === "number" && typeof plains[i] === "number";
    const isOnlyReordered = isSameLength && taken.size === plains.length;
    const sources = kept.map((from, i) => {
      if (!isOnlyReordered && isEditedNumber(i)) return i;
      if (from !== undefined || i >= plains.length || taken.has(i)) return from;
      taken.add(i);
      return i;
    });

    let findDropped: ReturnType<typeof searchIn> | undefined;
    return sources.map((source, i) => {
      if (source !== undefined && (isSameLength || kept[i] !== undefined)) return { source };
      findDropped ??= searchIn(this.#index(typeName, typeName), new Set(sources as number[]));
      const model = this.#sharesOneType() ? 0 : findDropped(typeName(given[i]));
      return { models: [...new Set([source, model])].filter((from) => from !== undefined) };
    });
  }

  /** For each given item, the old one that has the same contents: in the same place if it can be, or else the first. */
  #findKept(given: readonly unknown[], taken: Set<number>, path: Path): (number | undefined)[] {
    const take = (from: number | undefined, i: number): number | undefined => {
      if (from === undefined || from >= this.items.length || !isSame(this.#plains[from], given[i]))
        return undefined;
      taken.add(from);
      return from;
    };
    let kept = given.map((_, i) => take(i, i));
    for (const spelling of [exactly, afterJson]) {
      if (taken.size === Math.min(given.length, this.items.length)) break;
      const labelOf = (item: unknown): string => spell(item, spelling, path);
      const find = searchIn(this.#index(spelling, labelOf), taken);
      kept = kept.map((from, i) => from ?? take(find(labelOf(given[i])), i));
    }
    return kept;
  }

  #index(name: unknown, labelOf: (item: unknown) => string): Map<string, number[]> {
    const index = this.#indexes.get(name) ?? indexBy(this.#plains, labelOf);
    this.#indexes.set(name, index);
    return index;
  }

  #sharesOneType(): boolean {
    const typeOf = (item: unknown): unknown =>
      this.part.kind === "interface" && item !== null && unwrap(item).type;
    this.#hasOneType ??= new Set(this.items.map(typeOf)).size === 1;
    return this.#hasOneType;
  }
}
