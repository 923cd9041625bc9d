// Runs the set-up that `explain` prints for a session that Go made, logs in from nothing with plain values, and has Go compare.
import * as library from "@tokenport/securecookie";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { open } from "../../../packages/inspector/test/opened.js";
import { runPrinted } from "../../../packages/inspector/test/printed.js";
import { forAll, go } from "./harness.js";

const { createSecureCookie, generateKey, isGoValue, toHex, toPlain, withChanges } = library;
const hashKey = generateKey();
const setup = { keys: [{ hashKey }], name: "session", maxTokenLength: 1_000_000 };
const ours = createSecureCookie(setup);
const MODULES = { zod: { z }, "@tokenport/securecookie": library };

/** As a new user would: the key is hex, though nobody said so, and only the header shows the name. */
async function printedFor(cookie) {
  const options = { keys: [toHex(hashKey)], maxTokenLength: setup.maxTokenLength, ttl: "0s" };
  const { explain } = await open({ format: "securecookie", options, now: new Date().toISOString() });
  const { cause, typeScript: code } = await explain(`Cookie: session=${cookie}`);
  expect(cause).toBe("key-is-hex");
  const { tokens } = await runPrinted(code, { KEY: toHex(hashKey) }, (name) => MODULES[name]);
  const warned = [...code.matchAll(/\/\/ (?:The key of|Plain data would lose a Go type within) (".*")/g)];
  return { code, tokens, warned: warned.map(([, name]) => JSON.parse(name)) };
}

/** A plain `Date` has neither nanoseconds nor a zone, so Go's own times are rounded for the comparison. */
function withPlainTimes(value) {
  if (value instanceof Date) return new Date(value.getTime());
  if (Array.isArray(value)) return value.map(withPlainTimes);
  if (value instanceof Map) return new Map([...value].map(withPlainTimes));
  if (isGoValue(value)) return { ...value, value: withPlainTimes(value.value) };
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  return Object.fromEntries(Object.entries(value).map(withPlainTimes));
}

/** Go must find every field equal that the set-up does not warn of. */
async function logInFromNothing(like) {
  const made = await go.get("securecookie.encode", { ...setup, ...like });
  const printed = await printedFor(made);
  const { payload } = ours.verify(made);
  const kept = withChanges(payload, Object.fromEntries(printed.warned.map((name) => [name, undefined])));
  const token = printed.tokens.sign(structuredClone(toPlain(kept)));
  await go.get("securecookie.compare", {
    ...setup,
    ...like,
    token,
    original: ours.sign(withPlainTimes(kept)),
  });
  return { ...printed, token, fields: Object.keys(toPlain(kept)) };
}

test("random sessions", async () => {
  const counts = { compared: 0, declared: 0, warned: 0 };
  await forAll(
    fc.noBias(fc.nat()),
    async (seed) => {
      const { code, fields, warned } = await logInFromNothing({ seed });
      counts.compared += fields.length;
      counts.declared += code.match(/^ {6}declarations:/gm)?.length ?? 0;
      counts.warned += warned.filter((name) => code.includes(`within ${JSON.stringify(name)}`)).length;
    },
    1000,
  );
  expect(counts.compared).toBeGreaterThan(500);
  expect(counts.declared).toBeGreaterThan(200);
  // Go's builder fills many an interface with a type of its own, which no declaration can tell.
  expect(counts.warned).toBeLessThan(counts.compared / 3);
});

test.each([
  "a Gin-style session",
  "five fields",
  "a struct",
  "a zero struct",
  "an int64",
  "a whole float",
  "the largest uint64",
  "bytes",
  "a named string",
  "nil and empty maps",
  "recursive types",
  "times",
  "self-marshalling types",
])("%s needs no warning", async (sample) => {
  const { code, warned } = await logInFromNothing({ sample });
  expect(warned, code).toEqual([]);
});

test("the login passes the printed schema, and a visitor does not", async () => {
  const { tokens, token } = await logInFromNothing({ sample: "a Gin-style session" });
  expect(tokens.verify(token).payload.userID).toBe(7);
  expect(tokens.tryVerify(ours.sign({ count: 3 })).ok).toBe(false);
});

test.each([
  ["an OpenID profile", ["profile", "gzipped"]],
  ["lists and maps", ["j"]],
  ["an Echo-style session", ["int(42)"]],
])("%s is warned of where plain values would change a type", async (sample, names) => {
  expect((await logInFromNothing({ sample })).warned.sort()).toEqual(names.sort());
});
