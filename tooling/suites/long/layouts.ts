// Each format, set up for the fuzzer, the growth test and the timing test.
import type { Result } from "@tokenport/core-crypto";
import { formats } from "../../support/formats.js";
import { buffer, hmac, utf8 } from "./inputs/bytes.js";
import { json, jsonObject, jsonString, luciFields } from "./inputs/json.js";
import { mutateBytes, oftenMutated } from "./inputs/mutate.js";
import { privateKey, rsaNumbers } from "./inputs/rsa-keys.js";
import * as seal from "./inputs/seal.js";
import { clockDigits, integer, query, rfc3339, text } from "./inputs/text.js";
import { Random } from "./random.js";

export const NOW: number = Date.UTC(2025, 5, 1, 12);
const SECONDS: number = NOW / 1000;

/** A format under one key. */
export interface Subject {
  tokens: {
    tryVerify(token: string, options?: unknown): Result<unknown> | Promise<Result<unknown>>;
    verify(token: string, options?: unknown): unknown;
  };
  /** The options of `verify`, one of which is picked for each input. */
  options?: object[];
  readUnverified(token: string): unknown;
  /** An authentic token that is in time, around these bytes. */
  holding(contents: string): string;
  /** An authentic token whose fields may be anything. */
  forge(random: Random): string;
}

export interface Layout {
  /** The codes with which it can reject an authentic token, after the MAC. */
  behindMac: string[];
  /** It has a signature where the others have an HMAC, which makes a token slow to forge. */
  isSigned?: boolean;
  /** `key` has 32 bytes, and `mac` is HMAC-SHA256 under it. */
  open(key: string, mac: seal.Mac): Subject | Promise<Subject>;
}

const common = (key: string) => ({ keys: [buffer(key)], now: () => NOW });
const berlin = new Intl.DateTimeFormat("en-US", { timeZone: "Europe/Berlin", timeZoneName: "shortOffset" });

/** Digits, and an offset that Berlin had then. With a wrong one, an edit of the hour would make the true token. */
function berlinTime(random: Random): [digits: string, offset: number] {
  for (;;) {
    const [digits, hours] = [clockDigits(random), random.pick([1, 2])];
    const instant = seal.wallOf(digits) - hours * 3_600_000;
    if (berlin.format(instant).endsWith(`GMT+${hours}`)) return [digits, hours * 3600];
  }
}

const someBytes = (random: Random): string => oftenMutated(random, utf8(text(random)));
const APP = { name: "app", redirectUri: "http://localhost", sessionDuration: "1h" };

