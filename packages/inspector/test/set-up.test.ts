// The set-up that `explain` ends with. tooling/suites/interop runs its `goTypes` against Go, and tooling/suites/sql its stores.
import * as securecookie from "@tokenport/securecookie";
import { expect, test } from "vitest";
import { z } from "zod";
import { explain, FORMATS, formatNamed, makeSetup, openSubject, Secret, spellingsOf } from "../src/index.js";
import { open } from "./opened.js";
import { cookie, forge, GOB_RECORD, pastesOf, printsOf, recorded, SCS_RECORD } from "./pasted.js";
import { runPrinted } from "./printed.js";

const { createSecureCookie, goValue } = securecookie;
const KEY = "k".repeat(32);
const NOW = "2025-06-01T12:00:00Z";
const load = (name) => (name === "zod" ? { z } : formatNamed(name.split("/")[1]).load());
const sign = (payload, options) =>
  createSecureCookie({ keys: [KEY], name: "session", now: () => Date.parse(NOW), ...options }).sign(payload);
const explainWith = async (text, options, rest) =>
  (await open({ format: "securecookie", options: { keys: [KEY], ...options }, now: NOW, ...rest })).explain(
    text,
  );

test.each(FORMATS)("a valid token of $name gets one, and so does an expired one", async ({ sample }) => {
  const original = recorded(sample);
  const { cause, typeScript } = await (await open(original)).explain(original.token);
  expect([cause, typeScript]).toEqual([null, expect.stringContaining("const tokens = ")]);
  const later = await (await open({ ...original, now: "2099-01-01T00:00:00Z" })).explain(original.token);
  expect(later.typeScript).toBe(typeScript);
});

const BYTES = Buffer.from("fbff3e00".repeat(8), "hex");
test.each([
  ["hex in pairs", Secret.of(BYTES.toString("hex").replace(/../g, "$& "), "hex")],
  ["base64 that lost its padding", Secret.of(BYTES.toString("base64").replace("=", ""), "base64")],
  ["base64 over two lines", Secret.of(BYTES.toString("base64").replace(/.{20}/, "$&\n"), "base64")],
  ["a binary file", new Secret(BYTES, "text"), BYTES.toString("hex")],
  ["a file with its line break", Secret.of(`${KEY}\n`), KEY],
])("it reads a key that is %s", async (_, secret, variable = secret.text) => {
  const format = formatNamed("signedstrings");
  const token = (await format.load()).createSignedStrings({ keys: [secret.bytes()] }).sign("alice");
  const subject = await openSubject(
    makeSetup(format, { options: {}, sign: {}, verify: {}, extra: {} }, [secret]),
  );
  const { typeScript } = await explain(subject, [...spellingsOf(token)]);
  const { tokens } = await runPrinted(typeScript, { KEY: variable }, load);
  expect(tokens.verify(token).payload).toBe("alice");
});

test("it runs where verify needs options", async () => {
  const token = (await formatNamed("luci-tokens").load())
    .createLuciTokens({ keys: [KEY], ttl: "1h" })
    .sign({ a: "b" }, { state: "s" });
  const options = { keys: [KEY], ttl: "1h" };
  const opened = await open({
    format: "luci-tokens",
    options,
    now: new Date().toISOString(),
    verifyOptions: { state: "s" },
  });
  const { verify } = await runPrinted((await opened.explain(token)).typeScript, { KEY }, load);
  expect(verify(token).payload).toEqual({ a: "b" });
});

test.each(pastesOf(cookie.token))("the name in %s is used, and leaves room for a guess", async (_, text) => {
  const { explain } = await open({ ...cookie, options: { keys: [cookie.options.keys[0].hashKey.$hex] } });
  expect(await explain(text)).toMatchObject({
    cause: "key-is-hex",
    typeScript: expect.stringContaining('name: "session"'),
  });
});

test("of several names, the one that fits the key is used, but not to pass over a forged token", async () => {
  const [mine, theirs] = [sign({ user: "a" }, { name: "mine" }), sign({}, { keys: ["other"] })];
  expect(await explainWith(`Cookie: session=${theirs}; mine=${mine}`)).toMatchObject({
    cause: null,
    foundName: "mine",
  });
  const good = sign({ user: "a" });
  expect((await explainWith(`Cookie: session=${good}; session=${forge(good)}; mine=${mine}`)).cause).toBe(
    "unknown",
  );
});

