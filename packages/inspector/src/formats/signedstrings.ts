import type * as library from "@tokenport/signedstrings";
import { defineFormat, integer, otherValues, splitParts, type Types } from "../model/index.js";

interface SignedStrings extends Types {
  library: typeof library;
  options: library.SignedStringsOptions;
  payload: "text";
  fields: { separator: string };
}

export const signedstrings = defineFormat<SignedStrings>({
  name: "signedstrings",
  summary: "text with a hex MAC, which never expires",
  load: () => import("@tokenport/signedstrings"),
  factory: "createSignedStrings",
  payload: "text",
  examples: { sign: "--key-file key --prefix TOKEN- foo", verify: "--key-file key --prefix TOKEN-" },
  sample: "signedstrings/001",
  settings: [
    {
      name: "prefix",
      alias: "prefixes",
      value: "text",
      sets: "options.prefixes",
      help: "the first signs, and all verify",
      many: true,
      common: true,
    },
    {
      name: "separator",
      value: "text",
      sets: "options.separator",
      help: 'stands before the MAC (default "-")',
    },
    {
      name: "min-key-length",
      value: "bytes",
      sets: "options.minKeyLength",
      help: "shorter keys are refused (default 32)",
      read: integer,
    },
  ],

  outlines: [/-[\da-f]{16,63}$/],
  read({ tryParseUnverified }, token) {
    // A repeated sign such as "::" is one separator, but "--" is more likely text that ends in "-".
    const [separator] = /([^\w-])\1+$|[^\da-f]$/u.exec(token.slice(-80, -64)) ?? [];
    if (!separator?.isWellFormed()) return undefined;
    const parsed = tryParseUnverified(token, { separator });
    if (!parsed.ok) return undefined;
    return {
      // Logs and headers are full of digests, after a name or in a path.
      certainty: /^[\s=:/"']$/.test(separator) ? 0.2 : 0.9,
      fields: { ...parsed.unverified, separator },
      implies: separator === "-" ? {} : { separator },
      note: "The payload includes any prefix. It never expires.",
    };
  },

  readCut(_library, start) {
    // Shorter hex is common in ids.
    const at = start.lastIndexOf("-");
    if (at < 0 || !/^[\da-f]{16,63}$/.test(start.slice(at + 1))) return undefined;
    return { certainty: 0.25, fields: { payload: start.slice(0, at), separator: "-" } };
  },

  mayStartWith: (text, { prefixes = [] }) =>
    prefixes.length === 0 || prefixes.some((prefix) => text.startsWith(prefix) || prefix.startsWith(text)),

  parts: (token, { fields: { separator } }) =>
    splitParts(token, separator, [
      ["payload", "text", "The payload as it is, after any prefix"],
      ["signature", "MAC", "HMAC-SHA256 of the text, in hex"],
    ]),

  changes({ options: { separator = "-" } }, reading) {
    const beforeMac = reading ? `${reading.fields.payload}${reading.fields.separator}` : "";
    const endings = [1, 2, 3, 4, 5, 6, 7, 8].map((length) => beforeMac.slice(-length));
    const caution =
      "The payload then includes the token's prefix. List the Go service's prefixes to have it removed.";
    return [
      { cause: "wrong-prefix", what: "no prefixes", options: { prefixes: undefined }, caution },
      ...otherValues<SignedStrings>("wrong-prefix", "separator", separator, reading ? endings : []),
    ];
  },
});
