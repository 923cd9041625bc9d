import type * as library from "@tokenport/south";
import { defineFormat, NEEDS_TTL, splitParts, type Types } from "../model/index.js";

interface South extends Types {
  library: typeof library;
  instance: library.South;
  options: library.SouthOptions;
  extra: { cookie: true };
  payload: "text";
}

export const south = defineFormat<South>({
  name: "south",
  summary: "a session cookie that holds an id",
  load: () => import("@tokenport/south"),
  factory: "createSouth",
  payload: "text",
  examples: { sign: "--key-file key --ttl 24h alice", verify: "--key-file key --ttl 24h" },
  sample: "south/001",
  settings: [
    { name: "ttl", value: "duration", sets: "options.ttl", help: "lifetime (default 168h)", common: true },
    {
      name: "cookie-name",
      value: "name",
      sets: "options.cookieName",
      help: "default sessionToken",
      commandOnly: true,
    },
    { name: "cookie-path", value: "path", sets: "options.cookiePath", help: "default /", commandOnly: true },
    {
      name: "no-cookie-secure",
      sets: "options.cookieSecure",
      help: "leave out Secure, to work over plain http",
      commandOnly: true,
    },
    {
      name: "no-cookie-http-only",
      sets: "options.cookieHttpOnly",
      help: "leave out HttpOnly",
      commandOnly: true,
    },
    {
      name: "cookie",
      sets: "extra.cookie",
      help: "print a Set-Cookie value",
      signOnly: true,
      commandOnly: true,
    },
  ],

  outlines: [/:\d{9}\d*:/, /:[\w-]{43}$/],
  read({ tryParseUnverified }, token) {
    const parsed = tryParseUnverified(token);
    return parsed.ok ? { certainty: 1, fields: parsed.unverified, note: NEEDS_TTL } : undefined;
  },

  readCut({ tryParseUnverified }, start) {
    const [, signed] = /^([^:]*:\d{9,}:)[\w-]{0,42}$/.exec(start) ?? [];
    const parsed = signed ? tryParseUnverified(`${signed}${"A".repeat(43)}=`) : undefined;
    return parsed?.ok ? { certainty: 0.6, fields: parsed.unverified } : undefined;
  },

  mayStartWith: (text) => !/[\s",:;\\]/.test(text),

  parts: (token) =>
    splitParts(token, ":", [
      ["payload", "id", "The payload as it is"],
      ["time", "issue time", "Seconds since 1970"],
      ["signature", "MAC", "HMAC-SHA256 of the id and the issue time, in base64url"],
    ]),

  sign: (sessions, id, { extra }) => (extra.cookie ? sessions.cookie(id) : sessions.sign(id)),
});
