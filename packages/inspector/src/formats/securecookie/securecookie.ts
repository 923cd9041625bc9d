import { decodeBase64, isBytes, readDuration } from "@tokenport/core-crypto";
import { base64Parts, type Context, defineFormat, integer, type Reading } from "../../model/index.js";
import { asText } from "../../text/show.js";
import { toGoSyntax } from "./go-syntax.js";
import { mistakes } from "./mistakes.js";
import { fromTypedJson, toTypedJson } from "./typed-json.js";
import { HASH_BY_LENGTH, HASHES, type Library, type SecureCookie } from "./types.js";

const IV_LENGTH = 16;
const isGob = ({ serializer = "gob" }: { serializer?: unknown }): boolean => serializer === "gob";

function read(
  library: Library,
  token: string,
  { options: { ttl }, cookieName: name }: Context<SecureCookie>,
): Reading<SecureCookie> | undefined {
  const { serializer, payload, issuedAt, macLength } = library.describeUnverified(token);
  const hash = HASH_BY_LENGTH[macLength];
  if (!hash) return undefined;
  const encrypted =
    serializer === "bytes" && isBytes(payload) && payload.length > IV_LENGTH && asText(payload) === undefined;
  const lifetime = readDuration("`ttl`", ttl ?? "720h").seconds * 1000;
  const notes = [
    encrypted && "The session is encrypted, or else is raw bytes. To read it, verify it with its block key.",
    ttl === undefined
      ? "The expiry assumes Go's default of 30 days: see `ttl`."
      : `${lifetime ? "The expiry follows from" : "It never expires, given"} \`ttl\`.`,
  ];
  const contents = encrypted
    ? {}
    : { payload: serializer === "gob" ? toTypedJson(library, payload) : payload, serializer };
  return {
    certainty: 1,
    fields: {
      name,
      ...contents,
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

export const securecookie = defineFormat<SecureCookie>({
  name: "securecookie",
  summary: "a gorilla session, which may be encrypted",
  keyHelp: "Each key is a hash key, and signs. If Go has a pair, its second half is the `block-key`.",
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
  secondKey: { name: "block-key", pair: (hashKey, blockKey) => ({ hashKey, blockKey }) },
  splitKey: ({ hashKey, blockKey }) => ({ key: hashKey, secondKey: blockKey }),
  settings: [
    {
      name: "name",
      value: "name",
      sets: "options.name",
      help: "the cookie's name, which is signed (required)",
    },
    { name: "ttl", value: "duration", sets: "options.ttl", help: "lifetime (default 720h; 0s is for ever)" },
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

  read,

  parts(token, { fields: { encrypted, serializer, hash } }) {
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

  boundTo: "cookie's name",
  changes: mistakes,
});
