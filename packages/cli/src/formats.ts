// The one table of formats. A new format is a new entry.
import type { Brief } from "@tokenport/brief";
import { fromHex, isBytes, isPercentDecodable, isRecord, readJson, toHex } from "@tokenport/core-crypto";
import type { Fst } from "@tokenport/fst";
import type { South } from "@tokenport/south";
import type { Uua, UuaInput } from "@tokenport/uua";
import { integer, ModuleExport, time } from "./flag-values.js";
import type { Bag, Change, Flag, Format, Reading } from "./format.js";
import { findJsonFault } from "./json-fault.js";
import { respellings } from "./manglings.js";
import { asText } from "./output.js";
import { markSecrets } from "./secrets.js";
import { untag } from "./tags.js";
import { UsageError } from "./usage-error.js";

type Target = Flag["sets"][number];

function flag(usage: string, sets: Target | Target[], help: string, more?: Partial<Flag>): Flag {
  return { usage, sets: [sets].flat(), help, ...more };
}

/** A change for each value that an option does not have already. */
function otherValues(cause: string, option: string, current: unknown, values: string[]): Change[] {
  const others = [...new Set(values)].filter((value) => value !== current);
  return others.map((value) => ({ cause, what: `${option} "${value}"`, options: { [option]: value } }));
}

/** A change for each other spelling of a text that `verify` is given. */
function otherSpellings(option: string, given: unknown): Change[] {
  return (typeof given === "string" ? respellings(given) : []).map(({ text, how }) => ({
    cause: `wrong-${option}`,
    what: `the ${option} ${how}`,
    options: {},
    verify: { [option]: text },
    caution: `It was signed for ${JSON.stringify(text)}. The ${option} must match byte for byte, so spell it one way before both signing and verifying.`,
  }));
}

function otherStates(state: unknown): Change[] {
  const change = (what: string, state: unknown): Change => ({
    cause: "wrong-state",
    what,
    options: {},
    verify: { state },
  });
  if (state === undefined || state === "")
    return [change("one empty part as the state, as luci-py signs it", [""])];
  const changes = [change("no state", undefined), ...otherSpellings("state", state)];
  if (typeof state === "string" && /^(?:[\da-f]{2})+$/i.test(state))
    changes.push(change("the state read as hex", fromHex(state)));
  if (isBytes(state)) changes.push(change("the state read as text", toHex(state)));
  if (Array.isArray(state)) {
    changes.push(change("the state's parts joined", state.join("")));
    for (const [index, part] of state.entries())
      for (const { text, how } of respellings(part))
        changes.push(change(`a part of the state ${how}`, state.with(index, text)));
  }
  return changes;
}

/** A lifetime under which a token of this age is still valid. */
const coveringTtl = (issuedAt: number, now: number): string =>
  `${Math.ceil(Math.max(1, now - issuedAt) / 3_600_000)}h`;

/** `URLSearchParams` alone would silently replace what is not UTF-8. */
function readQuery(data: Uint8Array): URLSearchParams {
  const query = asText(data)?.trim();
  if (query !== undefined && isPercentDecodable(query)) return new URLSearchParams(query);
  throw new UsageError("--values needs a query string of UTF-8 text, with each % in an escape");
}

const fromModule: Partial<Flag> = { file: true, read: (path) => new ModuleExport(path) };
const NEEDS_TTL = "Its lifetime is set by the service: give --ttl to see how long is left.";
const FST_HASHES = ["sha256", "sha1", "sha224", "sha384", "sha512", "md5"];
// Many zones share an offset, so the likelier ones are tried first.
const COMMON_ZONES = [
  "UTC",
  "Europe/Berlin",
  "Europe/London",
  "America/New_York",
  "America/Chicago",
  "America/Los_Angeles",
  "Asia/Shanghai",
  "Asia/Kolkata",
  "Asia/Kathmandu",
  "Asia/Tokyo",
];

