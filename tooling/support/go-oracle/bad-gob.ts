// gob that no encoder writes, or that costs a reader far more than its size. It uses nothing of our gob code.
// Bytes are held in strings, one to a character.

export function uint(value: number | bigint): string {
  if (value < 128) return String.fromCharCode(Number(value));
  const digits = value.toString(16);
  const bytes = Buffer.from(digits.length % 2 ? `0${digits}` : digits, "hex").toString("latin1");
  return String.fromCharCode(256 - bytes.length) + bytes;
}

const int = (value: number): string => uint(value < 0 ? -2 * value - 1 : 2 * value);
const counted = (bytes: string): string => uint(bytes.length) + bytes;

const [BOOL, INT, UINT, FLOAT, BYTES, STRING, ANY] = [1, 2, 3, 4, 5, 6, 8];
const KINDS = { array: 1, slice: 2, struct: 3, map: 4, GobEncoder: 5 };

/** `parts` are the fields of the definition that follow its id. */
function define(id: number, kind: keyof typeof KINDS, ...parts: string[]): string {
  const fields = parts.map((part) => `\x01${part}`).join("");
  return counted(`${int(-id)}${uint(KINDS[kind])}\x01\x02${int(id)}\0${fields}\0\0`);
}

function defineStruct(id: number, fields: [name: string, type: number][]): string {
  const described = fields.map(([name, type]) => `\x01${counted(name)}\x01${int(type)}\0`);
  return define(id, "struct", uint(fields.length) + described.join(""));
}

/** A value in an interface. */
const boxed = (name: string, id: number, value: string): string => counted(name) + int(id) + counted(value);
const text = (value: string): string => boxed("string", STRING, `\0${counted(value)}`);

const SESSION = define(64, "map", int(ANY), int(ANY));
const LIST = define(65, "slice", int(ANY));
const POINT = defineStruct(65, [
  ["X", INT],
  ["Y", INT],
]);

const session = (entries: string, types = ""): string => SESSION + types + counted(`${int(64)}\0${entries}`);
/** A session whose one value is `item`. */
const holding = (item: string, types = ""): string => session(`\x01${text("v")}${item}`, types);

export const GOOD: string = holding(text("alice"));

/** A session that holds slices within slices, `depth` levels in all. */
export function nestedSlices(depth: number): string {
  const tree = boxed("main.Tree", 65, `\0${"\x01".repeat(depth - 2)}\0`);
  return holding(tree, define(65, "slice", int(65)));
}

/** A session that holds lists within interfaces within lists, `depth` levels in all. */
export function nestedInterfaces(depth: number): string {
  let item = "\0";
  for (let level = 1; level < depth; level++) item = boxed("[]interface {}", 65, `\0\x01${item}`);
  return holding(item, LIST);
}

/** `count` structs of one byte each, of a type with `width` fields. */
export function zeroStructs(count: number, width: number): string {
  const fields = Array.from({ length: width }, (_, i): [string, number] => [`F${i.toString(36)}`, BYTES]);
  const types = defineStruct(65, fields) + define(66, "slice", int(65));
  return holding(boxed("[]main.User", 66, `\0${uint(count)}${"\0".repeat(count)}`), types);
}

const time = (bytes: string): string =>
  holding(boxed("time.Time", 65, `\0${counted(bytes)}`), define(65, "GobEncoder"));
const list = (content: string): string => holding(boxed("[]interface {}", 65, `\0${content}`), LIST);

export const BAD_GOB: Record<string, string> = {
  "no data": "",
  "an empty message": "\0",
  "a definition and no value": SESSION,
  "a value and no definition": GOOD.slice(SESSION.length),
  "cut by one byte": GOOD.slice(0, -1),
  "cut within the definition": GOOD.slice(0, 7),
  "a byte after the value": `${GOOD}\0`,
  "a second value": GOOD + GOOD.slice(SESSION.length),
  "a spare byte within the message": session("\0\0"),
  "a message of 2^31 bytes": `${uint(2 ** 31)}${GOOD}`,
  "a message of 2^64 - 1 bytes": `${uint(2n ** 64n - 1n)}${GOOD}`,
  "a map of 2^24 entries": session(uint(2 ** 24)),
  "a map with one entry too few": session(`\x02${text("v")}${text("a")}`),
  "a key without a value": session(`\x01${text("v")}`),
  "a list of 2^31 items": list(uint(2 ** 31)),
  "a list of 2^63 items": list(uint(2n ** 63n)),
  "a string of 2^40 bytes": holding(boxed("string", STRING, `\0${uint(2 ** 40)}a`)),
  "bytes that run past their message": holding(boxed("[]uint8", BYTES, "\0\x03a")),
  "an array type of 2^40 items": holding(
    boxed("[2]uint8", 65, `\0${uint(2 ** 40)}`),
    define(65, "array", int(UINT), int(2 ** 40)),
  ),
  "an array with one item too few": holding(
    boxed("[2]uint8", 65, "\0\x01\x01"),
    define(65, "array", int(UINT), int(2)),
  ),
  "an array of negative length": holding(
    boxed("[2]uint8", 65, "\0\0"),
    define(65, "array", int(UINT), int(-1)),
  ),
  "a struct type of 2^31 fields": holding(text("a"), define(65, "struct", uint(2 ** 31))),
  "a field that the struct does not have": holding(boxed("main.Point", 65, "\x03\x02\0"), POINT),
  "a struct without its end": holding(boxed("main.Point", 65, "\x01\x02"), POINT),
  "two fields of one name": holding(
    boxed("main.Point", 65, "\x01\x02\x01\x04\0"),
    defineStruct(65, [
      ["X", INT],
      ["X", INT],
    ]),
  ),
  "a type that is defined twice": SESSION + GOOD,
  "a definition of a predefined type": define(STRING, "slice", int(INT)) + GOOD,
  "a type that is never defined": holding(boxed("main.Point", 65, "\0")),
  "an element type that is never defined": holding(boxed("[]int", 65, "\0\0"), define(65, "slice", int(66))),
  "the type id 0": holding(boxed("int", 0, "\0\x02")),
  "a string under the name int": holding(boxed("int", STRING, "\0\x01a")),
  "a float under the name int": holding(boxed("int", FLOAT, "\0\x40")),
  "an interface directly within an interface": holding(boxed("main.Box", ANY, `\0${text("a")}`)),
  "a value without its leading zero": holding(boxed("int", INT, "\x02")),
  "an int8 of 128": holding(boxed("int8", INT, `\0${int(128)}`)),
  "a uint16 of 65536": holding(boxed("uint16", UINT, `\0${uint(65_536)}`)),
  "an integer of nine bytes": holding(boxed("uint64", UINT, `\0${uint(2n ** 64n)}`)),
  "a small integer in two bytes": holding(boxed("uint", UINT, "\0\xff\x01")),
  "an integer with a leading zero": holding(boxed("uint", UINT, "\0\xfe\0\x80")),
  "a bool of 2": holding(boxed("bool", BOOL, "\0\x02")),
  "a float32 of 1e300": holding(boxed("float32", FLOAT, `\0${uint(0x9c75_0088_3ce4_377en)}`)),
  "a list as a map's key": session(`\x01${boxed("[]interface {}", 65, "\0\0")}${text("a")}`, LIST),
  "a type's name that is not UTF-8": holding(boxed("\xff", INT, "\0\x02")),
  "a time without bytes": time(""),
  "a time of version 3": time(`\x03${"\0".repeat(14)}`),
  "a time that is a byte short": time(`\x01${"\0".repeat(13)}`),
};
