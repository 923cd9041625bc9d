import { createGorillaSessions, createScsSessions, generateKey } from "../src/index.js";

export const keys = [generateKey()];
export const HOUR = 3_600_000;

export const gorilla = (options) => createGorillaSessions({ keys, name: "session", ...options });
export const scs = createScsSessions;
export const layouts = [
  { name: "gorilla", create: gorilla },
  { name: "gorilla with JSON", create: (options) => gorilla({ serializer: "json", ...options }) },
  {
    name: "gorilla with a signed record",
    create: (options) => gorilla({ serializer: "securecookie", ...options }),
  },
  { name: "scs", create: scs },
];

export const outcome = (sessions, token) =>
  sessions.tryVerify(token).then((result) => (result.ok ? result.payload : result.code));
