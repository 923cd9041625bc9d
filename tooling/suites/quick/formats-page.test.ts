// Holds the worked examples of docs/formats.md to their own arithmetic, and to the packages.
import { createGorillaSessions, createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { expect, test } from "vitest";
import { codeBlocks, readPage } from "../../support/docs.js";
import { formats } from "../../support/formats.js";
import { KEY, NOW, STEPS } from "./worked-examples.js";

const PAGE = "docs/formats.md";

function readValue(text) {
  if (text.startsWith("hex ")) return Buffer.from(text.slice(4), "hex");
  return text.startsWith("'")
    ? text.slice(1, -1).replaceAll("\\n", "\n").replaceAll("\\x01", "\x01")
    : Number(text);
}

const examples = Object.fromEntries(
  [...readPage(PAGE).matchAll(/^```example (\S+)\n(.*?)^```$/gms)].map(([, name, lines]) => [
    name,
    Object.fromEntries(
      [...lines.matchAll(/^(.*?) += (.*)$/gm)].map(([, step, value]) => [step, readValue(value)]),
    ),
  ]),
);
const options = { keys: [KEY], now: () => NOW };
const alice = { user: "alice" };

test("every format has an example, and every example has its steps", () => {
  expect(Object.keys(examples)).toEqual(expect.arrayContaining(Object.keys(formats)));
  expect(Object.keys(examples)).toEqual(Object.keys(STEPS));
});

test.each(Object.keys(STEPS))("each line of %s's example follows from those before it", (name) => {
  expect(Object.entries(examples[name])).toEqual(Object.entries(STEPS[name](examples[name], examples)));
});

test.each(
  Object.entries({
    signedstrings: ({ createSignedStrings }, { prefix, text }) =>
      createSignedStrings({ ...options, prefixes: [prefix] }).sign(text),
    signature: ({ createSignature }, { ttl }) => createSignature(options).sign({ id: 7 }, { ttl }),
    brief: ({ createBrief }, { timeZone, data, ttl }) =>
      createBrief({ ...options, timeZone }).sign(data, { ttl }),
    fst: ({ createFst }, { ttl, postfix, value }) => createFst({ ...options, ttl, postfix }).sign(value),
    "luci-tokens": ({ createLuciTokens }, { version, state }) =>
      createLuciTokens({ ...options, ttl: "1h", version }).sign({ action: "delete" }, { state }),
    south: ({ createSouth }, { id }) => createSouth(options).sign(id),
    authlink: ({ createAuthlink, secretFromParts }, { appId, email }) =>
      createAuthlink({ ...options, keys: [secretFromParts("one", "two")], appId }).sign(email),
    securecookie: ({ createSecureCookie }, { name }) => createSecureCookie({ ...options, name }).sign(alice),
  }),
)("%s signs its example's token", (name, sign) => {
  expect(sign(formats[name], examples[name])).toBe(examples[name].token);
});

test("south sets its example's cookie", () => {
  expect(formats.south.createSouth(options).cookie("alice")).toBe(examples.south.cookie);
});

test("uua verifies its example's token, with the pass and salt", async () => {
  const { pass, salt, rsaKey, token } = examples.uua;
  const uua = await formats.uua.createUua({ ...options, keys: [{ pass, salt, rsaKey }] });
  expect((await uua.verify(token)).payload).toEqual({ ...alice, app: "calendar", generation: 1 });
});

test("securecookie decrypts its second example", () => {
  const { blockKey, token } = examples["securecookie-encrypted"];
  const keys = [{ hashKey: KEY, blockKey }];
  const cookies = formats.securecookie.createSecureCookie({ ...options, keys, name: "session" });
  expect(cookies.verify(token).payload).toEqual(alice);
});

test("the annotated gob is the example's", () => {
  const hex = codeBlocks(PAGE, "gob")[0].replace(/ {2}.*|\s/g, "");
  expect(hex).toBe(examples.securecookie.gob.toString("hex"));
});

test.each([
  ["redistore", "key", (store) => createGorillaSessions({ ...options, name: "session", store })],
  ["scs", "key", (store) => createScsSessions({ now: options.now, store })],
  ["scs", "hashed key", (store) => createScsSessions({ now: options.now, store, hashTokenInStore: true })],
])("%s's cookie opens the record under its %s", async (name, key, create) => {
  const store = memorySessionStore();
  await store.create(examples[name][key], examples[name].record, 3_600_000);
  expect((await create(store).verify(examples[name].cookie)).payload).toEqual(alice);
});

test("scs's record holds the example's deadline", () => {
  const { value } = formats.securecookie.decodeGob(examples.scs.record);
  expect(value.Deadline.getTime()).toBe(Date.parse(examples.scs.Deadline));
});
