// securecookie beside its Go original, and its gob reader by itself.
import { isDeepStrictEqual } from "node:util";
import { isRecord, readJson } from "@tokenport/core-crypto";
import { createSecureCookie, goValue, isGoValue } from "@tokenport/securecookie";
import { untag } from "../../../packages/cli/src/tags.js";
import { nestedInterfaces, nestedSlices, uint, zeroStructs } from "../../go-oracle/bad-gob.js";
import { base64, buffer, hmac, unbase64, utf8 } from "../inputs/bytes.js";
import { gob, SESSION } from "../inputs/gob.js";
import { json } from "../inputs/json.js";
import { mutateBytes, oftenMutated } from "../inputs/mutate.js";
import * as seal from "../inputs/seal.js";
import { integer, text } from "../inputs/text.js";
import { demand, type Part } from "../part.js";
import type { Original } from "./differential.js";
import { fuzzer, refusal } from "./fuzz-parsers.js";
import { growth } from "./growth.js";
import { fill, layoutGrowth, numbered } from "./shapes.js";

const YEAR_1 = Date.parse("0001-01-01T00:00:00Z");

/** One spelling for a payload of ours and for the oracle's account of Go's. `types` collects the Go types in it. */
function spell(value: unknown, types = new Set<string>()): string {
  const inner = (item: unknown): string => spell(item, types);
  if (isGoValue(value)) {
    types.add(value.type);
    return inner({ $go: [value.type, value.value] });
  }
  // Whether a zero time shows as one depends on the order in which Go met its types.
  if (value instanceof Date) return value.getTime() === YEAR_1 ? "null" : `date ${value.getTime()}`;
  if (value instanceof Uint8Array) return `bytes ${value}`;
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  if (value instanceof Map) return `map {${[...value].map(inner).sort()}}`;
  if (isRecord(value)) return `{${Object.entries(value).map(inner).sort()}}`;
  if (typeof value === "string") return JSON.stringify(value);
  return Object.is(value, -0) ? "-0" : `${value}${typeof value === "bigint" ? "n" : ""}`;
}

const BUILT_IN =
  /^(\[\])?(bool|string|u?int(8|16|32|64)?|uintptr|float(32|64)|complex(64|128))$|^time\.Time$/;

/** Go wants a session, of types that its program has registered. We take any type, as we cannot know those. */
function needsGoTypes(payload: unknown): boolean {
  if (isGoValue(payload) ? payload.type !== SESSION : !isRecord(payload)) return true;
  const types = new Set<string>();
  spell(payload, types);
  return [...types].some((type) => type !== SESSION && !BUILT_IN.test(type));
}

/** The oracle keeps each value that it builds from a seed, and each type. */
const GO_VALUES = 20_000;

export const securecookie: Original = {
  name: "securecookie",
  sign: "securecookie.encode",
  verify: "securecookie.decode",
  batch(random, { signedAt, verifiedAt }) {
    const newPair = () => ({
      hashKey: random.bytes(1 + random.below(140)),
      blockKey: random.oneIn(2) ? undefined : random.bytes(random.pick([16, 24, 32])),
    });
    const pair = newPair();
    const rotated = [...random.list(1, newPair), pair];
    const age = Math.floor(verifiedAt / 1000) - Math.floor(signedAt / 1000);
    const nearAge = (): string => `${Math.max(0, age + random.below(3) - 1)}s`;
    const options = {
      name: random.pick(["session", "a|b", "é"]),
      ttl: random.pick(["0s", "720h", nearAge()]),
      minAge: random.oneIn(4) ? nearAge() : "0s",
      hash: random.pick(["sha256", "sha256", "sha512", "sha384", "sha224", "sha1", "md5"] as const),
      serializer: random.pick(["gob", "gob", "gob", "json", "bytes"] as const),
      maxTokenLength: 1_000_000,
    };
    const { name, hash, serializer } = options;
    const spelt = <Key>(pairs: (typeof pair)[], as: (bytes: string) => Key) =>
      pairs.map(({ hashKey, blockKey }) => ({
        hashKey: as(hashKey),
        blockKey: blockKey ? as(blockKey) : undefined,
      }));
    const open = (pairs: (typeof pair)[], now: number) =>
      createSecureCookie({ ...options, keys: spelt(pairs, buffer), now: () => now });
    const [signer, verifier] = [open([pair], signedAt), open(rotated, verifiedAt)];
    const reader = createSecureCookie({ ...options, keys: spelt([pair], buffer), ttl: "0s", minAge: "0s" });
    const [signWith, verifyWith] = [spelt([pair], base64), spelt(rotated, base64)];
    const crypt = (iv: string, data: string): string =>
      pair.blockKey ? seal.ctr(pair.blockKey, iv, data) : data;
    const ivLength = pair.blockKey ? 16 : 0;

    function forge(goToken: string): string {
      const data = unbase64(unbase64(goToken).split("|")[1] as string);
      const iv = data.slice(0, ivLength);
      const plain = random.oneIn(3)
        ? mutateBytes(random, crypt(iv, data.slice(ivLength)))
        : oftenMutated(random, serializer === "gob" ? gob(random, false) : utf8(`${json(random)}\n`));
      const issued = random.oneIn(4)
        ? integer(random, Math.floor(signedAt / 1000), 2)
        : `${Math.floor(signedAt / 1000)}`;
      return seal.securecookie(
        (message) => hmac(pair.hashKey, message, hash),
        utf8(name),
        issued,
        iv + crypt(iv, plain),
      );
    }

    function isSame(payload: unknown, theirs: unknown): boolean {
      if (serializer === "json") return isDeepStrictEqual(payload, readJson(theirs as string));
      return spell(payload) === spell(untag(theirs));
    }

    return () => {
      const value = {
        gob: () => ({ seed: random.below(GO_VALUES) }),
        json: () => ({ json: { user: text(random), list: random.list(3, () => random.below(2 ** 32) / 8) } }),
        bytes: () => ({ bytes: base64(random.bytes(1 + random.below(40))) }),
      }[serializer]();
      return {
        signArgs: { ...options, keys: signWith, ...value },
        verifyArgs: { ...options, keys: verifyWith },
        // An IV is random, and gob's type ids and map order vary between runs of Go.
        isDeterministic: !pair.blockKey && serializer !== "gob",
        sign: (goToken) => signer.sign(reader.verify(goToken).payload),
        tryVerify: verifier.tryVerify,
        forge,
        isSame,
        needsGoTypes: serializer === "gob" ? needsGoTypes : undefined,
      };
    };
  },
};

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
