import { decodeBase64, isBytes, readChoice, readDuration } from "@tokenport/core-crypto";
import type { Description, HashName } from "@tokenport/securecookie";
import { base64Parts, type Context, defineFormat, integer, type Reading } from "../../model/index.js";
import { asText } from "../../text/show.js";
import { toGoSyntax } from "./go-syntax.js";
import { mistakes } from "./mistakes.js";
import { addToSnippet } from "./snippet.js";
import { STORE_NAMES } from "./store-snippet.js";
import { HOLDS_AN_ID, readStored, STORED_OUTLINES, storeKeyOf } from "./stores.js";
import { fromTypedJson, toTypedJson } from "./typed-json.js";
import { HASH_BY_LENGTH, HASHES, type Library, type SecureCookie } from "./types.js";

const IV_LENGTH = 16;
const USUAL_MAC_LENGTH = 32;
const isGob = ({ serializer = "gob" }: { serializer?: unknown }): boolean => serializer === "gob";

type Found = Reading<SecureCookie>;

function readContents(
  library: Library,
  { serializer, payload, issuedAt }: Description,
  { options: { ttl }, name }: Context<SecureCookie>,
  hash?: HashName,
): Omit<Found, "certainty"> {
  const encrypted =
    serializer === "bytes" && isBytes(payload) && payload.length > IV_LENGTH && asText(payload) === undefined;
  const lifetime = readDuration("`ttl`", ttl ?? "720h").seconds * 1000;
  const storeKey = storeKeyOf(payload);
  const notes = [
    storeKey && HOLDS_AN_ID,
    encrypted && "The session is encrypted, or else is raw bytes. To read it, verify it with its block key.",
    ttl === undefined
      ? "The expiry assumes Go's default of 30 days: see `ttl`."
      : `${lifetime ? "The expiry follows from" : "It never expires, given"} \`ttl\`.`,
  ];
  const contents = encrypted
    ? {}
    : { payload: serializer === "gob" ? toTypedJson(library, payload) : payload, serializer };
  return {
    fields: {
      name,
      ...contents,
      storeKey,
      encrypted,
      hash,
      issuedAt,
      expiresAt: lifetime ? issuedAt + lifetime : undefined,
    },
    implies: { name, hash: hash === "sha256" ? undefined : hash },
    isDated: true,
    note: notes.filter(Boolean).join(" "),
  };
}

function read(library: Library, token: string, context: Context<SecureCookie>): Found | undefined {
  const parsed = library.tryDescribeUnverified(token);
  if (!parsed.ok) return undefined;
  const description = parsed.unverified;
  const hash = HASH_BY_LENGTH[description.macLength];
  if (!hash) return undefined;
  const mayBeCut = description.macLength < USUAL_MAC_LENGTH && !token.endsWith("=");
  return {
    ...readContents(library, description, context, hash),
    certainty: description.macLength < USUAL_MAC_LENGTH ? 0.85 : 1,
    doubt: mayBeCut
      ? `Its MAC is as short as ${hash}'s. If Go uses sha256, the token is cut short.`
      : undefined,
  };
}

function readCut(library: Library, start: string, context: Context<SecureCookie>): Found | undefined {
  const groups = start.slice(0, start.length - (start.length % 4));
  const [, issued, afterData] =
    /^(\d{9,11})\|[\w=-]*(\||$)/.exec(decodeBase64(groups, "base64url") ?? "") ?? [];
  if (!issued) return undefined;
  const parsed = afterData ? library.tryDescribeUnverified(groups) : undefined;
  if (!parsed?.ok) return { certainty: 0.8, fields: { name: context.name, issuedAt: Number(issued) * 1000 } };
  const description = parsed.unverified;
  const [length] = Object.entries(HASH_BY_LENGTH).find(([, hash]) => hash === context.options.hash) ?? [];
  if (description.macLength >= Number(length ?? USUAL_MAC_LENGTH)) return undefined;
  return { ...readContents(library, description, context), certainty: 0.8 };
}

