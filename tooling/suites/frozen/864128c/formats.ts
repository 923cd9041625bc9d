// Each format, the shared interface and a change of key.
import assert from "node:assert/strict";
import { createAuthlink, parseAppId, secretFromParts } from "@tokenport/authlink";
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings, formatKeys, parseKeys } from "@tokenport/signedstrings";
import {
  createSouth,
  fromBase64,
  fromBase64url,
  fromHex,
  generateKey,
  isTokenError,
  parseUnverified,
  type Result,
  type South,
  type SouthOptions,
  TokenError,
  type TokenErrorCode,
  toBase64,
  toBase64url,
  toHex,
  type Verified,
} from "@tokenport/south";
import { createUua, generateKey as generateUuaKey } from "@tokenport/uua";
import { z } from "zod";

const HOUR = 3_600_000;
const START = Date.parse("2025-06-01T12:00:00Z");
let time = START;
const now = () => time;
const keys = [generateKey()];
const outcome = (result: Result<unknown>): TokenErrorCode | "ok" => (result.ok ? "ok" : result.code);

const strings = createSignedStrings({ keys: parseKeys(formatKeys(keys)), prefixes: ["TOKEN-"] });
assert.match(strings.sign("foo"), /^TOKEN-foo-[0-9a-f]{64}$/);
assert.equal(strings.verify(strings.sign("foo")).payload.toUpperCase(), "FOO");
assert.equal(outcome(strings.tryVerify(strings.sign("foo").replace("foo", "bar"))), "bad-signature");

const signer = createSignature<{ id: number }>({ keys, now });
const signed = signer.sign({ id: 7 }, { ttl: "1h" });
assert.equal(signer.verify(signed).payload.id + 1, 8);
const named = createSignature({ keys, now, schema: z.object({ name: z.string() }) });
assert.equal(named.verify(named.sign({ name: "alice" })).payload.name.length, 5);
assert.equal(outcome(named.tryVerify(signed)), "malformed");

const mint = createBrief({ keys, now, timeZone: "UTC" });
const minted = mint.sign("alice", { ttl: "1h" });
assert.match(minted, /^YWxpY2U\.20250601130000\./);
assert.equal(mint.verify(minted, { as: "text" }).payload.toUpperCase(), "ALICE");
assert.equal(mint.verify(mint.generate(16, { expiresAt: START + HOUR })).payload.byteLength, 16);
const values = mint.signValues({ user: "alice" }, { ttl: "1h" });
assert.equal(mint.verify(values, { as: "values" }).payload.get("user"), "alice");

const converter = createFst({ keys, now, ttl: "5m", hash: "sha512", postfix: "v1" });
const converted = converter.sign("alice");
assert.equal(converter.verify(converted, { as: "text" }).payload, "alice");
assert.equal(toHex(converter.verify(converter.signRaw(fromHex("00ff"))).payload), "00ff");

const kind = createLuciTokens({ keys, now, ttl: "30m", version: 1 });
const bound = kind.sign({ action: "delete" }, { state: "user:alice" });
assert.equal(kind.verify(bound, { state: "user:alice" }).payload.action, "delete");
assert.equal(outcome(kind.tryVerify(bound, { state: "user:bob" })), "bad-signature");

const app = { name: "My App", redirectUri: "https://example.com/cb", sessionDuration: "30m" };
const links = createAuthlink({ keys: [secretFromParts(generateKey(), app.name)], now, app });
const link = links.sign("alice@example.com");
assert.equal(links.verify(link, { email: "alice@example.com" }).payload, "alice@example.com");
assert.equal(outcome(links.tryVerify(link, { email: "bob@example.com" })), "bad-signature");
assert.equal(links.verifyMessage("hello", links.signMessage("hello")), true);
assert.equal(parseAppId(links.appId).name, "My App");

const uua = await createUua({ keys: [await generateUuaKey()], now });
const sealed = await uua.sign({ user: "alice", app: "calendar" }, { ttl: "1h" });
assert.deepEqual((await uua.verify(sealed)).payload, { user: "alice", app: "calendar", generation: 1 });
assert.equal((await uua.decodeUnverified(sealed)).payload.user, "alice");

let ring = [generateKey()];
const options: SouthOptions = { keys: () => ring, now, ttl: "1h", clockTolerance: "1s", cookieName: "sid" };
const sessions: South = createSouth(options);
const session = sessions.sign("alice");
const verified: Verified<string> = sessions.verify(session);
assert.deepEqual(verified, { payload: "alice", keyIndex: 0, issuedAt: START, expiresAt: START + HOUR });
assert.equal(parseUnverified(session).payload, "alice");
assert.match(sessions.cookie("alice"), /^sid=alice:1748779200:/);
assert.equal(sessions.verifyCookie(`a=b; sid=${session}`).payload, "alice");
assert.equal(outcome(sessions.tryVerifyCookie("a=b")), "malformed");
ring = [generateKey(), ...ring];
assert.equal(sessions.verify(session).keyIndex, 1);
assert.equal(outcome(createSouth({ keys, maxTokenLength: 10 }).tryVerify(session)), "too-large");
assert.throws(() => createSouth({ keys, ttl: "1d" }), TypeError);

time += 2 * HOUR;
const late = [
  signer.tryVerify(signed),
  mint.tryVerify(minted),
  converter.tryVerify(converted),
  kind.tryVerify(bound, { state: "user:alice" }),
  links.tryVerify(link, { email: "alice@example.com" }),
  await uua.tryVerify(sealed),
];
assert.deepEqual(late.map(outcome), Array(6).fill("expired"));
assert.throws(
  () => sessions.verify(session),
  (error) => error instanceof TokenError && isTokenError(error) && error.code === "expired",
);

assert.equal(toBase64(fromBase64url("-_8")), "+/8=");
assert.equal(toBase64url(fromBase64("+/8=")), "-_8");
