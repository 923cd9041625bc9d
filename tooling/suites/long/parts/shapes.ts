// The worst inputs that we can think of for each parser: deep, wide, long, and nearly matching.
import * as core from "@tokenport/core-crypto";
import { readRsaKey } from "../../../../packages/uua/src/rsa-key.js";
import { formats } from "../../../support/formats.js";
import { base64, buffer, rawUrl } from "../inputs/bytes.js";
import { element, field, pem, RSA_ALGORITHM } from "../inputs/rsa-keys.js";
import { LAYOUTS, type Layout, openLayout } from "../layouts.js";
import type { Part } from "../part.js";
import { refusal } from "./fuzz-parsers.js";
import { growth, type Shape } from "./growth.js";

export const fill = (piece: string, size: number): string => piece.repeat(Math.ceil(size / piece.length));

/** Pieces of about ten bytes that all differ. */
export function numbered(size: number, piece: (id: string) => string): string[] {
  return Array.from({ length: Math.ceil(size / 10) }, (_, i) => piece(i.toString(36).padStart(4, "0")));
}

/** `piece` again and again, between `before` and `after`. */
function repeated(outcome: string, piece: string, before = "", after = ""): Shape {
  return [outcome, (size) => before + fill(piece, size) + after];
}

function parser(name: string, read: (input: string) => unknown, shapes: Record<string, Shape>): Part {
  return growth(name, shapes, () => ({
    read: (input) => (read(input) === undefined ? "rejected" : "accepted"),
  }));
}

const unlessRefused = (expected: RegExp, read: (input: string) => unknown) => (input: string) =>
  refusal(expected, () => read(input)) ? undefined : input;
const readKey = unlessRefused(/^rsaKey /, (input) => readRsaKey("rsaKey", buffer(input)));

/** `count` SubjectPublicKeyInfos, each the key of the one before. */
function nestedKeys(count: number): string {
  let key = "";
  for (let level = 0; level < count; level++) key = element(48, RSA_ALGORITHM + element(3, `\0${key}`));
  return key;
}

const integers = (...numbers: string[]): string =>
  element(48, numbers.map((each) => element(2, each)).join(""));

/** Authentic tokens around each shape, and then strings that are no token, with each separator repeated. */
export function layoutGrowth(name: string, shapes: Record<string, Shape>): Part {
  const junk = [..."A.:-=% é"].map((piece) => [
    `only ${JSON.stringify(piece)}`,
    repeated("rejected", piece, "!"),
  ]);
  return growth(name, { ...shapes, ...Object.fromEntries(junk) }, async (random) => {
    const { tokens, options, holding } = await openLayout(LAYOUTS[name] as Layout, random);
    return {
      wrap: (contents) => (contents.startsWith("!") ? contents.slice(1) : holding(contents)),
      read: async (token) => ((await tokens.tryVerify(token, options?.[0])).ok ? "accepted" : "rejected"),
    };
  });
}

const JSON_SHAPES: Record<string, Shape> = {
  "a long string": repeated("accepted", "a", '"', '"'),
  "escapes before a large integer": repeated("accepted", '\\"', '["', '",9007199254740993]'),
  "many large integers": repeated("accepted", "9007199254740993,", "[", "0]"),
  // No way from decimal to a bigint is linear, and Go writes a big.Int of any length. It is short of quadratic.
  "one long integer": ["accepted", (size) => fill("9", size), 60],
  "one long fraction": repeated("accepted", "9", "9007199254740993."),
  "many keys": ["accepted", (size) => `{${numbered(size, (id) => `"${id}":1`)},"":9007199254740993}`],
  "many deep arrays": repeated("accepted", `${"[".repeat(400)}${"]".repeat(400)},`, "[", "9007199254740993]"),
  // JSON.parse's own cost for each bracket steps up once, 3.5 times, as its stack grows, and is flat after that.
  "open brackets": ["rejected", (size) => `${fill("[", size)}x`, 60],
  "deep nesting": ["rejected", (size) => fill("[", 600 + size / 2) + fill("]", 600 + size / 2), 60],
};

