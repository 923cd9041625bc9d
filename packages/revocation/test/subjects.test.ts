// Logging out everywhere.
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSouth } from "@tokenport/south";
import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { memoryStore, StoreError, withRevocation } from "../src/index.js";
import {
  clock,
  datedFormats,
  goToLastMoment,
  HOUR,
  keys,
  NOW,
  now,
  outcome,
  setUp,
  userOf,
  watched,
} from "./setups.js";

const wrap = (bare, options) =>
  withRevocation(bare, { store: memoryStore({ now }), subject: userOf, ...options });
const check = async (tokens, token, options) => outcome(await tokens.tryVerify(token, options));

beforeEach(() => {
  clock.time = NOW + 400;
});

describe.each(datedFormats)("$name", (format) => {
  test("ends every earlier token of the subject, and nobody else's", async () => {
    const { tokens, sign, signBare, check, consume } = await setUp(format);
    const earlier = [await sign(), await signBare()];
    clock.time += 60_000;
    earlier.push(await sign(), await signBare());
    const bobs = await sign("bob");
    await tokens.revokeSubject("alice");
    for (const token of earlier)
      expect([await check(token), await consume(token)]).toEqual(["revoked", "revoked"]);
    expect(await check(bobs, "bob")).toBe("ok");
    clock.time += 1000;
    expect(await check(await signBare())).toBe("ok");
  });

  test("a login straight after a logout works, and the next logout ends it, however often", async () => {
    const { tokens, sign, check } = await setUp(format);
    const ended = [];
    for (let i = 0; i < 50; i++) {
      const token = await sign();
      expect(await check(token)).toBe("ok");
      await tokens.revokeSubject("alice");
      expect(await check(token)).toBe("revoked");
      ended.push(token);
    }
    await sign();
    for (const token of ended) expect(await check(token)).toBe("revoked");
  });

  test("logouts alone do not push a login further ahead", async () => {
    const { tokens, sign, optionsFor } = await setUp(format);
    for (let i = 0; i < 10; i++) await tokens.revokeSubject("alice");
    const { expiresAt } = await tokens.verify(await sign(), optionsFor("alice"));
    expect(expiresAt).toBeLessThanOrEqual(clock.time + HOUR + 1000);
  });

  test.each(["0s", "90s"])(
    "with a tolerance of %s, entries outlast a post-dated token",
    async (clockTolerance) => {
      const { tokens, store, sign, check, checkBare, revoke } = await setUp(format, { clockTolerance });
      for (let i = 0; i < 5; i++) await revoke(await sign());
      await tokens.revokeSubject("alice");
      const token = await sign();
      expect(await check(token)).toBe("ok");
      await tokens.revokeSubject("alice");
      await goToLastMoment(async () => (await checkBare(token)) === "ok");
      expect(await check(token)).toBe("revoked");
      clock.time += 3001;
      expect(store.inner.size).toBe(0);
    },
  );

  test("ends a token that was post-dated because its twin was revoked", async () => {
    const { tokens, sign, check, revoke } = await setUp(format);
    await revoke(await sign());
    const token = await sign();
    await tokens.revokeSubject("alice");
    expect(await check(token)).toBe("revoked");
  });

  test("with several subjects, each ends the token, in one request", async () => {
    const subject = (token) => {
      const [user, device] = Buffer.from(userOf(token)).toString().split("/");
      return [`user ${user}`, `device ${device}`];
    };
    const { tokens, store, sign, check } = await setUp(format, { subject });
    await tokens.revokeSubject("user alice");
    const [phone, laptop] = [await sign("alice/1"), await sign("alice/2")];
    await tokens.revokeSubject("device 1");
    store.calls.length = 0;
    expect([await check(phone, "alice/1"), await check(laptop, "alice/2")]).toEqual(["revoked", "ok"]);
    expect(store.calls).toHaveLength(2);
    await tokens.revokeSubject("user alice");
    expect(await check(laptop, "alice/2")).toBe("revoked");
  });

  test.each([
    ["later", 1100, false],
    ["post-dated", 0, true],
  ])(
    "ends a %s renewal that was made while the logout was on its way",
    async (_kind, delay, isTwinRevoked) => {
      const { tokens, store, sign, signBare, check, revoke } = await setUp(format);
      const old = await sign();
      clock.time += 60_000;
      if (isTwinRevoked) await revoke(await signBare());
      let renewed = "";
      store.before = async (method) => {
        if (method !== "raise") return;
        store.before = () => {};
        clock.time += delay;
        renewed = await sign();
        expect([await check(old), await check(renewed)]).toEqual(["ok", "ok"]);
      };
      await tokens.revokeSubject("alice");
      expect([await check(old), await check(renewed)]).toEqual(["revoked", "revoked"]);
      expect(await check(await sign())).toBe("ok");
    },
  );

  test.each([
    ["0s", "ok"],
    ["90s", "revoked"],
  ])("under a tolerance of %s, a token from a clock 20 s ahead is %s", async (clockTolerance, expected) => {
    const { tokens, sign, check } = await setUp(format, { clockTolerance });
    clock.time += 20_000;
    const token = await sign();
    clock.time -= 20_000;
    await tokens.revokeSubject("alice");
    expect(await check(token)).toBe(expected);
  });
});

