import type * as library from "@tokenport/authlink";
import {
  defineFormat,
  otherSpellings,
  otherValues,
  type Secret,
  splitParts,
  type Types,
} from "../model/index.js";

interface Authlink extends Types {
  library: typeof library;
  options: library.AuthlinkOptions;
  verify: { email: string };
  extra: { parts: Secret[] };
  payload: "text";
}

const DERIVATIONS: library.KeyDerivation[] = ["hmac", "insecure-v0.0.1"];
const FORGEABLE =
  "Under insecure-v0.0.1, whoever knows the app ID can forge tokens. The README of @tokenport/authlink shows how to move Go off it.";

export const authlink = defineFormat<Authlink>({
  name: "authlink",
  summary: "an Ed25519 magic link for an email",
  keyHelp: "A key is one that keygen prints, or is made of Go's secrets in `secret-part`.",
  load: () => import("@tokenport/authlink"),
  factory: "createAuthlink",
  payload: "text",
  payloadHelp: "An email address",
  examples: {
    sign: "--config app.json alice@example.com",
    verify: "--config app.json --email alice@example.com",
  },
  sample: "authlink/058",
  settings: [
    {
      name: "secret-part",
      label: "Secret parts",
      value: "text",
      sets: "extra.parts",
      help: "two or more make one key",
      many: true,
      secret: "text",
      common: true,
    },
    { name: "app-id", value: "id", sets: "options.appId", help: "in place of the next three", common: true },
    { name: "app-name", value: "name", sets: "options.app.name", help: "3 to 20 bytes", common: true },
    {
      name: "redirect-uri",
      value: "uri",
      sets: "options.app.redirectUri",
      help: "at most 80 bytes",
      common: true,
    },
    {
      name: "session-duration",
      value: "duration",
      sets: "options.app.sessionDuration",
      help: "30s to 4320h",
      common: true,
    },
    {
      name: "key-derivation",
      value: "name",
      sets: "options.keyDerivation",
      help: "hmac (the default), or insecure-v0.0.1, which anyone can forge",
      choices: DERIVATIONS,
    },
    {
      name: "email",
      value: "email",
      sets: "verify.email",
      help: "whom the token is for (required)",
      common: true,
    },
  ],

  // It starts with a year and its dash.
  outlines: [/^Mj[\w-]{4}0/],
  read({ tryParseUnverified }, token) {
    const parsed = tryParseUnverified(token);
    const note = "The email is not in the token.";
    return parsed.ok ? { certainty: 1, fields: parsed.unverified, note } : undefined;
  },

  readCut({ tryParseUnverified }, start) {
    const [, expiry] = /^([\w-]+\.)[\w-]{0,85}$/.exec(start) ?? [];
    const parsed = expiry ? tryParseUnverified(expiry + "A".repeat(86)) : undefined;
    return parsed?.ok ? { certainty: 0.8, fields: parsed.unverified } : undefined;
  },

  parts: (token) =>
    splitParts(token, ".", [
      ["time", "expiry", "An RFC 3339 time, in base64url"],
      ["signature", "signature", "Ed25519 over the app ID, the email and the expiry"],
    ]),

  splitKey: ({ $secretParts }) => ({ parts: $secretParts }),
  keys: (secrets, { parts }) => (parts ? [{ $secretParts: parts }, ...secrets] : secrets),
  tags: ({ secretFromParts }) => ({ $secretParts: (parts: string[]) => secretFromParts(...parts) }),
  tagCalls: { $secretParts: { helper: "secretFromParts", argument: "part" } },

  boundTo: "email or app",
  symptoms: /^appId belongs/,
  rewordings: [[/from secretFromParts/, "from keygen or `secret-part`"]],
  changes: ({ options: { keyDerivation = "hmac" }, verify: { email } }) => [
    ...otherValues<Authlink>("wrong-key-derivation", "keyDerivation", keyDerivation, DERIVATIONS, FORGEABLE),
    ...otherSpellings<Authlink>("email", email),
  ],
});