export const LAYOUTS: Record<string, Layout> = {
  signedstrings: {
    behindMac: [],
    open: (key, mac) => ({
      tokens: formats.signedstrings.createSignedStrings({ ...common(key), prefixes: ["a", "a-", "é"] }),
      readUnverified: formats.signedstrings.parseUnverified,
      holding: (contents) => seal.signedstrings(mac, `a${contents}`),
      forge: (random) => seal.signedstrings(mac, random.pick(["a", "a-", "é", ""]) + text(random)),
    }),
  },
  signature: {
    behindMac: ["malformed", "expired"],
    open: (key, mac) => ({
      tokens: formats.signature.createSignature(common(key)),
      readUnverified: formats.signature.parseUnverified,
      holding: (contents) => seal.signature(mac, `{"p":${contents}}`),
      forge(random) {
        const expiry = random.oneIn(2) ? `,"e":${integer(random, SECONDS)}` : "";
        return seal.signature(mac, oftenMutated(random, utf8(`{"p":${json(random)}${expiry}}`)));
      },
    }),
  },
  brief: {
    behindMac: ["malformed", "expired"],
    open: (key, mac) => ({
      tokens: formats.brief.createBrief({ ...common(key), timeZone: "Europe/Berlin" }),
      options: [{ as: "values" }, { as: "text" }, { as: "bytes" }],
      readUnverified: formats.brief.parseUnverified,
      holding: (contents) => seal.brief(mac, contents, "20260101000000", 3600),
      forge(random) {
        const data = random.oneIn(2) ? query(random) : someBytes(random);
        return seal.brief(mac, data, ...berlinTime(random));
      },
    }),
  },
  fst: {
    behindMac: ["malformed", "expired"],
    open: (key, mac) => ({
      tokens: formats.fst.createFst({ ...common(key), ttl: "1m" }),
      options: [{ as: "text" }, { as: "bytes" }],
      readUnverified: formats.fst.parseUnverified,
      holding: (contents) => seal.fst(mac, contents, BigInt(SECONDS)),
      forge: (random) => seal.fst(mac, someBytes(random), BigInt(integer(random, SECONDS))),
    }),
  },
  "luci-tokens": {
    behindMac: ["malformed", "expired", "not-yet-valid", "wrong-version"],
    open: (key, mac) => ({
      tokens: formats["luci-tokens"].createLuciTokens({ ...common(key), ttl: "30s" }),
      readUnverified: formats["luci-tokens"].parseUnverified,
      holding: (contents) => seal.luci(mac, `{"_i":"${NOW}",${contents}}`),
      forge(random) {
        const version = random.oneIn(20) ? random.bytes(1) : "\0";
        return seal.luci(mac, oftenMutated(random, utf8(luciFields(random, NOW))), version);
      },
    }),
  },
  south: {
    behindMac: ["expired"],
    open: (key, mac) => ({
      tokens: formats.south.createSouth({ ...common(key), ttl: "1m" }),
      readUnverified: formats.south.parseUnverified,
      holding: (contents) => seal.south(mac, contents, `${SECONDS}`),
      forge(random) {
        const id = oftenMutated(random, random.string(random.below(12), "abz09!%=~"));
        return seal.south(mac, id, integer(random, SECONDS));
      },
    }),
  },
  // With JSON and a block key. gob has a fuzzer of its own.
  securecookie: {
    behindMac: ["malformed", "expired", "not-yet-valid"],
    open(key, mac) {
      const keys = [{ hashKey: buffer(key), blockKey: buffer(key) }];
      const options = {
        name: "s",
        serializer: "json",
        ttl: "2m",
        minAge: "10s",
        maxTokenLength: 2 ** 20,
      } as const;
      const encrypt = (iv: string, plain: string): string => iv + seal.ctr(key, iv, plain);
      return {
        tokens: formats.securecookie.createSecureCookie({ ...options, keys, now: () => NOW }),
        readUnverified: formats.securecookie.describeUnverified,
        holding: (contents) =>
          seal.securecookie(mac, "s", `${SECONDS - 60}`, encrypt(key.slice(16), contents)),
        forge(random) {
          const plain = oftenMutated(random, utf8(`${json(random)}\n`));
          const data = random.oneIn(10) ? plain : encrypt(random.bytes(16), plain);
          return seal.securecookie(mac, "s", integer(random, SECONDS - 60, 70), data);
        },
      };
    },
  },
  authlink: {
    behindMac: ["expired"],
    isSigned: true,
    open(key) {
      const tokens = formats.authlink.createAuthlink({ ...common(key + key), app: APP });
      const sign = seal.authlink(hmac(key + key, tokens.appId), tokens.appId);
      return {
        tokens,
        options: [{ email: "alice" }],
        readUnverified: formats.authlink.parseUnverified,
        holding: (contents) => sign("alice", contents),
        forge: (random) => sign("alice", oftenMutated(random, rfc3339(random))),
      };
    },
  },
  uua: {
    behindMac: ["malformed", "expired", "revoked", "wrong-version"],
    isSigned: true,
    async open(key) {
      const rsa = privateKey(rsaNumbers(new Random(key)));
      const keys = [{ aesKey: buffer(key), rsaKey: rsa.export({ format: "der", type: "pkcs1" }) }];
      const tokens = await formats.uua.createUua({ keys, now: () => NOW, minGeneration: 2 });
      return {
        tokens,
        readUnverified: tokens.decodeUnverified,
        holding: (contents) =>
          seal.uua(
            rsa,
            seal.uuaBody(key, key.slice(0, 12), `{"v":1,"g":2,"a":"","e":${SECONDS},"u":${contents}}`),
          ),
        forge(random) {
          const claims = jsonObject(random, [
            ['"v"', random.oneIn(3) ? integer(random) : "1"],
            ['"u"', jsonString(random)],
            ['"g"', integer(random, 2, 2)],
            ['"a"', jsonString(random)],
            ['"e"', integer(random, SECONDS + 50)],
          ]);
          const plain = random.oneIn(4) ? mutateBytes(random, utf8(claims)) : utf8(claims);
          const body = seal.uuaBody(key, random.bytes(12), plain);
          return seal.uua(rsa, random.oneIn(10) ? mutateBytes(random, body) : body);
        },
      };
    },
  },
};

export async function openLayout(layout: Layout, random: Random): Promise<Subject> {
  const key = random.bytes(32);
  return layout.open(key, (message) => hmac(key, message));
}
