// The `goTypes` in a session's set-up. Without them, a login from JavaScript would give Go an `int` where it asserts a `uint`.
import { isRecord } from "@tokenport/core-crypto";
import type { GoFieldTypes } from "@tokenport/securecookie";
import { toJson } from "../../text/show.js";
import { toTypedJson } from "./typed-json.js";
import type { Library } from "./types.js";

type GoType = GoFieldTypes[string];

const SESSION = "map[interface {}]interface {}";
const WIDTHS = [
  "// A cookie does not show how wide the numbers within a named type are. Where Go's source",
  "// has a narrower one, such as uint8, write that here, so that a number too large for it is refused.",
];

/** Spelt as a plain key, `__proto__` would set the object's prototype. */
export function keyOf(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(name) ? name : toJson(name);
}

/** Go writes a map in any order. */
function sorted(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(sorted);
  if (!isRecord(json)) return json;
  const entries = Array.isArray(json.$map) ? json.$map : Object.entries(json);
  const texts = new Map(entries.map((entry) => [toJson(entry[0]), sorted(entry)]));
  return [...texts.keys()].sort().map((key) => texts.get(key));
}

/** Gives `undefined` if the library refuses the work. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** Whether the field's plain value, in a new session, comes out with the types that Go gave it. */
function comesOutRight(field: unknown, goType: GoType, library: Library): boolean {
  const { decodeGob, encodeGob, goTyping, toPlain } = library;
  const spell = (session: unknown): string => toJson(sorted(toTypedJson(library, session)));
  const made = attempt(() => encodeGob(goTyping({ field: goType }).withTypes(toPlain({ field }))));
  return made !== undefined && spell(decodeGob(made)) === spell({ field });
}

function linesOf(name: string, goType: NonNullable<GoType>): string[] {
  if (typeof goType === "string") return [`  ${keyOf(name)}: ${toJson(goType)},`];
  return [
    `  ${keyOf(name)}: {`,
    `    type: ${toJson(goType.type)},`,
    "    declarations: {",
    ...Object.entries(goType.declarations ?? {}).map(
      ([type, text]) => `      ${keyOf(type)}: ${toJson(text)},`,
    ),
    "    },",
    "  },",
  ];
}

/** Comments on what `goTypes` cannot say: the type of a key, and of a value within an interface. */
function warningsOn(entries: [unknown, unknown][], goTypes: GoFieldTypes, library: Library): string[] {
  return entries.flatMap(([key, field]) => {
    if (typeof key !== "string") {
      const [name] = Object.keys(library.toPlain(new Map([[key, null]])) as object);
      return `// The key of ${toJson(name)} is no string in Go. In a new session, give it as a goValue in a Map.`;
    }
    const goType = Object.hasOwn(goTypes, key) ? goTypes[key] : undefined;
    return comesOutRight(field, goType, library)
      ? []
      : `// Plain data would lose a Go type within ${toJson(key)}. In a new session, give that part as a goValue.`;
  });
}

/** `session` is as the library decodes it. */
export function goTypesLines(session: unknown, library: Library): string[] {
  if (library.isGoValue(session) && session.type !== SESSION)
    return [
      `// Go decodes a ${toJson(session.type)}, not a session's map. To make a new one, sign a goValue of that type.`,
    ];
  const values = library.isGoValue(session) ? session.value : session;
  if (!isRecord(values) && !(values instanceof Map)) return [];

  // One that the library does not understand would stop the whole set-up from running.
  const usable = Object.entries(library.goTypesOf(session)).filter(([, field]) =>
    attempt(() => library.goTyping({ field })),
  );
  const lines = usable.flatMap(([name, goType]) => (goType ? linesOf(name, goType) : []));
  const hasWidths = usable.some(
    ([, goType]) => isRecord(goType) && /\b(?:u?int|float64)\b/.test(toJson(goType.declarations)),
  );
  const entries = values instanceof Map ? [...values] : Object.entries(values);
  return [
    ...(hasWidths ? WIDTHS : []),
    ...(lines.length > 0 ? ["goTypes: {", ...lines, "},"] : []),
    ...warningsOn(entries, Object.fromEntries(usable), library),
  ];
}