export const GROWTHS: Part[] = [
  parser("json", core.readJson, JSON_SHAPES),
  parser("der", readKey, {
    "many elements": ["rejected", (size) => element(48, fill("\x02\0", size))],
    "keys within keys": ["rejected", (size) => nestedKeys(size / 27)],
    "long lengths": ["rejected", (size) => element(48, fill(`\x02\xff${"\0".repeat(127)}`, size))],
    "a long modulus": ["accepted", (size) => integers(fill("\x7f", 128 + size), "\x03")],
    "long primes": ["rejected", (size) => integers("\0", ...Array(8).fill(fill("\x7f", 128 + size / 8)))],
    "BEGIN lines with no END": repeated("rejected", "-----BEGIN KEY-----"),
    "BEGIN with no dashes": repeated("rejected", "-----BEGIN A"),
    "a long label": repeated("rejected", "KEY", "-----BEGIN "),
    "white space in a body": repeated("rejected", " \\n", "-----BEGIN KEY-----", "-----END"),
  }),
  parser("openssh", readKey, {
    "a long modulus": [
      "accepted",
      (size) => `ssh-rsa ${base64(field("ssh-rsa") + field("\x03") + field(fill("\x7f", 128 + size)))}`,
    ],
    "empty fields": [
      "rejected",
      (size) => pem("OPENSSH PRIVATE KEY", `openssh-key-v1\0${field("none")}${fill("\0", size)}`),
    ],
    "leading spaces": repeated("rejected", " "),
    "a long type": repeated("rejected", "ssh-"),
    "trailing spaces": repeated("rejected", " ", "ssh-rsa"),
  }),
  parser("cookies", (header) => core.readCookie(header, "s"), {
    semicolons: repeated("rejected", ";"),
    "many of the name": repeated("accepted", "s=a;"),
    "many bad values": repeated("rejected", 's="a;'),
    spaces: repeated("accepted", " ", "s", "=a"),
    quotes: repeated("rejected", '"', "s=", "a"),
    "equals signs": repeated("accepted", "=", "s"),
  }),
  parser(
    "durations",
    unlessRefused(/^ttl /, (input) => core.readDuration("ttl", input)),
    {
      "a long number": repeated("rejected", "9", "", "h"),
      "a long number with no unit": repeated("rejected", "9"),
      "a long number, then many terms": [
        "rejected",
        (size) => `${fill("9", size / 2)}h${fill("1s", size / 2)}`,
      ],
      "many terms": repeated("rejected", "1s", "-"),
      "leading zeros": repeated("rejected", "0", "-", "1s"),
      "a long fraction": repeated("rejected", "0", "-1.", "1s"),
      "days, then many terms": repeated("rejected", "1s", "1d"),
    },
  ),
  parser(
    "times",
    (input) => core.parseRfc3339(input) ?? core.parseClockDigits(input) ?? core.parseDecimal(input),
    {
      digits: repeated("rejected", "9"),
      "a long fraction": repeated("rejected", "1", "2025-06-01T12:00:00.", "Z"),
      "many times": repeated("rejected", "2025-06-01T12:00:00Z"),
    },
  ),
  parser(
    "app-ids",
    unlessRefused(/^app/, (input) => formats.authlink.parseAppId(rawUrl(input))),
    {
      bars: repeated("rejected", "|"),
      "a long host": repeated("rejected", "a.", "app|http://", `|1h|${"0".repeat(24)}`),
      "a long duration": repeated("rejected", "9", "app|http://localhost|", `h|${"0".repeat(24)}`),
    },
  ),
  parser("key-lists", unlessRefused(/key list/, formats.signedstrings.parseKeys), {
    "many keys": repeated("accepted", "00ff00ff,"),
    "a long key": repeated("accepted", "00"),
    separators: repeated("rejected", ", ", "", "x"),
  }),
  layoutGrowth("signedstrings", {
    separators: repeated("accepted", "-"),
    "not ASCII": repeated("accepted", "é"),
  }),
  layoutGrowth("signature", { ...JSON_SHAPES, "many expiries": repeated("rejected", ',"e":1', "0") }),
  layoutGrowth("brief", {
    "many values": repeated("accepted", "a=b&"),
    "many escapes": repeated("accepted", "%C3%A9"),
    "a late bad escape": repeated("rejected", "%41", "", "%"),
  }),
  layoutGrowth("fst", {
    "not ASCII": repeated("accepted", "\xc3\xa9"),
    "a late bad byte": repeated("rejected", "\xc3\xa9", "", "\xff"),
  }),
  layoutGrowth("luci-tokens", {
    "many keys": ["accepted", (size) => `${numbered(size, (id) => `"${id}":""`)}`],
    "__proto__ again and again": repeated("accepted", '"__proto__":"",', "", '"a":""'),
    escapes: repeated("accepted", '\\"', '"a":"', '"'),
    "a long lifetime": repeated("rejected", "9", '"_x":"', '"'),
  }),
  layoutGrowth("south", {
    "a long id": repeated("accepted", "a"),
    "a late bad byte": repeated("rejected", "a", "", ";"),
  }),
  layoutGrowth("authlink", { "a long fraction": repeated("rejected", "1", "2030-01-01T00:00:00.", "Z") }),
  layoutGrowth("uua", {
    "a long user": repeated("accepted", "\\n", '"', '"'),
    "many fields": ["accepted", (size) => `"",${numbered(size, (id) => `"${id}":1`)}`],
  }),
];
