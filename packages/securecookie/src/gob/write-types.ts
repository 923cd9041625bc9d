import { counted, int, refuse, text, uint } from "./output.js";
import { DEFINED, FIRST_ID, MAX_DEPTH, predefinedId, SESSION, type Shape } from "./shape.js";
import { SESSION_DEFINITION } from "./usual.js";

/** Collects the definitions that a value needs. They all go before it, which gob allows. */
export class TypeWriter {
  messages = "";
  #nextId: number = FIRST_ID;
  /** Zero while a shape's parts are being defined. */
  readonly #ids = new Map<Shape, number>();
  /** Equal shapes share a definition, so that a session takes no more room than it did in Go. */
  readonly #idsByDefinition = new Map<string, number>();

  idOf(shape: Shape, depth = 0): number {
    const predefined = predefinedId(shape);
    if (predefined) return predefined;
    const ids = this.#ids;
    // A type that is met among its own parts needs its id early.
    if (ids.get(shape) === 0) ids.set(shape, this.#nextId++);
    if (ids.has(shape)) return ids.get(shape) as number;
    if (shape === SESSION && this.#nextId === FIRST_ID) {
      this.messages = SESSION_DEFINITION;
      ids.set(shape, this.#nextId++);
      return FIRST_ID;
    }
    if (depth > MAX_DEPTH) refuse(`a type that is nested deeper than ${MAX_DEPTH}`);
    ids.set(shape, 0);

    const kind = uint((DEFINED as readonly string[]).indexOf(shape.kind) + 1);
    // Go ignores the name. That of a list or a map only repeats its parts.
    const isList = shape.kind === "array" || shape.kind === "slice" || shape.kind === "map";
    const hasName = shape.name !== "" && !(isList && shape.name.includes("["));
    const head = `${kind}\x01${hasName ? `\x01${text(shape.name)}\x01` : "\x02"}`;
    const tail = `\0${this.#partsOf(shape, depth + 1)}\0\0`;
    let id = ids.get(shape) || this.#idsByDefinition.get(head + tail);
    if (ids.get(shape) || !id) {
      id ||= this.#nextId++;
      this.#idsByDefinition.set(head + tail, id);
      this.messages += counted(int(-id) + head + int(id) + tail);
    }
    ids.set(shape, id);
    return id;
  }

  /** Each "\x01" steps to a struct's next field, and each "\0" ends a struct. */
  #partsOf({ kind, size, parts, fields }: Shape, depth: number): string {
    const ids = parts.map((part) => `\x01${int(this.idOf(part, depth))}`);
    if (kind !== "struct") return ids.join("") + (size ? `\x01${int(size)}` : "");
    const described = fields.map((field, i) => `\x01${text(field)}${ids[i]}\0`).join("");
    return described && `\x01${uint(fields.length)}${described}`;
  }
}
