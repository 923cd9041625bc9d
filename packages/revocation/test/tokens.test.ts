// Revoking and using up single tokens.
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings } from "@tokenport/signedstrings";
import { describe, expect, test } from "vitest";
import { memoryStore, TokenError, withRevocation } from "../src/index.js";
import {
  clock,
  datedFormats,
  formats,
  goToLastMoment,
  HOUR,
  keys,
  now,
  outcome,
  setUp,
  tally,
  watched,
} from "./setups.js";

describe.each(formats)("$name", (format) => {
  test("gives the format's own results, and passes its traits on", async () => {
    const { bare, tokens, sign, optionsFor } = await setUp(format);
    const token = await sign();
    const options = optionsFor("alice");
    expect(await tokens.tryVerify(token, options)).toEqual(await bare.tryVerify(token, options));
    expect(await tokens.verify(token, options)).toEqual(await bare.verify(token, options));
    expect(await tokens.consume(token, options)).toEqual(await bare.verify(token, options));
    const { lifetime: _lifetime, needsTtl: _needsTtl, stages: _stages, ...traits } = bare.traits;
    expect(tokens.traits).toMatchObject(traits);
    expect(tokens.traits.lifetime).toBe(format.expires ? HOUR : undefined);
    expect(tokens.traits.needsTtl).toBeFalsy();
  });

  test("of many uses at once, one succeeds, and verifying uses nothing up", async () => {
    const { sign, check, consume } = await setUp(format);
    const token = await sign();
    expect([await check(token), await check(token)]).toEqual(["ok", "ok"]);
    const outcomes = await Promise.all(Array.from({ length: 20 }, () => consume(token)));
    expect(tally(outcomes)).toEqual({ ok: 1, revoked: 19 });
    expect(await check(token)).toBe("revoked");
  });

  test("revoke ends one token, and may be repeated", async () => {
    const { tokens, sign, check, consume, revoke, optionsFor } = await setUp(format);
    const [token, other] = [await sign(), await sign("bob")];
    await revoke(token);
    await revoke(token);
    expect([await check(token), await consume(token)]).toEqual(["revoked", "revoked"]);
    for (const method of ["verify", "consume"]) {
      const error = await tokens[method](token, optionsFor("alice")).catch((error) => error);
      expect(error).toBeInstanceOf(TokenError);
      expect(error.code).toBe("revoked");
    }
    expect(await check(other, "bob")).toBe("ok");
  });

  test("a forged token never reaches the store", async () => {
    const { store, signBare, check, checkBare, consume, revoke } = await setUp(format);
    const otherKey = await format.make({ keys: [format.keys[1]], now });
    for (const forged of [await otherKey.sign(), `${await signBare()}A`, "", undefined, {}]) {
      const code = await checkBare(forged);
      expect(code).not.toBe("ok");
      expect([await check(forged), await consume(forged)]).toEqual([code, code]);
      await expect(revoke(forged)).rejects.toMatchObject({ name: "TokenError", code });
    }
    expect(store.calls).toEqual([]);
  });

  test("a use that the client sends twice still succeeds, once", async () => {
    const { store, sign, consume } = await setUp(format);
    const token = await sign();
    store.before = (method, ...args) => store.inner[method](...args);
    expect([await consume(token), await consume(token)]).toEqual(["ok", "revoked"]);
  });

  test("a verification asks the store once, and the store sees only hashes and numbers", async () => {
    const { tokens, store, sign, check, consume } = await setUp(format);
    const token = await sign();
    store.calls.length = 0;
    await check(token);
    expect(store.calls).toHaveLength(1);
    await consume(token);
    if (format.expires) await tokens.revokeSubject("alice").then(() => sign());
    for (const [, ...args] of store.calls) {
      for (const arg of args.flat()) if (typeof arg !== "number") expect(arg).toMatch(/^[tsd]:[\w-]{43}$/);
    }
  });
});

