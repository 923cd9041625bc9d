import { decodeBase64, wholeSeconds } from "@tokenport/core-crypto";
import type * as library from "@tokenport/signature";
import { defineFormat, type Expression, otherValues, splitParts, type Types, time } from "../model/index.js";
import { showInstant } from "../text/show.js";

type Mac = Pick<library.SignatureOptions<unknown>, "hash" | "macEncoding">;

interface Signature extends Types {
  library: typeof library;
  instance: library.Signature<unknown>;
  options: Omit<library.SignatureOptions<unknown>, "mac" | "schema"> & {
    mac?: Expression;
    schema?: Expression;
  };
  sign: { ttl: string };
  extra: { expiresAt: number };
  payload: "json";
  fields: Mac;
}

const HASHES = ["sha256", "sha1"] as const;
const MAC_ENCODINGS = ["hex", "raw"] as const;
const MAC_BY_LENGTH: Record<number, Mac> = {
  86: { hash: "sha256" },
  54: { hash: "sha1" },
  43: { hash: "sha256", macEncoding: "raw" },
  27: { hash: "sha1", macEncoding: "raw" },
};

/** Whether the MAC is hex, as Go writes it, but is too short for SHA-256 and is not SHA-1's. */
function isHexCutShort(token: string): boolean {
  const [, mac] = /^[\w-]+\.([\w-]{0,85})$/.exec(token) ?? [];
  if (mac === undefined || mac.length === 54) return false;
  return /^[\da-f]*$/.test(decodeBase64(mac.slice(0, mac.length - (mac.length % 4)), "raw-base64url") ?? "?");
}

export const signature = defineFormat<Signature>({
  name: "signature",
  summary: "any JSON value, with an optional expiry",
  load: () => import("@tokenport/signature"),
  factory: "createSignature",
  payload: "json",
  examples: { sign: `--key-file key --ttl 1h '{"id":7}'`, verify: "--key-file key --hash sha1" },
  sample: "signature/071",
  settings: [
    {
      name: "hash",
      value: "name",
      sets: "options.hash",
      help: "sha256 (the default) or sha1",
      choices: HASHES,
    },
    {
      name: "mac",
      value: "module",
      sets: "options.mac",
      help: "JavaScript file whose default export is a MAC function",
      commandOnly: true,
    },
    {
      name: "mac-encoding",
      value: "name",
      sets: "options.macEncoding",
      help: "hex (the default), or raw for a MAC that is the digest itself",
      choices: MAC_ENCODINGS,
    },
    {
      name: "schema",
      value: "module",
      sets: "options.schema",
      help: "JavaScript file whose default export is a schema",
      commandOnly: true,
    },
    { name: "ttl", value: "duration", sets: "sign.ttl", help: "lifetime (default for ever)" },
    {
      name: "expires-at",
      value: "time",
      sets: "extra.expiresAt",
      help: "RFC 3339 expiry, in place of `ttl`",
      read: time,
      signOnly: true,
    },
  ],

  // The claims start with {"p":.
  outlines: [/^eyJwIj/],
  read({ tryParseUnverified }, token) {
    const parsed = tryParseUnverified(token);
    if (!parsed.ok) return undefined;
    const contents = parsed.unverified;
    const mac = MAC_BY_LENGTH[token.length - token.indexOf(".") - 1];
    return {
      // A MAC function of the user's own may give any length.
      certainty: mac && !isHexCutShort(token) ? 1 : 0.5,
      fields: { ...contents, ...mac },
      implies: mac,
      note: contents.expiresAt ? undefined : "It never expires.",
    };
  },

  readCut({ tryParseUnverified }, start, { options }) {
    if (/^eyJwIj[\w-]*$/.test(start)) return { certainty: 0.6, fields: {} };
    if (options.mac || !isHexCutShort(start)) return undefined;
    const parsed = tryParseUnverified(`${start.slice(0, start.indexOf("."))}.AAAA`);
    return parsed.ok ? { certainty: 0.8, fields: parsed.unverified } : undefined;
  },

  parts: (token, { fields: { macEncoding } }) =>
    splitParts(token, ".", [
      ["payload", "claims", 'JSON with the payload in "p" and any expiry in "e", in base64url'],
      ["signature", "MAC", `HMAC of the claims, in ${macEncoding === "raw" ? "" : "hex and then "}base64url`],
    ]),

  sign(tokens, payload, { sign, extra: { expiresAt }, now }) {
    if (expiresAt === undefined) return tokens.sign(payload, sign);
    if (sign.ttl !== undefined) throw new TypeError("give either `ttl` or `expires-at`");
    // The library takes only a lifetime, and one of zero would mean for ever.
    const left = wholeSeconds(expiresAt) * 1000 - now();
    if (left <= 0)
      throw new TypeError(
        "`expires-at` has passed; give a later time, or none for a token that never expires",
      );
    return tokens.sign(payload, { ttl: `${left}ms` });
  },
  keepExpiry: ({ expiresAt }) => ({
    ttl: "",
    "expires-at": expiresAt === undefined ? "" : showInstant(expiresAt),
  }),

  rewordings: [[/^give hash or mac/, "give `hash` or `mac`"]],

  changes({ options: { hash = "sha256", macEncoding = "hex" } }, reading) {
    const changes = [
      ...otherValues<Signature>("wrong-hash", "hash", hash, HASHES),
      ...otherValues<Signature>("wrong-mac-encoding", "macEncoding", macEncoding, MAC_ENCODINGS),
    ];
    const shown = { macEncoding: "hex", ...reading?.implies } as const;
    if (!shown.hash || shown.hash === hash || shown.macEncoding === macEncoding) return changes;
    // The MAC's length tells both, so these two mistakes are found together.
    const what = `macEncoding "${shown.macEncoding}" and hash "${shown.hash}"`;
    return [...changes, { cause: "wrong-mac-encoding", what, options: shown }];
  },
});
