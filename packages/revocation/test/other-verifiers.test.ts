// What the middleware asks about the verifiers in its `accept`.
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings } from "@tokenport/signedstrings";
import { createSouth } from "@tokenport/south";
import { describe, expect, test } from "vitest";
import { memoryStore, withRevocation } from "../src/index.js";
import { clock, datedFormats, goToLastMoment, HOUR, keys, now, setUp, userOf } from "./setups.js";

const wrap = (bare, options) =>
  withRevocation(bare, { store: memoryStore({ now }), subject: userOf, ...options });
const south = (ttl, clockTolerance) => createSouth({ keys, ttl, clockTolerance, now });

describe.each(datedFormats)("an old token of $name", (format) => {
  test("dies with its subject, and stays dead for as long as it verifies", async () => {
    const old = await setUp(format, { subject: undefined, clockTolerance: "90s" });
    const main = wrap(createLuciTokens({ keys, ttl: "1m", now }), { keepFor: "1h1m30s" });
    const isRevoked = main.traits.revocationFor(old.tokens.traits);
    const ask = async (token) =>
      isRevoked(token, {
        ...(await old.bare.verify(token, old.optionsFor("alice"))),
        payload: { user: "alice" },
      });
    const token = await old.signBare();
    expect(await ask(token)).toBe(false);
    await main.revokeSubject("alice");
    expect(await ask(token)).toBe(true);
    clock.time += 1000;
    expect(await ask(await old.signBare())).toBe(false);
    await goToLastMoment(async () => (await old.checkBare(token)) === "ok");
    expect(await ask(token)).toBe(true);
  });
});

test.each([
  [/age is unknown; give it as withRevocation\(verifier, \{ store, lifetime \}\)/, createSignature({ keys })],
  [/age is unknown; give it as withRevocation/, createBrief({ keys })],
  [/age is unknown; only a format whose tokens expire/, createSignedStrings({ keys })],
  [/age is unknown; only a format whose tokens expire/, createFst({ keys })],
  [/would outlast their revocation; give withRevocation keepFor: "24h0m0s"/, createFst({ keys, ttl: "24h" })],
  [/keepFor: "1h0m5s"/, south("1h", "5s")],
])("a verifier that cannot be covered is refused: %s", (message, other) => {
  const cover = () => wrap(south("1h")).traits.revocationFor(other.traits);
  expect(cover).toThrow(TypeError);
  expect(cover).toThrow(message);
});

test("with no subject, a verifier is refused only if it might revive a revoked token", async () => {
  const { revocationFor } = wrap(south("1h"), { subject: undefined }).traits;
  const strings = createSignedStrings({ keys });
  expect(await revocationFor(strings.traits)(strings.sign("a"), { payload: "a", keyIndex: 0 })).toBe(false);
  expect(() => revocationFor(south("24h").traits)).toThrow(/keepFor/);
});

test("a revoked token is not let back in by a verifier with a longer ttl", async () => {
  const [main, old] = [wrap(south("1h"), { keepFor: "24h" }), south("24h")];
  const token = await main.sign("alice");
  await main.revoke(token);
  await goToLastMoment(() => old.tryVerify(token).ok);
  expect(await main.traits.revocationFor(old.traits)(token, old.verify(token))).toBe(true);
});

test("revoke ends a token that has expired here, but that a verifier with a longer ttl still takes", async () => {
  const store = memoryStore({ now });
  const [main, old] = [wrap(south("1h"), { store, keepFor: "24h" }), south("24h")];
  const token = await main.sign("alice");
  clock.time += 2 * HOUR;
  await main.revoke(token);
  await goToLastMoment(() => old.tryVerify(token).ok);
  expect(await main.traits.revocationFor(old.traits)(token, old.verify(token))).toBe(true);
  clock.time += 2 * HOUR;
  await main.revoke(token);
  expect(store.size).toBe(0);
});

test("an old token with a longer life of its own does not outlast a logout", async () => {
  const [main, old] = [wrap(south("1h")), createLuciTokens({ keys, ttl: "1h", now })];
  const token = old.sign({}, { ttl: "24h" });
  await main.revokeSubject("alice");
  clock.time += 23 * HOUR;
  expect(await main.traits.revocationFor(old.traits)(token, { ...old.verify(token), payload: "alice" })).toBe(
    true,
  );
});

test("a converted payload reaches subject as bytes, where the format carries bytes", async () => {
  const subject = ({ payload }) => new TextDecoder().decode(payload);
  const [main, old] = [wrap(createFst({ keys, ttl: "1h", now }), { subject }), south("1h")];
  const token = old.sign("alice");
  await main.revokeSubject("alice");
  expect(await main.traits.revocationFor(old.traits)(token, old.verify(token))).toBe(true);
});
