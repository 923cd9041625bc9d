import {
  decodeBase64,
  encodeBase64,
  formatDuration,
  fromBytes,
  fromHex,
  isBytes,
  toHex,
} from "@tokenport/core-crypto";
import type * as library from "@tokenport/luci-tokens";
import {
  base64Parts,
  type Change,
  coveringTtl,
  defineFormat,
  integer,
  NEEDS_TTL,
  otherSpellings,
  type Types,
} from "../model/index.js";
import { respellings } from "../text/manglings.js";

type State = string | Uint8Array | string[];

interface Luci extends Types {
  library: typeof library;
  options: library.LuciTokensOptions;
  sign: { state: State; ttl: string };
  verify: { state: State };
  payload: "json";
  fields: { version?: number };
}

const MAC_LENGTH = 32;

const withState = (what: string, state?: State): Change<Luci> => ({
  cause: "wrong-state",
  what,
  verify: { state },
});

function otherStates(state: State): Change<Luci>[] {
  if (isBytes(state)) return [withState("the state read as text", toHex(state))];
  if (typeof state === "string") {
    const isHex = /^(?:[\da-f]{2})+$/i.test(state);
    return [
      ...otherSpellings<Luci>("state", state),
      ...(isHex ? [withState("the state read as hex", fromHex(state))] : []),
    ];
  }
  return [
    withState("the state's parts joined", state.join("")),
    ...state.flatMap((part, index) =>
      respellings(part).map(({ text, how }) =>
        withState(`a part of the state ${how}`, state.with(index, text)),
      ),
    ),
  ];
}

function withVersion(version: number): Change<Luci> {
  const caution = version < 2 ? "By default, luci-py has version 1, and Go and tokenport have 0." : undefined;
  return { cause: "wrong-version", what: `version ${version}`, options: { version }, caution };
}

export const luciTokens = defineFormat<Luci>({
  name: "luci-tokens",
  summary: "a record of strings, bound to a state",
  load: () => import("@tokenport/luci-tokens"),
  factory: "createLuciTokens",
  payload: "json",
  payloadHelp: "A JSON object of strings",
  examples: {
    sign: `--key-file key --ttl 30m --state alice '{"k":"v"}'`,
    verify: "--key-file key --ttl 30m --state alice",
  },
  sample: "luci-tokens/018",
  settings: [
    {
      name: "ttl",
      value: "duration",
      sets: "options.ttl",
      help: "the service's lifetime for tokens (required)",
      common: true,
    },
    {
      name: "version",
      value: "number",
      sets: "options.version",
      help: "0 (the default) to 255",
      read: integer,
    },
    { name: "token-ttl", value: "duration", sets: "sign.ttl", help: "a lifetime that this token carries" },
    {
      name: "state",
      value: "text",
      sets: ["sign.state", "verify.state"],
      help: "what the token is bound to",
      common: true,
    },
    {
      name: "state-hex",
      label: "State in hex",
      value: "hex",
      sets: ["sign.state", "verify.state"],
      help: "the same, as bytes",
      read: fromHex,
    },
    {
      name: "state-part",
      label: "State in parts",
      value: "text",
      sets: ["sign.state", "verify.state"],
      help: "the same, as luci-py's list",
      many: true,
    },
  ],

  // One byte, and then {".
  outlines: [/^[\w-][HXn3]si/],
  read({ tryParseUnverified }, token, { now }) {
    const parsed = tryParseUnverified(token);
    if (!parsed.ok) return undefined;
    const fields = parsed.unverified;
    const implies = { ttl: coveringTtl(Number(fields.issuedAt), now), version: fields.version };
    return { certainty: 1, fields, implies, note: fields.expiresAt ? undefined : NEEDS_TTL };
  },

  readCut({ tryParseUnverified }, start) {
    const raw = decodeBase64(start.slice(0, start.length - (start.length % 4)), "raw-base64url");
    if (!raw?.startsWith('{"', 1)) return undefined;
    const end = raw.lastIndexOf('"}') + 2;
    if (end < 2) return /^.\{"[ -~]{6}/s.test(raw) ? { certainty: 0.6, fields: {} } : undefined;
    if (raw.length - end >= MAC_LENGTH) return undefined;
    const whole = raw.slice(0, end).concat(fromBytes(new Uint8Array(MAC_LENGTH)));
    const parsed = tryParseUnverified(encodeBase64(whole, "raw-base64url"));
    return parsed.ok ? { certainty: 0.8, fields: parsed.unverified } : undefined;
  },

  keepExpiry: ({ issuedAt = 0, expiresAt }) => ({
    "token-ttl": expiresAt === undefined ? "" : formatDuration(BigInt(expiresAt - issuedAt) * 1_000_000n),
  }),

  parts: (token) =>
    base64Parts(token, [
      [1, "header", "version", "A number that the service chooses, in 1 byte"],
      [
        "the rest",
        "payload",
        "public part",
        'JSON with the payload, the issue time in "_i" and any lifetime in "_x"',
      ],
      [MAC_LENGTH, "signature", "MAC", "HMAC-SHA256 of the version, the public part and the state"],
    ]),

  boundTo: "state",
  changes: ({ options: { version = 0 }, verify: { state } }, token) => [
    ...(token?.fields.version !== undefined && token.fields.version !== version
      ? [withVersion(token.fields.version)]
      : []),
    ...(state
      ? [withState("no state"), ...otherStates(state)]
      : [withState("one empty part as the state, as luci-py signs it", [""])]),
  ],
});
