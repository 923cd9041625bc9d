// gob streams of random types, in which any one number or name may be wrong.
import { uint } from "../../../support/go-oracle/bad-gob.js";
import type { Random } from "../random.js";
import { bigEndian, utf8 } from "./bytes.js";
import { text } from "./text.js";

interface Type {
  id: number;
  /** Its name within an interface. */
  name: string;
  isStruct?: boolean;
  value(depth: number): string;
}

export const SESSION = "map[interface {}]interface {}";
const EDGES = [
  0n,
  1n,
  127n,
  128n,
  255n,
  256n,
  2n ** 16n,
  2n ** 31n,
  2n ** 32n,
  2n ** 53n,
  2n ** 54n,
  2n ** 63n,
  2n ** 64n - 1n,
];
/** 0, 2, 0.5, 0.1, infinity and NaN, with their bytes reversed. */
const FLOATS = [0n, 0x40n, 0xe03fn, 0x9a99_9999_9999_b93fn, 0xf07fn, 0xf87fn];
const FIELDS = ["A", "B", "C", "Name", "É", "__proto__", "constructor", "type", "value"];
const ODD_NAMES = [
  "main.T",
  "*main.T",
  "time.Time",
  "*time.Time",
  "int8",
  "[]string",
  "[2]int",
  "map[int]bool",
  "[]",
  "map[",
];
const [ARRAY, SLICE, STRUCT, MAP, GOB_ENCODER, BINARY_MARSHALER] = [1, 2, 3, 4, 5, 6];

class Stream {
  definitions = "";
  nextId = 64;
  readonly any: Type = { id: 8, name: "interface {}", value: (depth) => this.dynamic(depth) };

  /** One number in `odds` is wrong. Unless `isFree`, it keeps to types that the oracle's Go knows by name. */
  constructor(
    readonly random: Random,
    readonly odds: number,
    readonly isFree: boolean,
  ) {}

  uint(value: number | bigint): string {
    const { random } = this;
    if (!random.oneIn(this.odds)) return uint(value);
    return random.pick([
      uint(BigInt(value) + 1n),
      uint(BigInt(value) ^ 2n),
      uint(random.pick(EDGES)),
      `\xfe${bigEndian(value, 2)}`,
      "",
    ]);
  }

