// What the generated cases and the judge need to know of each format.
import type { Options } from "../protocol.js";
import { gobSession, jsonValue, uuaClaims } from "./payloads.js";
import type { Random } from "./random.js";

/** Something to sign. A field that is `undefined` is left out of the request, which tries the port's default. */
export interface Sample {
  options: Options & { keys: unknown[] };
  input: unknown;
  signOptions?: unknown;
  verifyOptions?: unknown;
}

export interface Profile {
  /** `recordedKeys` are those of the first recorded group. */
  draw(random: Random, recordedKeys: unknown[]): Sample;
  /** The parts of a token that Go decodes before it checks them, so that it takes other spellings of them. */
  base64?: {
    parts: RegExp;
    variant: "base64" | "base64url" | "raw-base64url";
    /** Further base64 within a decoded part. It is decoded only to show where a port's token differs. */
    innerParts?: RegExp;
    /** Gives a part's bytes as Go writes them, where it also reads a spelling that is one bit away. */
    normalise?(bytes: string): string;
  };
  /** Whether these options call for gob, whose bytes vary and whose types a port may know only in part. */
  isGob?(options: Options): boolean;
  /** Gives the nonce of a valid token, if these options call for one. */
  nonceOf?(options: Options, token: string): string | undefined;
}

const SOUTH_ID = [..."abcXYZ019!#$%&'()*+-./<=>?@[]^_`{|}~"];
const HASHES = [undefined, undefined, "sha1", "sha512"];

const lifetime = (random: Random): string => random.pick("45s", "90s", "1h30m", "24h", "720h");
const keyList = (random: Random, draw: () => unknown = () => random.bytes(32, 80)): unknown[] =>
  random.list(1, random.pick(1, 3), draw);

function cookieKey(random: Random, isEncrypted: boolean): unknown {
  return {
    hashKey: random.bytes(32, 64),
    blockKey: isEncrypted ? random.bytes(random.pick(16, 24, 32)) : undefined,
  };
}

export const PROFILES: Record<string, Profile> = {
  signedstrings: {
    draw: (random) => ({
      options: {
        keys: keyList(random),
        prefixes: random.pick(undefined, ["TOKEN-"], ["v2.", "v1."]),
        separator: random.pick(undefined, ".", "::"),
      },
      input: random.text(),
    }),
  },

  signature: {
    draw: (random) => ({
      options: { keys: keyList(random), hash: random.pick(undefined, "sha1") },
      input: jsonValue(random),
      signOptions: random.pick(undefined, { ttl: lifetime(random) }, { ttl: "1500ms" }),
    }),
    base64: { parts: /[\w-]+/g, variant: "raw-base64url" },
  },

  brief: {
    draw: (random) => ({
      // Neither zone has summer time, whose future dates depend on the age of a port's zone data.
      options: { keys: keyList(random), timeZone: random.pick("UTC", "Asia/Kathmandu") },
      input: random.bytes(0, 24),
      signOptions: { ttl: lifetime(random) },
    }),
    base64: { parts: /^[\w-]+|[\w-]+$/g, variant: "raw-base64url" },
  },

  fst: {
    draw: (random) => ({
      options: {
        keys: keyList(random),
        hash: random.pick(...HASHES),
        ttl: random.pick(undefined, lifetime(random), lifetime(random)),
        postfix: random.pick(undefined, random.bytes(1, 8)),
      },
      input: random.bytes(1, 24),
    }),
    base64: { parts: /.+/g, variant: "base64url" },
  },

  "luci-tokens": {
    draw(random) {
      const state = random.pick<unknown>(undefined, random.text(), random.bytes(1, 12));
      return {
        options: { keys: keyList(random), ttl: lifetime(random), version: random.pick(undefined, 1, 200) },
        input: random.record(() => random.text()),
        signOptions: { state, ttl: random.pick(undefined, lifetime(random)) },
        verifyOptions: { state },
      };
    },
    base64: { parts: /.+/g, variant: "raw-base64url" },
  },

  south: {
    draw: (random) => ({
      options: {
        keys: keyList(random, () => random.bytes(32)),
        ttl: random.pick(undefined, lifetime(random)),
      },
      input: random.text(0, 16, SOUTH_ID),
    }),
    base64: { parts: /[\w-]+=$/g, variant: "base64url" },
  },

  authlink: {
    draw(random) {
      const email = `${random.text()}@example.com`;
      return {
        options: {
          keys: keyList(random, () => ({ $secretParts: random.list(2, 3, () => random.text(1)) })),
          app: { name: "My App", redirectUri: "https://example.com/cb", sessionDuration: lifetime(random) },
          keyDerivation: random.pick(undefined, "insecure-v0.0.1"),
        },
        input: email,
        verifyOptions: { email },
      };
    },
    base64: {
      parts: /[\w-]+/g,
      variant: "raw-base64url",
      // Go also reads a comma before the fraction of a second.
      normalise: (bytes) => bytes.replace(/^([\d-]{10}T[\d:]{8}),/, "$1."),
    },
  },

  uua: {
    // Each new key would cost both sides a run of Argon2id, and an RSA key cannot be drawn from a seed.
    draw: (random, keys) => ({
      options: { keys },
      input: uuaClaims(random),
      signOptions: random.pick(undefined, { ttl: lifetime(random) }),
    }),
    base64: { parts: /[^.]+$/g, variant: "base64" },
    nonceOf: (_options, token) => token.slice(0, 16),
  },

  securecookie: {
    draw(random) {
      const serializer = random.pick(undefined, undefined, "json", "bytes");
      const isEncrypted = random.pick(false, true);
      const other = serializer === "json" ? random.record(() => jsonValue(random, 1)) : random.bytes(1, 24);
      return {
        options: {
          keys: keyList(random, () => cookieKey(random, isEncrypted)),
          name: random.pick("session", "__Host-sid"),
          ttl: random.pick(undefined, lifetime(random)),
          hash: random.pick(...HASHES),
          serializer,
        },
        input: serializer ? other : gobSession(random),
      };
    },
    base64: { parts: /.+/g, variant: "base64url", innerParts: /(?<=^\d+\|)[^|]+/g },
    isGob: ({ serializer = "gob" }) => serializer === "gob",
    nonceOf({ keys }, token) {
      const [{ blockKey }] = keys as [{ blockKey?: unknown }];
      const [, data = ""] = Buffer.from(token, "base64url").toString("latin1").split("|");
      return blockKey ? Buffer.from(data, "base64url").toString("hex", 0, 16) : undefined;
    },
  },
};
