// A change that does not fit is a TypeError, which names the field and the Go type and never the value.
import { typeName } from "@tokenport/core-crypto";
import type { Dynamic } from "../gob/dynamic.js";
import { MAX_DEPTH } from "../gob/shape.js";
import { writeGob } from "../gob/write.js";

/** The fields and indexes that lead to a value. */
export type Path = readonly (string | number)[];

export function refuse(path: Path, why: string): never {
  const steps = path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step));
  throw new TypeError(`the field ${JSON.stringify(steps.join(""))} cannot be changed: ${why}`);
}

export function refuseDepth(path: Path): never {
  return refuse(path.slice(0, 1), `it holds a cycle, or nesting deeper than ${MAX_DEPTH}`);
}

export function misfit(given: unknown, { type }: Dynamic, path: Path): never {
  return refuse(path, `the given ${typeName(given)} does not fit Go's ${type}`);
}

/** Gives `undefined` in place of a refusal. */
export function attempt(step: () => unknown): unknown {
  try {
    return step();
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** A value that brings its own type: a GoValue, or a plain one where there was none. */
export function checkNew(given: unknown, path: Path): unknown {
  try {
    if (given !== null) writeGob(given);
    return given;
  } catch (error) {
    if (error instanceof TypeError) refuse(path, error.message);
    throw error;
  }
}
