import type * as library from "@tokenport/fst";
import {
  type Change,
  type Context,
  coveringTtl,
  defineFormat,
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
  fields: { hash: string };
}

const HASHES = ["sha256", "sha1", "sha224", "sha384", "sha512", "md5"];

function read(
  { parseUnverified }: Fst["library"],
  token: string | Uint8Array,
  { now }: Context<Fst>,
): Reading<Fst> {
  const fields = parseUnverified(token);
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
  settings: [
    { name: "hash", value: "name", sets: "options.hash", help: `${HASHES.join(", ")} (default sha256)` },
    { name: "ttl", value: "duration", sets: "options.ttl", help: "lifetime (default for ever)" },
    {
      name: "postfix",
      value: "text",
      sets: "options.postfix",
      help: "signed with the value, but not carried",
      secret: true,
    },
    {
      name: "raw",
      sets: "extra.raw",
      help: "write the token without base64; verify takes it on standard input",
      signOnly: true,
    },
    { name: "as", value: "type", sets: "verify.as", help: "bytes (the default) or text" },
  ],

  read,
  readBytes: read,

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
      ...otherValues<Fst>("wrong-hash", "hash", hash, HASHES),
      {
        cause: "ttl-mismatch",
        what: ttl ? "a ttl, since the token has an issue time" : "no ttl",
        options: { ttl },
      },
    ];
  },
});
