import { createSecureCookie, goValue } from "@tokenport/securecookie";
import { nestedInterfaces, nestedSlices, uint, zeroStructs } from "../../../support/go-oracle/bad-gob.js";
import { hmac } from "../inputs/bytes.js";
import { gob } from "../inputs/gob.js";
import { mutateBytes } from "../inputs/mutate.js";
import * as seal from "../inputs/seal.js";
import { demand, type Part } from "../part.js";
import { spell } from "../spell.js";
import { fuzzer, refusal } from "./fuzz-parsers.js";
import { growth } from "./growth.js";
import { fill, layoutGrowth, numbered } from "./shapes.js";

const KEY = "a key for the gob fuzzer";
const sessions = createSecureCookie({ keys: [KEY], name: "s", ttl: "0s", maxTokenLength: 2 ** 20 });
const authentic = (data: string): string =>
  seal.securecookie((message) => hmac(KEY, message), "s", "1", data);

const TYPE_PIECES = [
  "[]",
  "[2]",
  "*",
  "map[string]",
  "map[",
  "]",
  "struct { A ",
  "; B, C ",
  " }",
  "main.T",
  "int",
  "any",
  "`tag`",
  "//\n",
];

export const GOB_FUZZERS: Part[] = [
  // Every input is behind a right MAC.
  fuzzer("gob", {
    generate: gob,
    mutate: mutateBytes,
    test(data) {
      const result = sessions.tryVerify(authentic(data));
      if (!result.ok) {
        demand(result.message.includes("the signature is right"), "it did not reach the gob reader");
        return "rejected";
      }
      // Middleware renews a session by signing its payload.
      const again = sessions.verify(sessions.sign(result.payload)).payload;
      demand(spell(again) === spell(result.payload), "it does not survive being signed again");
      return "accepted";
    },
  }),
  fuzzer("go-types", {
    builds: ["node"],
    generate: (random) =>
      random.string(random.below(4), TYPE_PIECES) + random.pick(["int", "main.T", "int }"]),
    test: (type) =>
      refusal(/^type .* is not understood/, () => goValue("[]main.T", [], { "main.T": type }))
        ? "rejected"
        : "accepted",
  }),
];

const counted = (bytes: string): string => uint(bytes.length) + bytes;
const boxed = (name: string, id: number, value: string): string =>
  counted(name) + uint(2 * id) + counted(`\0${value}`);
/** The definition of a slice (2) or a map (4). */
const define = (id: number, kind: number, ...parts: number[]): string =>
  counted(
    `${uint(2 * id - 1)}${uint(kind)}\x01\x02${uint(2 * id)}\0${parts.map((part) => `\x01${uint(2 * part)}`).join("")}\0\0`,
  );
const alone = (id: number, items: string[]): string =>
  counted(`${uint(2 * id)}\0${uint(items.length)}${items.join("")}`);
const listOf = (items: string[], types = ""): string => define(64, 2, 8) + types + alone(64, items);
const copies = (item: string, size: number): string[] => Array(Math.ceil(size / item.length)).fill(item);

/** Slice types, each the element of the one before. */
function typeChain(size: number): string {
  const ids = Array.from({ length: size / 20 }, (_, i) => 64 + i);
  return ids.map((id) => define(id, 2, id === ids.at(-1) ? 2 : id + 1)).join("") + alone(64, []);
}

/** Values of one type, 90 slices deep, each of which makes the reader parse that name. */
function deepNames(size: number): string {
  const types = Array.from({ length: 90 }, (_, i) => define(65 + i, 2, i === 89 ? 2 : 66 + i));
  return listOf(copies(boxed(`${"[]".repeat(90)}int`, 65, "\0"), size), types.join(""));
}

export const GOB_GROWTHS: Part[] = [
  layoutGrowth("securecookie", {
    "a long string": ["accepted", (size) => `"${fill("a", size)}"\n`],
    "noise, which each serialiser is tried on": ["rejected", (size) => fill("\xfe", size)],
  }),
  growth(
    "gob",
    {
      "many nils": ["accepted", (size) => listOf(copies("\0", size))],
      "many typed values": ["accepted", (size) => listOf(copies(boxed("uint", 3, "\x01"), size))],
      "many keys": [
        "accepted",
        (size) =>
          define(64, 4, 6, 2) +
          alone(
            64,
            numbered(size, (id) => `${counted(id)}\0`),
          ),
      ],
      "many number keys": [
        "accepted",
        (size) =>
          define(64, 4, 3, 2) +
          alone(
            64,
            numbered(size, (id) => `${uint(Number.parseInt(id, 36) * 2 ** 32)}\0`),
          ),
      ],
      "a chain of types": ["accepted", typeChain],
      "many deep names": ["accepted", deepNames],
      "a long name": ["accepted", (size) => listOf([boxed(fill("[]", 300 + size), 2, "\0")])],
      "a long name of pointers": ["accepted", (size) => listOf([boxed(`[]${fill("*", size)}x`, 2, "\0")])],
      "deep slices": ["rejected", (size) => nestedSlices(600 + size)],
      "deep interfaces": ["rejected", (size) => nestedInterfaces(600 + Math.floor(size / 25))],
      "many empty structs": ["accepted", (size) => zeroStructs(size, 1)],
      "many empty, wide structs": [
        "rejected",
        (size) => zeroStructs(size / 2 + 1000, Math.floor(size / 20) + 100),
      ],
    },
    () => ({ wrap: authentic, read: (token) => (sessions.tryVerify(token).ok ? "accepted" : "rejected") }),
  ),
];
