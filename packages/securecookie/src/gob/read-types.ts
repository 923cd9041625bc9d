// The types that a stream defines. A definition is -id and a `wireType`, a struct of which one field is set.
import { check, type Input } from "./input.js";
import {
  ANY,
  BOOL,
  BYTES,
  COMPLEX,
  DEFINED,
  FIRST_ID,
  FLOAT,
  INT,
  SESSION,
  type Shape,
  STRING,
  shape,
  UINT,
} from "./shape.js";
import { SESSION_DEFINITION } from "./usual.js";

const BY_ID = [undefined, BOOL, INT, UINT, FLOAT, BYTES, STRING, COMPLEX, ANY];

export class TypeReader {
  readonly #shapes = new Map<number, Shape>();
  /** How many types were named and are yet to be defined. Until then, each has the kind "interface". */
  #awaited = 0;

  constructor(readonly input: Input) {}

  /** Like `next`, at the start of a stream. */
  first(): Shape {
    if (this.input.skipAll(SESSION_DEFINITION)) this.#shapes.set(FIRST_ID, SESSION);
    this.input.openMessage();
    return this.next();
  }

  /** Reads the definitions that come before a value, and then the id of its type. */
  next(): Shape {
    const { input } = this;
    let id = input.int();
    for (; id < 0; id = input.int()) {
      this.#define(this.#byId(-id));
      // A definition ends its message, even in the middle of a value.
      input.closeMessage();
      input.openMessage();
    }
    const found = this.#byId(id);
    check(this.#awaited === 0);
    return found;
  }

  #byId(id: number | bigint): Shape {
    check(typeof id === "number" && id > 0 && id < 2 ** 31);
    let found = id < FIRST_ID ? BY_ID[id] : this.#shapes.get(id);
    if (found) return found;
    check(id >= FIRST_ID);
    found = shape("interface");
    this.#shapes.set(id, found);
    this.#awaited++;
    return found;
  }

  /** Each `skip(1)` steps to a struct's next field, and each `skip(0)` ends a struct. */
  #define(type: Shape): void {
    const { input } = this;
    const kind = DEFINED[input.byte() - 1];
    check(kind && type.kind === "interface" && type !== ANY && input.skip(1));
    type.kind = kind;
    this.#awaited--;
    if (input.skip(1)) type.name = input.name();
    // The id is repeated, though Go writes another one for a pointer that marshals itself.
    check(input.skip(type.name ? 1 : 2) && Math.abs(Number(input.int())) < 2 ** 31 && input.skip(0));

    if (kind === "map") this.#addPart(type);
    if (kind === "map" || kind === "slice" || kind === "array") this.#addPart(type);
    if (kind === "array" && input.skip(1)) type.size = Number(input.int());
    if (kind === "struct" && input.skip(1)) {
      for (let left = input.count(); left > 0; left--) {
        check(input.skip(1));
        type.fields.push(input.name());
        this.#addPart(type);
        check(input.skip(0));
      }
      check(new Set(type.fields).add("").size > type.fields.length);
    }
    check(type.size >= 0 && input.skip(0) && input.skip(0));
  }

  #addPart(whole: Shape): void {
    check(this.input.skip(1));
    whole.parts.push(this.#byId(this.input.int()));
  }
}