export const FORMATS: Record<string, Format> = {
  signedstrings: {
    summary: "text with a hex MAC, which never expires",
    factory: "createSignedStrings",
    payload: "text",
    examples: { sign: "--key-file key --prefix TOKEN- foo", verify: "--key-file key --prefix TOKEN-" },
    flags: [
      flag("--prefix, --prefixes <text>", "options.prefixes", "the first signs, and all verify", {
        many: true,
      }),
      flag("--separator <text>", "options.separator", 'stands before the MAC (default "-")'),
      flag("--min-key-length <bytes>", "options.minKeyLength", "shorter keys are refused (default 32)", {
        read: integer,
      }),
    ],
    async load() {
      const { createSignedStrings, generateKey, parseUnverified } = await import("@tokenport/signedstrings");
      return {
        create: createSignedStrings,
        generateKey,
        read(token) {
          // A repeated sign such as "::" is one separator, but "--" is more likely text that ends in "-".
          const [separator] = /([^\w-])\1+$|[^\da-f]$/u.exec(token.slice(-80, -64)) ?? [];
          if (!separator?.isWellFormed()) return undefined;
          const fields = { ...parseUnverified(token, { separator }), separator };
          return {
            certainty: 0.9,
            fields,
            implies: separator === "-" ? {} : { separator },
            note: "The payload includes any prefix. It never expires.",
          };
        },
      };
    },
    changes({ separator = "-" }, reading) {
      const beforeMac = reading ? `${reading.fields.payload}${reading.fields.separator}` : "";
      const endings = [1, 2, 3, 4, 5, 6, 7, 8].map((length) => beforeMac.slice(-length));
      const caution =
        "The payload then includes the token's prefix. List the Go service's prefixes to have it removed.";
      return [
        { cause: "wrong-prefix", what: "no prefixes", options: { prefixes: undefined }, caution },
        ...otherValues("wrong-prefix", "separator", separator, reading ? endings : []),
      ];
    },
  },

  signature: {
    summary: "any JSON value, with an optional expiry",
    factory: "createSignature",
    payload: "json",
    examples: { sign: `--key-file key --ttl 1h '{"id":7}'`, verify: "--key-file key --hash sha1" },
    flags: [
      flag("--hash <name>", "options.hash", "sha256 (the default) or sha1"),
      flag(
        "--mac <module>",
        "options.mac",
        "JavaScript file whose default export is a MAC function",
        fromModule,
      ),
      flag(
        "--schema <module>",
        "options.schema",
        "JavaScript file whose default export is a schema",
        fromModule,
      ),
      flag("--ttl <duration>", "sign.ttl", "lifetime (default for ever)"),
    ],
    async load() {
      const { createSignature, generateKey, parseUnverified } = await import("@tokenport/signature");
      return {
        create: createSignature,
        generateKey,
        read(token) {
          const hash = { 54: "sha1", 86: "sha256" }[token.length - token.indexOf(".") - 1];
          const contents = parseUnverified(token);
          return {
            certainty: 1,
            fields: { ...contents, hash },
            implies: { hash },
            note: contents.expiresAt ? undefined : "It never expires.",
          };
        },
      };
    },
    changes: ({ hash = "sha256" }) => otherValues("wrong-hash", "hash", hash, ["sha256", "sha1"]),
  },

  brief: {
    summary: "bytes, with an expiry on the local clock",
    factory: "createBrief",
    payload: "bytes",
    examples: {
      sign: "--key-file key --time-zone UTC --ttl 1h alice",
      verify: "--key-file key --time-zone UTC",
    },
    flags: [
      flag("--time-zone <zone>", "options.timeZone", "IANA zone of the signer (default this machine's)"),
      flag("--ttl <duration>", "sign.ttl", "lifetime"),
      flag("--expires-at <time>", "sign.expiresAt", "RFC 3339 expiry, in place of --ttl", { read: time }),
      flag("--values", "extra.sign.values", "sign the payload, a query string, as url.Values"),
      flag("--generate <length>", "extra.sign.generate", "sign this many random bytes", {
        read: integer,
        replacesPayload: true,
      }),
      flag("--as <type>", "verify.as", "bytes (the default), text or values"),
    ],
    async load() {
      const { createBrief, generateKey, parseUnverified } = await import("@tokenport/brief");
      return {
        create: createBrief,
        generateKey,
        read(token, { timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC" }) {
          const note = `The token names no zone, so its expiry was read in ${timeZone}: see --time-zone.`;
          return { certainty: 1, fields: { ...parseUnverified(token, { timeZone }) }, note };
        },
      };
    },
    async sign(mint: Brief, payload, { sign, extra }) {
      const { values, generate } = (extra.sign ?? {}) as { values?: true; generate?: number };
      if (generate !== undefined) return mint.generate(generate, sign as never);
      const data = (await payload()) as Uint8Array;
      return values ? mint.signValues(readQuery(data), sign as never) : mint.sign(data, sign as never);
    },
    changes: ({ timeZone }) =>
      otherValues("wrong-time-zone", "timeZone", timeZone, [
        ...COMMON_ZONES,
        ...Intl.supportedValuesOf("timeZone"),
      ]).map((change) => ({
        ...change,
        caution:
          "Any zone with the same offset on that day fits too. Use the one in which the Go service runs.",
      })),
  },

  fst: {
    summary: "bytes, with an optional issue time",
    factory: "createFst",
    payload: "bytes",
    examples: { sign: "--key-file key --ttl 5m < payload.bin", verify: "--key-file key --ttl 5m" },
    flags: [
      flag("--hash <name>", "options.hash", `${FST_HASHES.join(", ")} (default sha256)`),
      flag("--ttl <duration>", "options.ttl", "lifetime (default for ever)"),
      flag("--postfix <text>", "options.postfix", "signed with the value, but not carried", { secret: true }),
      flag("--raw", "extra.sign.raw", "write the token without base64; verify takes it on standard input"),
      flag("--as <type>", "verify.as", "bytes (the default) or text"),
    ],
    async load() {
      const { createFst, generateKey, parseUnverified } = await import("@tokenport/fst");
      function read(token: string | Uint8Array, { now }: { now: number }): Reading {
        const fields = parseUnverified(token);
        const { hash, issuedAt } = fields;
        const ttl = issuedAt === undefined ? undefined : coveringTtl(issuedAt, now);
        return {
          certainty: ttl ? 0.8 : 0.3,
          fields: { ...fields },
          implies: { hash, ttl },
          note: ttl ? NEEDS_TTL : "It never expires.",
        };
      }
      return { create: createFst, generateKey, read, readBytes: read };
    },
    async sign(converter: Fst, payload, { extra }) {
      return converter[extra.sign ? "signRaw" : "sign"]((await payload()) as Uint8Array);
    },
    boundTo: "postfix",
    changes: ({ hash = "sha256", postfix }, reading) => [
      ...(postfix ? [{ cause: "wrong-postfix", what: "no postfix", options: { postfix: undefined } }] : []),
      ...otherValues("wrong-hash", "hash", hash, FST_HASHES),
      {
        cause: "ttl-mismatch",
        what: reading?.implies?.ttl ? "a ttl, since the token has an issue time" : "no ttl",
        options: { ttl: reading?.implies?.ttl },
      },
    ],
  },

  "luci-tokens": {
    summary: "a record of strings, bound to a state",
    factory: "createLuciTokens",
    payload: "json",
    examples: {
      sign: `--key-file key --ttl 30m --state alice '{"k":"v"}'`,
      verify: "--key-file key --ttl 30m --state alice",
    },
    flags: [
      flag("--ttl <duration>", "options.ttl", "the service's lifetime for tokens (required)"),
      flag("--version <number>", "options.version", "0 (the default) to 255", { read: integer }),
      flag("--token-ttl <duration>", "sign.ttl", "a lifetime that this token carries"),
      flag("--state <text>", ["sign.state", "verify.state"], "what the token is bound to"),
      flag("--state-hex <hex>", ["sign.state", "verify.state"], "the same, as bytes", { read: fromHex }),
      flag("--state-part <text>", ["sign.state", "verify.state"], "the same, as luci-py's list", {
        many: true,
      }),
    ],
    async load() {
      const { createLuciTokens, generateKey, parseUnverified } = await import("@tokenport/luci-tokens");
      return {
        create: createLuciTokens,
        generateKey,
        read(token, { now }) {
          const fields = parseUnverified(token);
          const implies = { ttl: coveringTtl(Number(fields.issuedAt), now), version: fields.version };
          return {
            certainty: 1,
            fields: { ...fields },
            implies,
            note: fields.expiresAt ? undefined : NEEDS_TTL,
          };
        },
      };
    },
    boundTo: "state",
    changes: (_options, _reading, { state }) => otherStates(state),
  },

  south: {
    summary: "a session cookie that holds an id",
    factory: "createSouth",
    payload: "text",
    examples: { sign: "--key-file key --ttl 24h alice", verify: "--key-file key --ttl 24h" },
    flags: [
      flag("--ttl <duration>", "options.ttl", "lifetime (default 168h)"),
      flag("--cookie-name <name>", "options.cookieName", "default sessionToken"),
      flag("--cookie-path <path>", "options.cookiePath", "default /"),
      flag("--cookie", "extra.sign.cookie", "print a Set-Cookie value"),
    ],
    async load() {
      const { createSouth, generateKey, parseUnverified } = await import("@tokenport/south");
      return {
        create: createSouth,
        generateKey,
        read: (token) => ({ certainty: 1, fields: { ...parseUnverified(token) }, note: NEEDS_TTL }),
      };
    },
    sign: async (sessions: South, payload, { extra }) =>
      sessions[extra.sign ? "cookie" : "sign"]((await payload()) as string),
  },

  authlink: {
    summary: "an Ed25519 magic link for an email",
    factory: "createAuthlink",
    payload: "text",
    examples: {
      sign: "--config app.json alice@example.com",
      verify: "--config app.json --email alice@example.com",
    },
    flags: [
      flag("--secret-part <text>", "extra.parts", "two or more make one key", { many: true, secret: true }),
      flag("--app-id <id>", "options.appId", "in place of the next three"),
      flag("--app-name <name>", "options.app.name", "3 to 20 bytes"),
      flag("--redirect-uri <uri>", "options.app.redirectUri", "at most 80 bytes"),
      flag("--session-duration <duration>", "options.app.sessionDuration", "30s to 4320h"),
      flag(
        "--key-derivation <name>",
        "options.keyDerivation",
        "hmac (the default), or insecure-v0.0.1, which anyone can forge",
      ),
      flag("--email <email>", "verify.email", "whom the token is for (required)"),
    ],
    async load() {
      const { createAuthlink, generateKey, parseUnverified, secretFromParts } = await import(
        "@tokenport/authlink"
      );
      return {
        create: createAuthlink,
        generateKey,
        tags: { $secretParts: (parts: string[]) => secretFromParts(...parts) },
        read: (token) => ({
          certainty: 1,
          fields: parseUnverified(token),
          note: "The email is not in the token.",
        }),
      };
    },
    keys: (secrets, { parts }) => (parts ? [{ $secretParts: parts }, ...secrets] : secrets),
    boundTo: "email and the app",
    changes: ({ keyDerivation = "hmac" }, _reading, { email }) => [
      ...otherValues("wrong-key-derivation", "keyDerivation", keyDerivation, ["hmac", "insecure-v0.0.1"]).map(
        (change) => ({
          ...change,
          caution:
            "Under insecure-v0.0.1, whoever knows the app ID can forge tokens. The README of @tokenport/authlink shows how to move Go off it.",
        }),
      ),
      ...otherSpellings("email", email),
    ],
  },

  uua: {
    summary: "an encrypted, RSA-signed user name. A key is the JSON that keygen prints",
    factory: "createUua",
    isAsync: true,
    payload: "text",
    examples: { sign: "--key-file key.json --app calendar alice", verify: "--key-file key.json" },
    flags: [
      flag("--pass <text>", "extra.pass", "with --salt; each key is then the RSA key alone", {
        secret: true,
      }),
      flag("--salt <text>", "extra.salt", "with --pass", { secret: true }),
      flag("--min-generation <number>", "options.minGeneration", "earlier tokens are revoked", {
        read: integer,
      }),
      flag("--ttl <duration>", "sign.ttl", "lifetime (default 2h)"),
      flag("--app <name>", "extra.sign.app", "the token's app"),
      flag("--generation <number>", "extra.sign.generation", "the token's generation", { read: integer }),
    ],
    async load() {
      const { createUua, generateKey } = await import("@tokenport/uua");
      return {
        create: createUua,
        generateKey,
        read(token) {
          const [, signature] = /^[\dA-Za-z+/]{38,}={0,2}\.([\dA-Za-z+/]{171,})={0,2}$/.exec(token) ?? [];
          if (!signature) return undefined;
          return {
            certainty: 0.95,
            fields: { rsaBits: Math.floor((signature.length * 3) / 4) * 8 },
            note: "The rest is encrypted.",
          };
        },
      };
    },
    keys: (secrets, { pass, salt }) =>
      secrets.map((rsaKey) => {
        if (pass || salt) return { pass, salt, rsaKey };
        const key = readJson(rsaKey.text);
        if (isRecord(key)) return markSecrets(untag(key));
        if (rsaKey.text.trimStart().startsWith("{"))
          throw new UsageError(`the key is not valid JSON: ${findJsonFault(rsaKey.text)}`);
        throw new UsageError(
          "a uua key is JSON with pass, salt and rsaKey, or an RSA key beside --pass and --salt",
        );
      }),
    async sign(uua: Uua, payload, { sign, extra }) {
      // The payload is a user's name, or the JSON that verify prints.
      const text = (await payload()) as string;
      const claims = text.trimStart().startsWith("{") ? readJson(text) : { user: text };
      if (!isRecord(claims)) throw new UsageError(`the payload starts like JSON, but ${findJsonFault(text)}`);
      return uua.sign({ ...claims, ...(extra.sign as Bag) } as unknown as UuaInput, sign);
    },
  },
};