  int(value: number): string {
    return this.uint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  counted(bytes: string): string {
    return this.uint(bytes.length) + bytes;
  }

  items(most: number, item: () => string): string {
    const items = this.random.list(Math.max(most, 0), item);
    return this.uint(items.length) + items.join("");
  }

  /** `parts` gets the new type, so that a type can hold itself. Each part is a field of the definition. */
  define(kind: number, name: string, parts: (type: Type) => string[], shortName = ""): Type {
    const type: Type = { id: this.nextId++, name, isStruct: kind === STRUCT, value: () => "\0" };
    const fields = parts(type).map((part) => `\x01${part}`);
    const common = `${shortName ? `\x01${this.counted(shortName)}\x01` : "\x02"}${this.int(type.id)}\0`;
    const definition = this.counted(
      `${this.int(-type.id)}${this.uint(kind)}\x01${common}${fields.join("")}\0\0`,
    );
    this.definitions += definition;
    return type;
  }

  basic(): Type {
    const { random } = this;
    const number = (): string => this.uint(random.oneIn(3) ? random.pick(EDGES) : random.below(256));
    const float = (): string => this.uint(random.pick(FLOATS));
    const string = (): string => this.counted(random.oneIn(8) ? random.pick(FIELDS) : utf8(text(random)));
    const [id, names, value] = random.pick<[number, string[], () => string]>([
      [1, ["bool"], () => this.uint(random.below(2))],
      [2, ["int", "int", "int8", "int32", "int64"], number],
      [3, ["uint", "uint16", "uint64"], number],
      [4, ["float64", "float32"], float],
      [5, ["[]uint8"], () => this.counted(random.bytes(random.below(5)))],
      [6, ["string"], string],
      [6, ["string"], string],
      [7, ["complex128", "complex64"], () => float() + float()],
    ]);
    return { id, name: random.pick(names), value };
  }

  time(): Type {
    const { random } = this;
    const type = this.define(
      random.oneIn(10) ? BINARY_MARSHALER : GOB_ENCODER,
      "time.Time",
      () => [],
      random.pick(["Time", ""]),
    );
    type.value = () => {
      const version = random.pick([1, 1, 1, 2, 2, 3]);
      const seconds = bigEndian(random.oneIn(4) ? random.pick(EDGES) : 6e10 + random.below(4e9), 8);
      const zone = random.pick(["\xff\xff", "\0\x3c", random.bytes(2)]) + random.bytes(version - 1);
      return this.counted(String.fromCharCode(version) + seconds + bigEndian(random.below(1.05e9), 4) + zone);
    };
    return type;
  }

  slice(item: Type | "itself"): Type {
    return this.define(SLICE, item === "itself" ? "main.Tree" : `[]${item.name}`, (type) => {
      const part = item === "itself" ? type : item;
      type.value = (depth) => this.items(Math.min(depth, 3), () => part.value(depth - 1));
      return [this.int(part.id)];
    });
  }

  array(item: Type): Type {
    const length = 1 + this.random.below(2);
    const type = this.define(ARRAY, `[${length}]${item.name}`, () => [this.int(item.id), this.int(length)]);
    type.value = (depth) => this.uint(length) + Array.from({ length }, () => item.value(depth - 1)).join("");
    return type;
  }

  map(key: Type, item: Type): Type {
    const type = this.define(MAP, `map[${key.name}]${item.name}`, () => [
      this.int(key.id),
      this.int(item.id),
    ]);
    const keyValue = (): string =>
      key === this.any && !this.random.oneIn(8) ? this.boxed(this.basic(), 0) : key.value(1);
    type.value = (depth) => this.items(Math.min(depth, 3), () => keyValue() + item.value(depth - 1));
    return type;
  }

  struct(levels: number): Type {
    const { random } = this;
    const parts = (type: Type): string[] => {
      const fields = random.list(3, () => (random.oneIn(8) ? type : this.type(levels - 1)));
      type.value = (depth) => {
        let [sent, last] = ["", -1];
        for (const [i, field] of fields.entries()) {
          if (depth <= 0 || random.oneIn(3)) continue;
          sent += this.uint(i - last) + field.value(depth - 1);
          last = i;
        }
        return sent + this.uint(0);
      };
      const described = fields.map(
        ({ id }) => `\x01${this.counted(utf8(random.pick(FIELDS)))}\x01${this.int(id)}\0`,
      );
      return fields.length > 0 ? [this.uint(fields.length) + described.join("")] : [];
    };
    return this.define(STRUCT, "main.T", parts, "T");
  }

  type(levels: number): Type {
    const part = (): Type => (this.random.oneIn(4) ? this.any : this.type(levels - 1));
    const kinds = [
      () => this.time(),
      () => this.slice(this.any),
      () => this.slice(this.basic()),
      () => this.map(this.any, this.any),
      () => this.slice(this.random.oneIn(4) ? "itself" : part()),
      () => this.array(part()),
      () => this.map(part(), part()),
      () => this.struct(levels),
    ];
    return levels <= 0 || this.random.oneIn(2)
      ? this.basic()
      : this.random.pick(kinds.slice(0, this.isFree ? 8 : 4))();
  }

  /** A value that stands alone has a zero before it, unless it is a struct. */
  whole(type: Type, depth: number): string {
    return (type.isStruct ? "" : this.uint(0)) + type.value(depth);
  }

  boxed(type: Type, depth: number): string {
    const name = this.random.oneIn(this.isFree ? 10 : this.odds) ? this.random.pick(ODD_NAMES) : type.name;
    return this.counted(name) + this.int(type.id) + this.counted(this.whole(type, depth));
  }

  dynamic(depth: number): string {
    return this.random.oneIn(12) ? "\0" : this.boxed(this.type(Math.min(depth, 2)), depth);
  }
}

/** A session, or if `isFree` now and then some other value. */
export function gob(random: Random, isFree = true): string {
  const stream = new Stream(random, random.pick([30, 200, 2 ** 32]), isFree);
  const type = isFree && random.oneIn(4) ? stream.type(3) : stream.map(stream.any, stream.any);
  const message = stream.counted(stream.int(type.id) + stream.whole(type, 3));
  return stream.definitions + message;
}
