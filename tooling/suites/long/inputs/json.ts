import type { Random } from "../random.js";
import { integer, text } from "./text.js";

const ESCAPES = [
  '\\"',
  "\\\\",
  "\\/",
  "\\n",
  "\\u0000",
  "\\u005f",
  "\\ud83d",
  "\\ude00",
  "9007199254740993",
  "a",
];
const KEYS = ['"__proto__"', '"constructor"', '"toJSON"', '"0"', '"a"', '"a"', '"e"', '"p"', '""'];

const space = (random: Random): string => (random.oneIn(12) ? random.pick(" \t\r\n") : "");

export function jsonString(random: Random): string {
  return random.oneIn(4) ? `"${random.string(random.below(5), ESCAPES)}"` : JSON.stringify(text(random));
}

function jsonNumber(random: Random): string {
  const endings = ["", "", "", "", ".0", ".5", "e2", "E+400", "e-400", ".9007199254740993"];
  return integer(random).replace("+", "") + random.pick(endings);
}

/** JSON text, nearly always valid, with repeated keys, large integers, and nesting around the limit of 512. */
export function json(random: Random, depth = 3): string {
  const item = (): string => space(random) + json(random, depth - 1) + space(random);
  if (depth === 3 && random.oneIn(500)) {
    const [open, close] = random.pick<[string, string]>([
      ["[", "]"],
      ['{"a":', "}"],
    ]);
    const levels = 508 + random.below(8);
    return open.repeat(levels) + item() + close.repeat(levels);
  }
  switch (random.below(depth > 0 ? 8 : 4)) {
    case 0:
      return random.pick(["null", "true", "false"]);
    case 1:
      return jsonString(random);
    case 2:
    case 3:
      return jsonNumber(random);
    case 4:
    case 5:
      return `[${random.list(3, item)}]`;
    default:
      return `{${random.list(3, () => `${random.oneIn(2) ? random.pick(KEYS) : jsonString(random)}:${item()}`)}}`;
  }
}

/** An object with these fields, of which now and then one is missing, repeated, or of another type. */
export function jsonObject(random: Random, fields: [key: string, value: string][]): string {
  const pairs = fields.flatMap(([key, value]) => {
    if (!random.oneIn(12)) return `${key}:${space(random)}${value}`;
    const [right, wrong] = [`${key}:${value}`, `${key}:${json(random, 1)}`];
    return random.pick([[], [wrong], [wrong, right], [right, wrong]]);
  });
  return `{${pairs}}`;
}

/** The readable part of a luci token that was issued around `issuedAt`. */
export function luciFields(random: Random, issuedAt: number): string {
  const odd = (): string => random.pick(['"__proto__"', '"_y"', '"\\u005fi"', '"_I"', '""']);
  return jsonObject(random, [
    ['"_i"', `"${integer(random, issuedAt, 40_000)}"`],
    ...random.list<[string, string]>(1, () => ['"_x"', `"${integer(random, 30_000, 35_000)}"`]),
    ...random.list<[string, string]>(2, () => [
      random.oneIn(4) ? odd() : jsonString(random),
      jsonString(random),
    ]),
  ]);
}
