// Each format, set up so that one suite can hold all of them to the shared interface.
import fc from "fast-check";
import * as any from "../../support/arbitraries.js";
import { formats } from "../../support/formats.js";

export const NOW = Date.UTC(2025, 5, 1, 12);
export const HOUR = 3_600_000;

const secrets = [1, 2].map((seed) => Uint8Array.from({ length: 32 }, (_, i) => seed * 64 + i));

function subject(name, create, details) {
  const { options, signOptions, verifyOptions, keys = secrets } = details;
  return {
    name,
    create,
    module: formats[name],
    keys,
    hmac: true,
    expires: true,
    sample: "alice",
    /** A payload that holds the given text. */
    holding: (text) => text,
    ...details,
    async make(overrides = {}) {
      const tokens = await create({ keys: [keys[0]], now: () => NOW, ...options, ...overrides });
      const optionsFor = (payload) =>
        typeof verifyOptions === "function" ? verifyOptions(payload) : verifyOptions;
      return {
        tokens,
        sign: async (payload = this.sample) => tokens.sign(payload, signOptions),
        verify: async (token, payload = this.sample) => tokens.verify(token, optionsFor(payload)),
        tryVerify: async (token, payload = this.sample) => tokens.tryVerify(token, optionsFor(payload)),
      };
    },
  };
}

export const subjects = [
  subject("signedstrings", formats.signedstrings.createSignedStrings, { payloads: any.text, expires: false }),
  subject("signature", formats.signature.createSignature, { signOptions: { ttl: "1h" }, payloads: any.json }),
  subject("brief", formats.brief.createBrief, {
    options: { timeZone: "Europe/Berlin" },
    signOptions: { ttl: "1h" },
    verifyOptions: (payload) => ({ as: typeof payload === "string" ? "text" : "bytes" }),
    payloads: fc.oneof(any.text, any.bytes()),
  }),
  subject("fst", formats.fst.createFst, {
    options: { ttl: "1h" },
    verifyOptions: (payload) => ({ as: typeof payload === "string" ? "text" : "bytes" }),
    payloads: fc.oneof(any.nonEmptyText, any.bytes(1)),
  }),
  subject("luci-tokens", formats["luci-tokens"].createLuciTokens, {
    options: { ttl: "1h" },
    sample: { user: "alice" },
    holding: (text) => ({ user: text }),
    payloads: any.embedded,
  }),
  subject("south", formats.south.createSouth, { options: { ttl: "1h" }, payloads: any.southId }),
  subject("securecookie", formats.securecookie.createSecureCookie, {
    options: { name: "s", ttl: "1h", maxTokenLength: 1_048_576 },
    sample: { user: "alice" },
    holding: (user) => ({ user }),
    payloads: any.record(any.text, fc.oneof(any.text, fc.integer(), fc.array(fc.boolean()), any.bytes())),
  }),
  subject("authlink", formats.authlink.createAuthlink, {
    hmac: false,
    keys: secrets.map((secret) => formats.authlink.secretFromParts(secret, "app")),
    options: { app: { name: "app", redirectUri: "http://localhost", sessionDuration: "1h" } },
    verifyOptions: (email) => ({ email }),
    payloads: any.nonEmptyText,
  }),
  subject("uua", formats.uua.createUua, {
    hmac: false,
    keys: [await formats.uua.generateKey(), await formats.uua.generateKey()],
    signOptions: { ttl: "1h" },
    sample: { user: "alice", app: "", generation: 1 },
    holding: (user) => ({ user, app: "", generation: 1 }),
    payloads: fc.record(
      { user: any.text, app: any.text, generation: fc.oneof(fc.nat(), fc.bigInt(2n ** 53n, 2n ** 64n - 1n)) },
      { noNullPrototype: true },
    ),
  }),
];
