import { definedOnly, isRecord, readJson } from "@tokenport/core-crypto";
import type * as library from "@tokenport/uua";
import {
  defineFormat,
  integer,
  mapSecrets,
  markSecrets,
  type Secret,
  splitParts,
  type Types,
} from "../model/index.js";
import { findJsonFault } from "../text/json-fault.js";
import { asText } from "../text/show.js";
import { untag } from "../text/tags.js";

interface Uua extends Types {
  library: typeof library;
  instance: library.Uua;
  options: library.UuaOptions;
  sign: { ttl: string };
  extra: { pass: Secret; salt: Secret; aesKey: Secret; claims: Omit<library.UuaInput, "user"> };
  payload: "text";
  fields: { rsaBits?: number };
}

function readJsonKey({ text }: Secret): unknown {
  const key = readJson(text);
  if (isRecord(key)) return markSecrets(untag(key));
  if (text.trimStart().startsWith("{"))
    throw new TypeError(`the key is not valid JSON: ${findJsonFault(text)}`);
  throw new TypeError("a uua key is JSON with pass, salt and rsaKey, or an RSA key beside `pass` and `salt`");
}

/** Runs Argon2id, unless the key has been through it. An RSA key is checked, and kept as text if it is text. */
async function deriveOne({ createUua, deriveKey }: Uua["library"], spelt: unknown): Promise<object> {
  const key = mapSecrets(spelt, (secret) => secret.bytes()) as library.UuaSecrets & {
    aesKey?: Uint8Array;
    rsaKey?: Uint8Array;
  };
  const { aesKey = await deriveKey(key), rsaKey } = key;
  if (rsaKey === undefined) return { aesKey };
  await createUua({ keys: [{ aesKey, rsaKey }] });
  return { aesKey, rsaKey: asText(rsaKey) ?? rsaKey };
}

export const uua = defineFormat<Uua>({
  name: "uua",
  summary: "an encrypted, RSA-signed user name",
  keyHelp: "A key is the JSON that keygen prints, or the RSA key beside `pass` and `salt`.",
  load: () => import("@tokenport/uua"),
  factory: "createUua",
  isAsync: true,
  slowStep: "Deriving the AES key with Argon2id, which is slow on purpose",
  payload: "text",
  payloadHelp: "A user's name",
  examples: { sign: "--key-file key.json --app calendar alice", verify: "--key-file key.json" },
  sample: "uua/001",
  settings: [
    {
      name: "pass",
      value: "text",
      sets: "extra.pass",
      help: "with `salt`; each key is then the RSA key alone",
      secret: "text",
      common: true,
    },
    { name: "salt", value: "text", sets: "extra.salt", help: "with `pass`", secret: "text", common: true },
    {
      name: "aes-key",
      value: "hex",
      sets: "extra.aesKey",
      help: "a derived key, in place of `pass` and `salt`",
      secret: "hex",
    },
    {
      name: "min-generation",
      value: "number",
      sets: "options.minGeneration",
      help: "earlier tokens are revoked",
      read: integer,
    },
    { name: "ttl", value: "duration", sets: "sign.ttl", help: "lifetime (default 2h)" },
    { name: "app", value: "name", sets: "extra.claims.app", help: "the token's app", signOnly: true },
    {
      name: "generation",
      value: "number",
      sets: "extra.claims.generation",
      help: "the token's generation",
      read: integer,
      signOnly: true,
    },
  ],

  outlines: [/^[\dA-Za-z+/]{32}[\dA-Za-z+/]*\./],
  read(_library, token) {
    const [, signature, padding] =
      /^[\dA-Za-z+/]{38,}={0,2}\.([\dA-Za-z+/]{171,})(={0,2})$/.exec(token) ?? [];
    if (!signature || (signature + padding).length % 4 !== 0) return undefined;
    const rsaBits = Math.floor((signature.length * 3) / 4) * 8;
    return {
      certainty: rsaBits % 512 === 0 ? 0.95 : 0.5,
      fields: { rsaBits },
      note: "The rest is encrypted.",
    };
  },

  readCut(_library, start) {
    // Only these signs tell it from other formats' two stretches of base64url.
    const fits = /[+/=]/.test(start) && /^[\dA-Za-z+/]{38,}={0,2}\.[\dA-Za-z+/]{16,}$/.test(start);
    return fits ? { certainty: 0.55, fields: {} } : undefined;
  },

  parts: (token) =>
    splitParts(token, ".", [
      ["payload", "body", "The user, app, generation and expiry, encrypted with AES-256-GCM"],
      ["signature", "signature", "RSA-PSS over the body, in base64"],
    ]),

  // Each retry with one would also cost a run of Argon2id.
  exactKeyFields: ["rsaKey"],
  splitKey: ({ rsaKey, pass, salt }) => ({ key: rsaKey, pass, salt }),
  keys: (secrets, { pass, salt, aesKey }) =>
    secrets.map((key) =>
      pass || salt || aesKey ? { ...definedOnly({ pass, salt, aesKey }), rsaKey: key } : readJsonKey(key),
    ),

  async derive(library, { options: { keys }, extra: { pass, salt } }) {
    const derived: object[] = [];
    // One at a time, since each takes 64 MiB.
    for (const key of keys.length === 0 && (pass || salt) ? [{ pass, salt }] : keys)
      derived.push(await deriveOne(library, key));
    return derived;
  },

  advice: { revoked: "Sign a new token, or lower minGeneration." },
  rewordings: [[/from deriveKey.*/, 'that keygen derives, written as {"$$hex": "…"} in JSON']],

  sign(tokens, text, { sign, extra }) {
    // The payload is a user's name, or the JSON that verify prints.
    const claims = text.trimStart().startsWith("{") ? readJson(text) : { user: text };
    if (!isRecord(claims)) throw new TypeError(`the payload starts like JSON, but ${findJsonFault(text)}`);
    return tokens.sign({ ...claims, ...extra.claims } as library.UuaInput, sign);
  },
});
