import { isRecord } from "@tokenport/core-crypto";
import { type GoValue, typed } from "./go-value.js";
import { BOOL, type Shape, STRING } from "./shape.js";
import { type GoTypes, parseType, withoutAliases } from "./type-syntax.js";
import { writeGob } from "./write.js";

/** Gives Go's name for a type, and its shape or else the text that was not understood. */
export function readType(type: string, types: GoTypes): [name: string, shape: Shape | string] {
  const name = Object.hasOwn(types, type) ? type : withoutAliases(type);
  return [name, parseType(name, types)];
}

export function isGoTypes(types: unknown): types is GoTypes {
  return isRecord(types) && Object.values(types).every((declaration) => typeof declaration === "string");
}

/**
 * Gives a value a Go type. `types` declares the named types that it uses.
 * @example
 * goValue("[]string", ["a"]);
 * goValue("main.User", { Name: "alice" }, { "main.User": "struct { Name string; Age uint8 }" });
 */
export function goValue<Value>(type: string, value: Value, types: GoTypes = {}): GoValue<Value> {
  if (typeof type !== "string" || type === "") throw new TypeError("type must be the name of a Go type");
  if (!isGoTypes(types)) throw new TypeError("types must be an object of strings");
  const isDeclared = Object.hasOwn(types, type);
  let [name, shape] = readType(type, types);
  // Text and booleans have one form each in gob, so a named type of theirs needs no declaration.
  if (typeof shape === "string" && !isDeclared && /^\*?\w[\w./-]*\.\w+$/.test(name))
    shape = typeof value === "string" ? STRING : typeof value === "boolean" ? BOOL : shape;
  if (typeof shape === "string") {
    throw new TypeError(
      `type ${JSON.stringify(type)} is not understood at ${JSON.stringify(shape)}; declare named types in the third argument`,
    );
  }
  const made = typed(name, value, shape);
  // A value that does not fit is refused here, where the mistake is.
  writeGob(made);
  return made;
}
