import { readChoice } from "@tokenport/core-crypto";
import type * as library from "@tokenport/fst";
import {
  base64Parts,
  type Change,
  type Context,
  coveringTtl,
  defineFormat,
  Expression,
  NEEDS_TTL,
  otherValues,
  type Reading,
  type Types,
} from "../model/index.js";

interface Fst extends Types {
  library: typeof library;
  instance: library.Fst;
  options: Omit<library.FstOptions, "hash"> & { hash?: string };
  verify: { as: string };
  extra: { raw: true };
  payload: "bytes";
  fields: { hash: string; payload: Uint8Array };
}

const NOBLE = {
  sha2: () => import("@noble/hashes/sha2.js"),
  sha3: () => import("@noble/hashes/sha3.js"),
  blake2: () => import("@noble/hashes/blake2.js"),
  legacy: () => import("@noble/hashes/legacy.js"),
};

function noble<File extends keyof typeof NOBLE>(
  file: File,
  name: keyof Awaited<ReturnType<(typeof NOBLE)[File]>> & string,
): Expression {
  return new Expression(name, async () => Reflect.get(await NOBLE[file](), name), `@noble/hashes/${file}.js`);
}

/** The library knows the first six by name, and takes the others as functions. */
const HASHES = {
  sha256: undefined,
  sha1: undefined,
  sha224: undefined,
  sha384: undefined,
  sha512: undefined,
  md5: undefined,
  "sha512-224": noble("sha2", "sha512_224"),
  "sha512-256": noble("sha2", "sha512_256"),
  "sha3-224": noble("sha3", "sha3_224"),
  "sha3-256": noble("sha3", "sha3_256"),
  "sha3-384": noble("sha3", "sha3_384"),
  "sha3-512": noble("sha3", "sha3_512"),
  "blake2s-256": noble("blake2", "blake2s"),
  "blake2b-512": noble("blake2", "blake2b"),
  ripemd160: noble("legacy", "ripemd160"),
};
const HASH_NAMES = Object.keys(HASHES);

/** In bytes, and more than any MAC. */
const FILLER = 66;
/** In characters. Of anything shorter, the filler would make up the time or the length. */
const SHORTEST_CUT = 12;

function read(
  { tryParseUnverified }: Fst["library"],
  token: string | Uint8Array,
  { now }: Context<Fst>,
): Reading<Fst> | undefined {
  const parsed = tryParseUnverified(token);
  if (!parsed.ok) return undefined;
  const fields = parsed.unverified;
  const { hash, issuedAt } = fields;
  const ttl = issuedAt === undefined ? undefined : coveringTtl(issuedAt, now);
  return {
    certainty: ttl ? 0.8 : 0.3,
    fields,
    implies: { hash, ttl },
    note: ttl ? NEEDS_TTL : "It never expires.",
  };
}

export const fst = defineFormat<Fst>({
  name: "fst",
  summary: "bytes, with an optional issue time",
  load: () => import("@tokenport/fst"),
  factory: "createFst",
  payload: "bytes",
  examples: { sign: "--key-file key --ttl 5m < payload.bin", verify: "--key-file key --ttl 5m" },
  sample: "fst/052",
  settings: [
    {
      name: "hash",
      value: "name",
      sets: "options.hash",
      help: "the HMAC's hash (default sha256)",
      choices: HASH_NAMES,
    },
    {
      name: "ttl",
      value: "duration",
      sets: "options.ttl",
      help: "lifetime (default for ever)",
      common: true,
    },
    {
      name: "postfix",
      value: "text",
      sets: "options.postfix",
      help: "signed with the value, but not carried",
      secret: "text",
    },
    {
      name: "raw",
      sets: "extra.raw",
      help: "write the token without base64; verify takes it on standard input",
      signOnly: true,
      commandOnly: true,
    },
    { name: "as", value: "type", sets: "verify.as", help: "bytes (the default) or text", commandOnly: true },
  ],

  // It starts with the length of a MAC, or with a time whose last three bytes are zero.
  outlines: [/^(?:[EFHIMQ][A-P]|[\w-]{7}AAA)[\w-]*$/],
  read,
  readBytes: read,
  readCut(library, start, context) {
    // The value comes last, so filling up lengthens only that. A cut between two groups of base64 may go unseen.
    const groups = start.slice(0, start.length - (start.length % 4));
    const reading =
      groups.length < SHORTEST_CUT ? undefined : read(library, groups + "AAAA".repeat(FILLER / 3), context);
    if (!reading) return undefined;
    const { fields, certainty } = reading;
    return {
      fields: { ...fields, payload: fields.payload.subarray(0, -FILLER) },
      certainty: certainty * 0.8,
    };
  },

  parts: (token, { fields: { issuedAt, payload } }) =>
    base64Parts(token, [
      [issuedAt === undefined ? 0 : 8, "time", "issue time", "Seconds since 1970, in 8 bytes"],
      [1, "header", "length", "The size of the MAC, in 1 byte"],
      ["the rest", "signature", "MAC", "HMAC of the value, any issue time and the postfix"],
      [payload.length, "payload", "value", "The payload"],
    ]),

  expressions({ hash = "sha256" }) {
    const expression = readChoice("hash", hash, HASHES);
    return expression ? { hash: expression } : {};
  },

  sign: (converter, data, { extra }) => (extra.raw ? converter.signRaw(data) : converter.sign(data)),

  boundTo: "postfix",
  changes({ options: { hash = "sha256", postfix } }, reading) {
    const ttl = reading?.implies?.ttl;
    const noPostfix: Change<Fst> = {
      cause: "wrong-postfix",
      what: "no postfix",
      options: { postfix: undefined },
    };
    return [
      ...(postfix ? [noPostfix] : []),
      ...otherValues<Fst>("wrong-hash", "hash", hash, HASH_NAMES),
      {
        cause: "ttl-mismatch",
        what: ttl ? "a ttl, since the token has an issue time" : "no ttl",
        options: { ttl },
      },
    ];
  },
});
