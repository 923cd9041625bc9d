import type { Shape } from "./shape.js";

/**
 * A value whose Go type plain JavaScript would lose. `toPlain` and `withChanges` read and change it for you.
 * @example payload.cart; // { type: "[]string", value: ["tea"] }
 */
export interface GoValue<Value = unknown> {
  /** Go's name for the type, such as `[]string`, or the name under which Go registered it. */
  readonly type: string;
  value: Value;
}

// A registered symbol is the same in the ESM and CommonJS builds. Its property is enumerable, so
// that a spread copy is still a GoValue, while no JSON from outside can pose as one.
const SHAPE = Symbol.for("tokenport.GoValue");

/** Keeps a shape out of logs and of deep comparisons. */
class GoType {
  readonly #shape: Shape;
  constructor(shape: Shape) {
    this.#shape = shape;
  }
  get shape(): Shape {
    return this.#shape;
  }
}

class Typed<Value> implements GoValue<Value> {
  declare readonly type: string;
  declare value: Value;
  declare readonly [SHAPE]: GoType;

  constructor(type: string, value: Value, shape: Shape) {
    this.type = type;
    this.value = value;
    this[SHAPE] = new GoType(shape);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): GoValue {
    return { type: this.type, value: this.value };
  }
}

export function typed<Value>(type: string, value: Value, shape: Shape): GoValue<Value> {
  return new Typed(type, value, shape);
}

export function shapeOf(value: GoValue): Shape {
  return (value as Typed<unknown>)[SHAPE].shape;
}

/**
 * Tests for a `GoValue`, as opposed to a map that happens to have the keys `type` and `value`.
 * @example if (isGoValue(payload.seen) && payload.seen.type === "time.Time") show(payload.seen.value);
 */
export function isGoValue(value: unknown): value is GoValue {
  return typeof value === "object" && value !== null && SHAPE in value;
}