test("with no name anywhere, it asks for one and blames no key", async () => {
  const explanation = await explainWith(sign({}, { name: "unusual" }));
  expect(explanation).toMatchObject({ cause: "missing-name", advice: expect.stringContaining("`name`") });
  expect(explanation.likely).toBeUndefined();
  expect((await explainWith("junk")).detail[0]).toBe("No name was given.");
});

test("an expired session gets its schema and goTypes, beside another mistake too", async () => {
  const token = sign({ id: goValue("uint", 7) });
  const { typeScript } = await explainWith(token, { name: "Session" }, { now: "2030-01-01T00:00:00Z" });
  expect(typeScript).toMatch(/id: z\.number\(\)\.positive\(\).*goTypes: \{\n +id: "uint"/s);
});

test("a session that cannot be read gets a schema that refuses all", async () => {
  const blockKey = "b".repeat(16);
  const options = { keys: [{ hashKey: KEY, blockKey }], now: Date.now };
  const token = sign({ user: "alice" }, options);
  const { cause, typeScript } = await explainWith(`session=${token}`, {}, { now: new Date().toISOString() });
  const { tokens } = await runPrinted(typeScript, { HASH_KEY: KEY, BLOCK_KEY: blockKey }, load);
  expect([cause, tokens.tryVerify(token).ok, tokens.traits.verifyWhole(token).ok]).toEqual([
    "missing-block-key",
    false,
    true,
  ]);
});

const ID = `session=${sign("A".repeat(52))}`;

test("a store's id gets the factory of stores, with a schema that refuses all", async () => {
  const { cause, typeScript } = await explainWith(ID);
  expect([cause, typeScript]).toEqual([
    null,
    expect.stringMatching(/pgstore or gormstore.*createGorillaSessions\(\{.*z\.never\(\)/s),
  ]);
  expect(typeScript).not.toContain("createSecureCookie");
});

test.each([
  ["createGorillaSessions", GOB_RECORD],
  ["createScsSessions", SCS_RECORD],
])("a record gets %s, with its schema and goTypes, however it was printed", async (factory, hex) => {
  for (const [tool, text] of printsOf(hex))
    expect(await explainWith(text, { name: "session" }), tool).toMatchObject({
      cause: "not-a-token",
      typeScript: expect.stringMatching(new RegExp(`= ${factory}\\(.*id: z\\.number.*id: "uint"`, "s")),
    });
});

test("an id with its record is valid, and gets the record's schema", async () => {
  const record = new Map(printsOf(GOB_RECORD)).get("redis-cli's quotes");
  expect(await explainWith(`Cookie: ${ID}\n${record}`)).toMatchObject({
    cause: null,
    typeScript: expect.stringMatching(/= createGorillaSessions\(.*id: z\.number.*id: "uint"/s),
  });
});

test("pgstore's record is decrypted, and gets its own layout", async () => {
  const keys = [{ hashKey: KEY, blockKey: "b".repeat(16) }];
  const record = Buffer.from(sign({ id: 7n }, { keys })).toString("hex");
  expect(await explainWith(`\\x${record}`, { keys, name: "session" })).toMatchObject({
    cause: "not-a-token",
    typeScript: expect.stringMatching(/layout: "pgstore".*id: z\.number.*id: "int64"/s),
  });
});

test("the names of fields and types stay text in goTypes", async () => {
  const odd = '": 1 }); throw 1; //\n\u2028\x1b[2J';
  const session = {
    user: "a",
    [odd]: goValue(odd, 7, { [odd]: "int" }),
    ["__proto__"]: 7n,
    [`${odd}2`]: [7n],
  };
  const { typeScript } = await explainWith(sign(session), { name: "session" });
  const { tokens } = await runPrinted(typeScript, { KEY }, load);
  expect(tokens.traits.verifyWhole(tokens.sign({ [odd]: 8, ["__proto__"]: 8 })).payload).toEqual({
    [odd]: goValue(odd, 8, { [odd]: "int" }),
    ["__proto__"]: 8n,
  });
  expect(typeScript).not.toMatch(/[\x1b\u2028]/);
});
