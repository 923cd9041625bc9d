// Each parser by itself. Where the platform has a reader of the same syntax, the two must agree.
import { isUtf8 } from "node:buffer";
import { isDeepStrictEqual } from "node:util";
import * as core from "@tokenport/core-crypto";
import { readRsaKey } from "../../../../packages/uua/src/rsa-key.js";
import { formats } from "../../../support/formats.js";
import { base64, buffer, hex, paddedUrl, rawUrl, unbase64, utf8 } from "../inputs/bytes.js";
import { json } from "../inputs/json.js";
import { mutateBytes, mutateText, oftenMutated } from "../inputs/mutate.js";
import { derKey, openSshKey, type RsaNumbers, rsaNumbers } from "../inputs/rsa-keys.js";
import { clockDigits, cookieHeader, duration, integer, rfc3339, text } from "../inputs/text.js";
import { demand, type Part } from "../part.js";
import type { Random } from "../random.js";

interface Fuzzer extends Pick<Part, "builds"> {
  /** Default "accepted" and "rejected". */
  mustReach?: string[];
  generate(random: Random): string;
  /** Default `mutateText`, which half of the inputs go through. */
  mutate?: typeof mutateText;
  test(input: string, random: Random): string | Promise<string>;
}

export function fuzzer(name: string, { generate, mutate = mutateText, test, ...rest }: Fuzzer): Part {
  return {
    name: `fuzz/${name}`,
    mustReach: ["accepted", "rejected"],
    ...rest,
    async run(tally, random, { count }) {
      for (let i = 0; i < count; i++) {
        const input = oftenMutated(random, generate(random), mutate);
        await tally.check(input, () => test(input, random));
      }
    },
  };
}

/** The message of the `TypeError` that this throws, if any. It must be ours, not one of the engine's. */
export function refusal(expected: RegExp, call: () => unknown): string | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    if (error instanceof TypeError && expected.test(error.message)) return error.message;
    throw error;
  }
}

const verdict = (value: unknown): string => (value === undefined ? "rejected" : "accepted");
const isNested = (value: unknown): value is object => typeof value === "object" && value !== null;
const depthOf = (value: unknown): number =>
  isNested(value) ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

function testJson(input: string): string {
  const ours = core.readJson(input);
  let theirs: unknown;
  try {
    theirs = JSON.parse(input);
  } catch {
    demand(ours === undefined, "it read what is not JSON");
    return "rejected";
  }
  demand((ours === undefined) === depthOf(theirs) > 512, "the limit on nesting is not 512");
  if (ours === undefined) return "too deep";
  let outcome = "accepted";
  function compare(a: unknown, b: unknown): void {
    if (typeof a === "bigint") {
      demand(Number(a) === b && !Number.isSafeInteger(b) && input.includes(`${a}`), "a bigint is wrong");
      outcome = "accepted with a bigint";
    } else if (isNested(a) && isNested(b)) {
      demand(Object.getPrototypeOf(a) === Object.getPrototypeOf(b), "a prototype was changed");
      demand(isDeepStrictEqual(Object.keys(a), Object.keys(b)), "the keys differ from JSON.parse's");
      for (const key of Object.keys(a)) compare(a[key as never], b[key as never]);
    } else demand(Object.is(a, b), "a value differs from JSON.parse's");
  }
  compare(ours, theirs);
  return outcome;
}

const KEY_FAULT =
  /^rsaKey (is damaged|is encrypted|is not an RSA key|is empty|is a certificate|has more|has \d+ bits)/;

function keyFuzzer(name: string, write: (random: Random, numbers: RsaNumbers) => string): Part {
  let numbers: RsaNumbers | undefined;
  return fuzzer(name, {
    mustReach: [
      "accepted",
      "accepted, and signs",
      "is damaged",
      "is encrypted",
      "is not an RSA key",
      "has N bits",
    ],
    generate(random) {
      numbers ??= rsaNumbers(random);
      return write(random, numbers);
    },
    mutate: mutateBytes,
    async test(input, random) {
      const rsaKey = buffer(input);
      const message = refusal(KEY_FAULT, () => readRsaKey("rsaKey", rsaKey));
      if (message) return `${KEY_FAULT.exec(message)?.[1]}`.replace(/\d+/, "N");
      // What the parser lets through, the platform must take. That is slow, so a sample is tried.
      if (!random.oneIn(10)) return "accepted";
      const uua = await formats.uua.createUua({ keys: [{ aesKey: new Uint8Array(32), rsaKey }] });
      if (uua.traits.verifyOnly) return "accepted";
      await uua.verify(await uua.sign({ user: "alice" }));
      return "accepted, and signs";
    },
  });
}

const BASE64 = [
  ["base64", base64],
  ["base64url", paddedUrl],
  ["raw-base64url", rawUrl],
] as const;

