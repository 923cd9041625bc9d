import type * as library from "@tokenport/brief";
import { isPercentDecodable } from "@tokenport/core-crypto";
import {
  type Context,
  defineFormat,
  integer,
  otherValues,
  type Reading,
  splitParts,
  type Types,
  time,
} from "../model/index.js";
import { asText } from "../text/show.js";

interface Brief extends Types {
  library: typeof library;
  instance: library.Brief;
  options: library.BriefOptions;
  sign: library.Expiry;
  verify: { as: string };
  extra: { values: true; generate: number };
  payload: "bytes";
}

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

/** `URLSearchParams` alone would silently replace what is not UTF-8. */
function readQuery(data: Uint8Array): URLSearchParams {
  const query = asText(data)?.trim();
  if (query !== undefined && isPercentDecodable(query)) return new URLSearchParams(query);
  throw new TypeError("`values` needs a query string of UTF-8 text, with each % in an escape");
}

function read(
  { tryParseUnverified }: Brief["library"],
  token: string,
  { options }: Context<Brief>,
): Reading<Brief> | undefined {
  // Asking for the machine's zone is slow, and most of what is read is no such token.
  if (token.at(-44) !== ".") return undefined;
  const { timeZone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC" } = options;
  const note = `The token names no zone, so its expiry was read in ${timeZone}: see \`time-zone\`.`;
  const parsed = tryParseUnverified(token, { timeZone });
  return parsed.ok ? { certainty: 1, fields: parsed.unverified, note } : undefined;
}

export const brief = defineFormat<Brief>({
  name: "brief",
  summary: "bytes, with an expiry on the local clock",
  load: () => import("@tokenport/brief"),
  factory: "createBrief",
  payload: "bytes",
  examples: {
    sign: "--key-file key --time-zone UTC --ttl 1h alice",
    verify: "--key-file key --time-zone UTC",
  },
  sample: "brief/002",
  settings: [
    {
      name: "time-zone",
      value: "zone",
      sets: "options.timeZone",
      help: "IANA zone of the signer (default this machine's)",
      common: true,
      forReading: true,
    },
    { name: "ttl", value: "duration", sets: "sign.ttl", help: "lifetime" },
    {
      name: "expires-at",
      value: "time",
      sets: "sign.expiresAt",
      help: "RFC 3339 expiry, in place of `ttl`",
      read: time,
    },
    {
      name: "values",
      sets: "extra.values",
      help: "sign the payload, a query string, as url.Values",
      signOnly: true,
    },
    {
      name: "generate",
      value: "length",
      sets: "extra.generate",
      help: "sign this many random bytes",
      read: integer,
      signOnly: true,
      replacesPayload: true,
      commandOnly: true,
    },
    {
      name: "as",
      value: "type",
      sets: "verify.as",
      help: "bytes (the default), text or values",
      commandOnly: true,
    },
  ],

  outlines: [/\.\d{14}\./],
  read,
  readCut(library, start, context) {
    const [, signed] = /^([\w-]*\.\d{14}\.)[\w-]{0,42}$/.exec(start) ?? [];
    const reading = signed ? read(library, signed + "A".repeat(43), context) : undefined;
    return reading && { ...reading, certainty: 0.8 };
  },

  parts: (token) =>
    splitParts(token, ".", [
      ["payload", "data", "The payload, in base64url"],
      ["time", "expiry", "YYYYMMDDhhmmss on the signer's local clock"],
      ["signature", "MAC", "HMAC-SHA256 of the data and the expiry, in base64url"],
    ]),

  sign(mint, data, { sign, extra: { values, generate } }) {
    const expiry = sign as library.Expiry;
    if (generate !== undefined) return mint.generate(generate, expiry);
    return values ? mint.signValues(readQuery(data), expiry) : mint.sign(data, expiry);
  },

  plain: (payload) => (payload instanceof URLSearchParams ? [...payload] : payload),

  changes: ({ options: { timeZone } }) =>
    otherValues(
      "wrong-time-zone",
      "timeZone",
      timeZone,
      [...COMMON_ZONES, ...Intl.supportedValuesOf("timeZone")],
      "Any zone with the same offset on that day fits too. Use the one in which the Go service runs.",
    ),
});