describe("a life other than lifetime", () => {
  test("is not signed where only the expiry tells the age", async () => {
    const tokens = wrap(createBrief({ keys, now }), { lifetime: "1h" });
    for (const options of [{ ttl: "2h" }, { ttl: "59m" }, { ttl: "0s" }, { expiresAt: NOW + HOUR }])
      await expect(tokens.sign("alice", options)).rejects.toThrow(/ttl must equal lifetime/);
    expect(await check(tokens, await tokens.sign("alice", { ttl: "60m" }))).toBe("ok");
  });

  test("from another signer is refused if longer or endless, and ended if shorter", async () => {
    const bare = createSignature({ keys, now });
    const tokens = wrap(bare, { lifetime: "1h" });
    expect(await tokens.tryVerify(bare.sign("alice", { ttl: "62m" }))).toMatchObject({
      code: "not-yet-valid",
      message: expect.stringContaining("lifetime"),
    });
    expect(await check(tokens, bare.sign("alice"))).toBe("revoked");
    const shorter = bare.sign("alice", { ttl: "5m" });
    expect(await check(tokens, shorter)).toBe("ok");
    await tokens.revokeSubject("alice");
    expect(await check(tokens, shorter)).toBe("revoked");
  });

  test("in luci, may be shorter, and ends with lifetime if longer", async () => {
    const bare = createLuciTokens({ keys, ttl: "1h", now });
    const [tokens, patient] = [wrap(bare), wrap(bare, { lifetime: "24h" })];
    await expect(tokens.sign({ user: "alice" }, { ttl: "24h" })).rejects.toThrow(/raise lifetime/);
    const long = await patient.sign({ user: "alice" }, { ttl: "24h" });
    await tokens.revokeSubject("alice");
    expect(await check(tokens, await tokens.sign({ user: "alice" }, { ttl: "1m" }))).toBe("ok");
    clock.time += 23 * HOUR;
    expect([await check(tokens, long), await check(patient, long)]).toEqual(["expired", "ok"]);
    await patient.revokeSubject("alice");
    expect(await check(patient, long)).toBe("revoked");
  });

  test.each([0, 299, 300, 999])("that is no whole number of seconds still works, at %i ms", async (ms) => {
    clock.time = NOW + ms;
    const tokens = wrap(createSignature({ keys, now }), { lifetime: "10700ms" });
    for (let i = 0; i < 3; i++) {
      const token = await tokens.sign("alice");
      expect(await check(tokens, token)).toBe("ok");
      await tokens.revokeSubject("alice");
      expect(await check(tokens, token)).toBe("revoked");
    }
  });
});