export const PARSER_FUZZERS: Part[] = [
  keyFuzzer("der", derKey),
  keyFuzzer("openssh", openSshKey),
  fuzzer("json", {
    builds: ["node"],
    mustReach: ["accepted", "accepted with a bigint", "too deep", "rejected"],
    generate: json,
    test: testJson,
  }),
  fuzzer("cookies", {
    builds: ["node"],
    generate: cookieHeader,
    test(header) {
      const values = core.readCookies(header, "s");
      for (const value of values)
        demand(/^[ !#-:<-[\]-~]*$/.test(value) && header.includes(value), "a value is not one that Go reads");
      const withOneMore = core.readCookies(`${header}; s=last`, "s");
      demand(isDeepStrictEqual(withOneMore, [...values, "last"]), "a cookie hides the one after it");
      return verdict(values[0]);
    },
  }),
  fuzzer("durations", {
    builds: ["node"],
    generate: duration,
    test(input) {
      const ns = core.parseDuration(input);
      const message = refusal(/^ttl must /, () => core.readDuration("ttl", input));
      demand(!message === (ns !== undefined && ns >= 0n), "readDuration and parseDuration disagree");
      if (ns === undefined) return "rejected";
      demand(BigInt.asIntN(64, ns) === ns, "it is beyond an int64");
      demand(core.parseDuration(core.formatDuration(ns)) === ns, "it does not survive being written");
      return "accepted";
    },
  }),
  fuzzer("rfc3339", {
    builds: ["node"],
    generate: rfc3339,
    test(input) {
      const instant = core.parseRfc3339(input);
      if (!instant) return "rejected";
      demand(instant.ms === Date.parse(input), "it differs from Date.parse");
      if (input.endsWith("Z"))
        demand(core.formatRfc3339(instant.ms, instant.ns) === input, "a time has two spellings");
      return "accepted";
    },
  }),
  fuzzer("clock-digits", {
    builds: ["node"],
    generate: clockDigits,
    test(input) {
      const iso = input
        .slice(0, 14)
        .replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3T$4:$5:$6.000Z");
      const date = new Date(iso);
      const expected = date.toJSON() === iso ? date.getTime() / 1000 : undefined;
      demand(core.parseClockDigits(input) === expected, "it differs from Date");
      return verdict(expected);
    },
  }),
  fuzzer("decimals", {
    builds: ["node"],
    generate: (random) => integer(random, 0, 1e9),
    test(input) {
      const value = core.parseDecimal(input);
      const isInt64 =
        /^(0|-?[1-9]\d{0,18})$/.test(input) && BigInt.asIntN(64, BigInt(input)) === BigInt(input);
      demand((value !== undefined) === isInt64, "it is not as Go prints an int64");
      if (Number.isSafeInteger(value)) demand(value === Number(input), "the value is wrong");
      return verdict(value);
    },
  }),
  fuzzer("base64", {
    generate: (random) => random.pick(BASE64)[1](random.bytes(random.below(40))),
    test(input, random) {
      const [variant, encode] = random.pick(BASE64);
      const bytes = unbase64(input);
      const expected = encode(bytes) === input ? bytes : undefined;
      demand(
        core.decodeBase64(input, variant) === expected,
        `it does not read exactly what Go writes in ${variant}`,
      );
      return verdict(expected);
    },
  }),
  fuzzer("utf8", {
    generate: (random) => utf8(text(random)),
    mutate: mutateBytes,
    test(input) {
      const expected = isUtf8(buffer(input)) ? buffer(input).toString() : undefined;
      demand(core.decodeUtf8(input as core.ByteString) === expected, "it differs from Node's decoder");
      if (expected !== undefined)
        demand(core.encodeUtf8(expected) === input, "it differs from Node's encoder");
      return verdict(expected);
    },
  }),
  fuzzer("app-ids", {
    generate(random) {
      const uri = random.pick(["http://localhost", "https://a.example:8443/x?y=1", `http://${text(random)}`]);
      const lifetime = random.oneIn(2) ? duration(random) : `${random.below(5000)}h`;
      return utf8(`${text(random)}|${uri}|${lifetime}|${hex(random.bytes(12))}`);
    },
    mutate: mutateBytes,
    test: (input) =>
      refusal(/^app(Id|\.\w+) /, () => formats.authlink.parseAppId(rawUrl(input))) ? "rejected" : "accepted",
  }),
  fuzzer("key-lists", {
    generate: (random) =>
      random.list(3, () => hex(random.bytes(1 + random.below(8)))).join(random.pick(" ,\t\n")),
    test(input) {
      const { parseKeys, formatKeys } = formats.signedstrings;
      if (refusal(/the key list/, () => parseKeys(input))) return "rejected";
      const expected = input
        .toLowerCase()
        .replace(/[\s,]+/g, " ")
        .trim();
      demand(formatKeys(parseKeys(input)) === expected, "a key was lost or changed");
      return "accepted";
    },
  }),
];