export const securecookie = defineFormat<SecureCookie>({
  name: "securecookie",
  summary: "a gorilla session, which may be encrypted",
  keyHelp: "Each key is a hash key, and signs.",
  load: () => import("@tokenport/securecookie"),
  factory: "createSecureCookie",
  payload: "json",
  payloadWith: ({ serializer }) => (serializer === "bytes" ? "bytes" : "json"),
  payloadHelp: 'JSON, with a Go type as {"$go": ["uint", 7]}',
  examples: {
    sign: `--name session --key-file key --block-key-file block '{"user":"alice"}'`,
    verify: "--name session --key-file key --block-key-file block",
  },
  sample: "securecookie/012",
  secondKey: {
    name: "block-key",
    field: "blockKey",
    help: "If Go has a pair, its second half is the `block-key`, and encrypts.",
    pair: (hashKey, blockKey) => ({ hashKey, blockKey }),
  },
  keyFields: { hashKey: "hash key", blockKey: "block key" },
  splitKey: ({ hashKey, blockKey }) => ({ key: hashKey, secondKey: blockKey }),
  settings: [
    {
      name: "name",
      value: "name",
      sets: "options.name",
      help: "the cookie's name, which is signed with its value",
      common: true,
    },
    {
      name: "ttl",
      value: "duration",
      sets: "options.ttl",
      help: "lifetime (default 720h; 0s is for ever)",
      common: true,
    },
    { name: "min-age", value: "duration", sets: "options.minAge", help: "a younger token is not yet valid" },
    {
      name: "hash",
      value: "name",
      sets: "options.hash",
      help: "sha256 (the default), sha512, sha384, sha224, sha1 or md5",
      choices: HASHES,
    },
    {
      name: "serializer",
      value: "name",
      sets: "options.serializer",
      help: "gob (the default), json or bytes",
      choices: ["gob", "json", "bytes"],
    },
    {
      name: "store",
      value: "name",
      sets: "extra.store",
      help: "where Go keeps the session, for the printed set-up",
      choices: STORE_NAMES,
      read: (name) => readChoice("", name, Object.fromEntries(STORE_NAMES.map((one) => [one, one]))),
      explainOnly: true,
    },
    {
      name: "schema",
      value: "module",
      sets: "options.schema",
      help: "JavaScript file whose default export is a schema",
      commandOnly: true,
    },
    {
      name: "max-token-length",
      value: "length",
      sets: "options.maxTokenLength",
      help: "default 4096, as in Go",
      commandOnly: true,
      read: integer,
    },
  ],

  // A cookie starts with the digits of its time.
  outlines: [/^[MNO][DTjz][AEIMQUYcgk][w-z0-5]/, ...STORED_OUTLINES],
  read,
  readCut,
  readRelated: (library, data) => readStored(library, data)?.reading,
  nameOption: "name",

  parts(token, { fields: { encrypted, serializer, hash = "sha256" } }) {
    const [issued = "", data = ""] = decodeBase64(token, "base64url")?.split("|", 2) ?? [];
    const form = encrypted ? "encrypted with AES-CTR" : `as ${serializer}`;
    return base64Parts(token, [
      [issued.length + 1, "time", "issue time", "Seconds since 1970"],
      [data.length + 1, "payload", "data", `The session, ${form}, in base64url`],
      [
        "the rest",
        "signature",
        "MAC",
        `HMAC-${hash.toUpperCase()} of the cookie's name, the issue time and the data`,
      ],
    ]);
  },

  sign: (sessions, payload, { options }, library) =>
    sessions.sign(isGob(options) ? fromTypedJson(library, payload) : payload),
  plain: (payload, { options }, library) =>
    isGob(options) ? toTypedJson(library, payload, { isExact: true }) : payload,
  display: (payload, known, isIndented) =>
    isGob(known) ? { text: toGoSyntax(payload, isIndented), as: "gob, with Go’s types" } : undefined,

  cautionOn: (payload) => (storeKeyOf(payload) ? HOLDS_AN_ID : undefined),
  showsAll: { schema: undefined },
  addToSnippet,

  boundTo: "cookie name",
  symptoms: /^name must/,
  rewordings: [
    [/use a bigint or goValue.*/, 'write it in digits, or as {"$$go": ["float64", …]}'],
    [/in the third argument/, "in a third item of $$go"],
  ],
  changes: mistakes,
});