describe.each(datedFormats)("$name", (format) => {
  test("an expired token never reaches the store", async () => {
    const { store, signBare, check, consume, revoke } = await setUp(format);
    const token = await signBare();
    clock.time += 2 * HOUR;
    expect([await check(token), await consume(token)]).toEqual(["expired", "expired"]);
    await revoke(token);
    expect(store.calls).toEqual([]);
  });

  test.each([
    ["revoke", "0s"],
    ["consume", "90s"],
  ])("after %s with a tolerance of %s, the entry lasts as long as the token", async (end, clockTolerance) => {
    const setup = await setUp(format, { clockTolerance });
    const token = await setup.sign();
    await setup[end](token);
    await goToLastMoment(async () => (await setup.checkBare(token)) === "ok");
    expect(await setup.check(token)).toBe("revoked");
    clock.time += 2001;
    expect(setup.store.inner.size).toBe(0);
  });

  test("signing again after each use gives a new, live token, in few requests", async () => {
    const { store, sign, check, consume } = await setUp(format, { subject: undefined });
    const used = [];
    for (let i = 0; i < 40; i++) {
      store.calls.length = 0;
      used.push(await sign());
      expect(store.calls.length).toBeLessThan(15);
      expect(await consume(used[i])).toBe("ok");
    }
    expect(tally(await Promise.all(used.map((token) => check(token))))).toEqual({ revoked: 40 });
  });

  test.each([
    ["check", "get"],
    ["consume", "get"],
    ["consume", "add"],
  ])("in %s, an entry that ends during a slow %s lets nobody in", async (call, slow) => {
    const setup = await setUp(format);
    const token = await setup.sign();
    const useElsewhere = await setUp(format, { store: setup.store.inner });
    setup.store.before = async (method) => {
      if (method !== slow) return;
      expect(await useElsewhere.consume(token)).toBe("ok");
      clock.time += 2 * HOUR;
    };
    expect(await setup[call](token)).toBe("expired");
  });
});

test("fst's bytes and its base64 are one token", async () => {
  const fst = createFst({ keys, ttl: "1h", now });
  const tokens = withRevocation(fst, { store: memoryStore() });
  for (const value of ["a", "ab", "abc"]) {
    await tokens.consume(fst.signRaw(value));
    expect(outcome(await tokens.tryVerify(fst.sign(value)))).toBe("revoked");
    await tokens.revoke(fst.sign(`${value}!`));
    expect(outcome(await tokens.tryConsume(Buffer.from(fst.signRaw(`${value}!`))))).toBe("revoked");
  }
});

test("a token that never expires is revoked for ever, and is not signed again", async () => {
  for (const bare of [createSignedStrings, createSignature, createFst].map((create) =>
    create({ keys, now }),
  )) {
    const tokens = withRevocation(bare, { store: memoryStore({ now }) });
    const token = await tokens.sign("é使😀");
    expect(token).toBe(bare.sign("é使😀"));
    await tokens.consume(token);
    clock.time += 1e6 * HOUR;
    expect(outcome(await tokens.tryVerify(token))).toBe("revoked");
    await expect(tokens.sign("é使😀")).rejects.toThrow(/put a random id in the payload/);
  }
});

test("an expiry that is centuries away asks the store for no more than for ever", async () => {
  const store = watched();
  const tokens = withRevocation(createBrief({ keys, timeZone: "UTC" }), { store });
  await tokens.revoke(await tokens.sign("alice", { expiresAt: Date.UTC(9999, 0) }));
  expect(store.calls.at(-1)[3]).toBe(Number.POSITIVE_INFINITY);
});

test("without a subject, any ttl may be signed, and signed again", async () => {
  const tokens = withRevocation(createSignature({ keys, now }), {
    store: memoryStore({ now }),
    lifetime: "1h",
  });
  for (const ttl of ["1500ms", "48h"]) {
    clock.time = 600;
    await tokens.consume(await tokens.sign(ttl, { ttl }));
    expect((await tokens.verify(await tokens.sign(ttl, { ttl }))).payload).toBe(ttl);
  }
  expect((await tokens.verify(await tokens.sign(1, { ttl: undefined }))).expiresAt).toBe(HOUR);
});

test("revoke with the wrong state fails, and does not seem to have worked", async () => {
  const tokens = withRevocation(createLuciTokens({ keys, ttl: "1h" }), { store: memoryStore() });
  const token = await tokens.sign({}, { state: "a" });
  await expect(tokens.revoke(token)).rejects.toMatchObject({ code: "bad-signature" });
  await tokens.revoke(token, { state: "a" });
  expect(outcome(await tokens.tryVerify(token, { state: "a" }))).toBe("revoked");
});