describe("the subject", () => {
  test("gets the same bytes whatever the view", async () => {
    const seen = [];
    function subject({ payload }) {
      seen.push(payload);
      return payload;
    }
    const tokens = wrap(createBrief({ keys, now }), { lifetime: "1h", subject });
    const token = await tokens.sign("u=é~*");
    await tokens.revokeSubject("u=é~*");
    for (const as of [undefined, "bytes", "text", "values"])
      expect(await check(tokens, token, { as })).toBe("revoked");
    expect(seen).toEqual(new Array(5).fill(new TextEncoder().encode("u=é~*")));
  });

  test("is read, when signing, from the payload as it verifies", async () => {
    const schema = z.object({ user: z.string().toLowerCase() });
    const tokens = wrap(createSignature({ keys, now, schema }), { lifetime: "1h" });
    await tokens.revokeSubject("alice");
    expect(await check(tokens, await tokens.sign({ user: "ALICE" }))).toBe("ok");
  });

  test("is not needed to sign what the schema refuses, such as an anonymous session", async () => {
    const schema = z.object({ user: z.string() });
    const tokens = wrap(createSignature({ keys, now, schema }), { lifetime: "1h" });
    const token = await tokens.sign({ flash: "bye" });
    expect(createSignature({ keys, now }).verify(token).payload).toEqual({ flash: "bye" });
    expect(await check(tokens, token)).toBe("malformed");
    const unchecked = wrap(createSignature({ keys, now }), { lifetime: "1h" });
    await expect(unchecked.sign({ flash: "bye" })).rejects.toThrow("what subject returns");
  });

  test("is found in a token that is bound to a state", async () => {
    const tokens = wrap(createLuciTokens({ keys, ttl: "1h", now }));
    await tokens.revokeSubject("alice");
    expect(await check(tokens, await tokens.sign({ user: "alice" }, { state: "s" }), { state: "s" })).toBe(
      "ok",
    );
  });

  test.each([
    [7, "7"],
    [9007199254740993n, "9007199254740993"],
    ["7", 7n],
    ["", new Uint8Array()],
  ])("%s is also %s", async (user, name) => {
    const tokens = wrap(createSignature({ keys, now }), { lifetime: "1h" });
    const token = await tokens.sign({ user });
    await tokens.revokeSubject(name);
    expect(await check(tokens, token)).toBe("revoked");
  });

  test.each([
    [undefined],
    [null],
    [{}],
    [1.5],
    [["alice", undefined]],
    [new Array(1)],
    [Promise.resolve("alice")],
  ])("may not be %j", async (name) => {
    const bare = createSouth({ keys, now });
    const tokens = wrap(bare, { subject: () => name });
    await expect(tokens.tryVerify(bare.sign("alice"))).rejects.toThrow(/^what subject returns must be/);
    await expect(tokens.sign("alice")).rejects.toThrow(TypeError);
    await expect(tokens.revokeSubject(name)).rejects.toThrow(/^the subject must be/);
  });

  test("may be an empty list, for a token that is nobody's", async () => {
    const tokens = wrap(createSouth({ keys, now }), { subject: () => [] });
    const token = await tokens.sign("guest");
    await tokens.revokeSubject("guest");
    expect(await check(tokens, token)).toBe("ok");
  });
});

describe("two instances on one store", () => {
  test("share a logout for as long as the tokens of either live", async () => {
    const store = memoryStore({ now });
    const resets = wrap(createLuciTokens({ keys, ttl: "1m", now }), { store });
    const sessions = wrap(createFst({ keys, ttl: "24h", now }), { store });
    await sessions.revokeSubject("alice");
    const postDated = await sessions.sign("alice");
    await resets.revokeSubject("alice");
    expect(await check(resets, await resets.sign({ user: "alice" }))).toBe("ok");
    clock.time += 24 * HOUR;
    expect(await check(sessions, postDated)).toBe("revoked");
  });

  test("in different processes, a short logout does not shorten a long one, and keepFor lengthens it", async () => {
    const shared = memoryStore({ now });
    const elsewhere = (ttl, keepFor) =>
      wrap(createSouth({ keys, ttl, now }), { store: watched(shared), keepFor });
    const sessions = elsewhere("24h");
    const [alices, bobs] = [await sessions.sign("alice"), await sessions.sign("bob")];
    await sessions.revokeSubject("alice");
    await elsewhere("1m").revokeSubject("alice");
    await elsewhere("1m", "24h").revokeSubject("bob");
    clock.time += 24 * HOUR;
    expect([await check(sessions, alices), await check(sessions, bobs)]).toEqual(["revoked", "revoked"]);
  });
});

test("a logout from a clock that is hours ahead does not give tokens that live hours longer", async () => {
  const tokens = wrap(createSouth({ keys, now }));
  clock.time += 2 * HOUR;
  await tokens.revokeSubject("alice");
  clock.time -= 2 * HOUR;
  await expect(tokens.sign("alice")).rejects.toThrow(StoreError);
});

test("a stream of logins does not hold a logout up", async () => {
  const store = watched();
  const tokens = wrap(createSouth({ keys, now }), { store });
  const stolen = await tokens.sign("alice");
  store.after = (method, key) => method === "raise" && key.startsWith("s:") && tokens.sign("alice");
  await tokens.revokeSubject("alice");
  expect(await check(tokens, stolen)).toBe("revoked");
});

test.each(datedFormats)(
  "after a logout from a clock 45 s ahead, $name signs a token that verifies, or throws",
  async (format) => {
    const { tokens, sign, check } = await setUp(format);
    clock.time += 45_000;
    await tokens.revokeSubject("alice");
    clock.time -= 45_000;
    if (format.name === "luci-tokens") await expect(sign()).rejects.toThrow(/is a clock wrong/);
    else expect(await check(await sign())).toBe("ok");
  },
);
