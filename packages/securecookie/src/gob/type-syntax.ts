// Reads types as Go spells them: `[]string`, `map[string]*main.User`, `struct { Name string }`.
import {
  ANY,
  BOOL,
  BYTES,
  COMPLEX,
  FLOAT,
  INT,
  INT64,
  type Kind,
  LIST,
  SESSION,
  type Shape,
  STRING,
  shape,
  TIME,
  UINT,
} from "./shape.js";

/**
 * Named types, each in Go's syntax. One that marshals itself is `"GobEncoder"` or `"BinaryMarshaler"`.
 * @example const types = { "main.Role": "string", "main.User": "struct { Name string; Roles []main.Role }" };
 */
export type GoTypes = Readonly<Record<string, string>>;

const MAX_NESTING = 100;

const NAMED = new Map<string, Shape>([
  ["time.Time", TIME],
  ["time.Duration", shape("int", "time.Duration", 64)],
]);
for (const known of [
  ...[ANY, BOOL, BYTES, COMPLEX, FLOAT, INT, INT64, STRING, UINT, LIST, SESSION],
  ...[8, 16, 32].map((bits) => shape("int", `int${bits}`, bits)),
  ...[8, 16, 32, 64].map((bits) => shape("uint", `uint${bits}`, bits)),
  shape("uint", "uintptr", 64),
  shape("float", "float32", 32),
  shape("complex", "complex64", 32),
  // Common enough in sessions to be spared the parser.
  ...[STRING, INT, INT64, UINT].map((part) => shape("slice", `[]${part.name}`, 0, [part])),
  shape("map", "map[string]string", 0, [STRING, STRING]),
  shape("map", "map[string]interface {}", 0, [STRING, ANY]),
])
  NAMED.set(known.name, known);

/** Go names a type by what its aliases stand for. */
export function withoutAliases(type: string): string {
  return type.replace(/interface\s*\{\s*\}|[\w./-]+/g, (word) => {
    if (word === "any" || word.endsWith("}")) return ANY.name;
    return word === "byte" ? "uint8" : word === "rune" ? "int32" : word;
  });
}

/** Gives the shape, or else the text at which it could not go on. */
export function parseType(type: string, types: GoTypes = {}): Shape | string {
  const declared = new Map<string, Shape>();
  let rest = type;

  function take(pattern: RegExp): string | undefined {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match?.at(-1);
  }

  function lookUp(name: string, depth: number): Shape | undefined {
    if (!Object.hasOwn(types, name)) return NAMED.get(name);
    if (declared.has(name)) return declared.get(name);
    const after = rest;
    rest = withoutAliases(types[name] as string).trim();
    const found = next(depth + 1, name);
    if (!found || rest) return undefined;
    rest = after;
    return found;
  }

  function next(depth: number, declaring = ""): Shape | undefined {
    if (depth > MAX_NESTING) return undefined;
    /** Recorded before its parts are read, since they may name it. */
    function begin(kind: Kind, size = 0): Shape {
      const made = shape(kind, declaring.slice(declaring.lastIndexOf(".") + 1), size);
      if (declaring) declared.set(declaring, made);
      return made;
    }
    function addPart(whole: Shape): boolean {
      const part = next(depth + 1);
      return part !== undefined && whole.parts.push(part) > 0;
    }

    take(/^\*+/);
    const length = take(/^\[(\d{0,9})\]/);
    if (length !== undefined) {
      const isDirect = !rest.startsWith("*");
      const list = length ? begin("array", Number(length)) : begin("slice");
      if (!addPart(list)) return undefined;
      return !length && isDirect && list.parts[0]?.name === "uint8" ? Object.assign(list, BYTES) : list;
    }
    const start = rest;
    if (take(/^map\[/)) {
      const map = begin("map");
      if (!(addPart(map) && take(/^\]/) && addPart(map))) return undefined;
      map.name ||= start.slice(0, start.length - rest.length);
      return map;
    }
    if (take(/^struct\s*\{(?:\s|\/\/.*)*/)) {
      const struct = begin("struct");
      while (!take(/^\}/)) {
        // gob passes over a field that is not exported, so its value would be lost.
        const names = take(/^((?:\p{Lu}[\p{L}\d_]*, *)*\p{Lu}[\p{L}\d_]*)[ \t]+/u);
        const part = names && next(depth + 1);
        if (!part) return undefined;
        for (const field of names.split(/, */)) {
          if (struct.fields.includes(field)) return undefined;
          struct.fields.push(field);
          struct.parts.push(part);
        }
        // Tags and comments mean nothing to gob.
        take(/^(?:[\s;]|`[^`]*`|\/\/.*)+/);
      }
      return struct;
    }
    const name = take(/^(?:interface \{\}|[^\s;[\]{}]+)/) ?? "";
    if (declaring && /^(GobEncoder|BinaryMarshaler)$/.test(name)) return begin(name as Kind);
    const found = lookUp(name, depth);
    if (!found && !Object.hasOwn(types, name)) rest = start;
    return found;
  }

  // A name from gob.RegisterName need not be in Go's syntax.
  if (Object.hasOwn(types, type)) rest = "";
  const found = rest ? next(0) : lookUp(type, 0);
  return found && !rest ? found : rest;
}

/** The shape of a type that is made of Go's own types alone, so that its name tells all. */
export function knownShape(type: string): Shape | undefined {
  const found = NAMED.get(type) ?? (/^(\[|map\[)(?!.*struct)/s.test(type) ? parseType(type) : "");
  return typeof found === "string" ? undefined : found;
}
