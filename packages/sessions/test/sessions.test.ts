import { createHash } from "node:crypto";
import { createSecureCookie, encodeGob } from "@tokenport/securecookie";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { memoryStore, withRevocation } from "../../revocation/src/index.js";
import { generateKey, goValue, memorySessionStore, StoreError, TokenError } from "../src/index.js";
import { gorilla, HOUR, keys, layouts, outcome, scs } from "./setups.js";

const alice = { user: "alice" };
const code = (name) => expect.objectContaining({ name: "TokenError", code: name });

/** A session of alice's, on a watched store and a clock that the test moves. */
async function scene(create, options) {
  const clock = { time: 1_800_000_000_000 };
  const now = () => clock.time;
  const memory = memorySessionStore({ now });
  const store = Object.fromEntries(Object.entries(memory).map(([name, method]) => [name, vi.fn(method)]));
  const sessions = create({ store, now, timeout: "1m", ...options });
  const token = await sessions.sign(alice);
  const [[key]] = store.create.mock.calls;
  store.create.mockClear();
  const requests = () => Object.values(store).flatMap((method) => method.mock.calls).length;
  return { clock, now, memory, store, sessions, records: sessions.traits.records, token, key, requests };
}

describe.each(layouts)("$name", ({ create }) => {
  test("each sign takes a new id, and revoke ends that session alone", async () => {
    const { sessions, token } = await scene(create);
    const other = await sessions.sign(alice);
    await sessions.revoke(token);
    await sessions.revoke(token);
    expect([await outcome(sessions, token), await outcome(sessions, other)]).toEqual(["revoked", alice]);
    await expect(sessions.verify(token)).rejects.toThrow(TokenError);
  });

  test("a verification is one request, and an update two", async () => {
    const { sessions, token, requests } = await scene(create);
    await sessions.verify(token);
    expect(requests()).toBe(1);
    await sessions.update(token, { theme: "dark" });
    expect(requests()).toBe(3);
  });

  test("update adds, replaces and removes fields, under the same id", async () => {
    const { sessions, token } = await scene(create);
    await sessions.update(token, { a: 1, b: 2 });
    const sent = await sessions.update(token, { a: 3, b: undefined });
    for (const each of [token, sent]) expect(await outcome(sessions, each)).toStrictEqual({ ...alice, a: 3 });
  });

  test("a save hands back what verify then gives", async () => {
    const { sessions, records, token, clock } = await scene(create);
    clock.time += HOUR;
    for (const save of [() => records.extend(token), () => records.update(token, { n: 1 })]) {
      const saved = await save();
      expect(saved.verified).toEqual(await sessions.verify(saved.token));
    }
  });

  test("updates at once all take effect", async () => {
    const { sessions, token } = await scene(create);
    const changes = Array.from({ length: 10 }, (_, i) => ({ [`field${i}`]: i }));
    await Promise.all(changes.map((change) => sessions.update(token, change)));
    expect(await outcome(sessions, token)).toEqual(Object.assign({}, alice, ...changes));
  });

  test.each(["update", "extend"])("a logout between the read and the write of %s stands", async (method) => {
    const { records, store, memory, token, key } = await scene(create);
    store.replace.mockImplementationOnce((...call) => {
      memory.delete(key);
      return memory.replace(...call);
    });
    await expect(records[method](token, { n: 1 })).rejects.toEqual(code("revoked"));
    expect(memory.get(key)).toBeNull();
  });

  test("a schema hides fields from the caller, and never from the record", async () => {
    const { sessions, records, token } = await scene(create, { schema: z.object({ user: z.string() }) });
    await sessions.update(token, { csrf: "x" });
    expect((await records.update(token, { user: "bob" })).verified.payload).toEqual({ user: "bob" });
    expect((await sessions.traits.verifyWhole(token)).payload).toEqual({ user: "bob", csrf: "x" });
  });

  test("update neither takes a session out of the schema nor brings one into it", async () => {
    const { sessions, token } = await scene(create, { schema: z.object({ user: z.string() }) });
    await expect(sessions.update(token, { user: undefined })).rejects.toThrow(/schema/);
    const anonymous = await sessions.sign({});
    await expect(sessions.update(anonymous, alice)).rejects.toEqual(code("malformed"));
    expect([await outcome(sessions, token), await outcome(sessions, anonymous)]).toEqual([
      alice,
      "malformed",
    ]);
  });

  test("a record that does not decode is malformed, and is left alone", async () => {
    const { sessions, records, memory, token, key } = await scene(create);
    const good = memory.get(key);
    const others = ["text", [1], goValue("map[string]string", alice), goValue("struct { Deadline int }", {})];
    const texts = ["", "null", "[]", '"a"', "{"].map((text) => new TextEncoder().encode(text));
    for (const data of [good.slice(0, -1), Uint8Array.of(...good, 0), ...others.map(encodeGob), ...texts]) {
      memory.create(key, data, HOUR);
      expect(await outcome(sessions, token)).toBe("malformed");
      await expect(sessions.update(token, { n: 1 })).rejects.toEqual(code("malformed"));
      await expect(records.extend(token)).rejects.toEqual(code("malformed"));
      expect(memory.get(key)).toEqual(data);
    }
  });

  test.each([["text"], [null], [[1]], [new Date(0)]])("%o is no session and no change", async (value) => {
    const { sessions, token, requests } = await scene(create);
    await expect(sessions.sign(value)).rejects.toThrow(TypeError);
    await expect(sessions.update(token, value)).rejects.toThrow(TypeError);
    expect(requests()).toBe(0);
  });

  test.each([
    ["throws", () => JSON.parse("")],
    ["rejects", () => Promise.reject(new Error("down"))],
    ["never answers", () => new Promise(() => {})],
  ])("a store that %s fails every call, and the session lives on", async (_how, fault) => {
    const { sessions, records, store, token } = await scene(create, { timeout: "5ms" });
    for (const [method, call] of [
      ["create", () => sessions.sign(alice)],
      ["get", () => sessions.tryVerify(token)],
      ["get", () => sessions.update(token, {})],
      ["replace", () => sessions.update(token, { n: 1 })],
      ["replace", () => records.extend(token)],
      ["delete", () => sessions.revoke(token)],
      ["delete", () => records.revoke(token)],
    ]) {
      store[method].mockImplementationOnce(fault);
      await expect(call()).rejects.toThrow(StoreError);
    }
    expect(await outcome(sessions, token)).toEqual(alice);
  });

  test("an answer that makes no sense is the store's fault, and not the token's", async () => {
    const { sessions, store, memory, token, key } = await scene(create);
    for (const answer of [undefined, false, "text", { data: memory.get(key) }]) {
      store.get.mockReturnValueOnce(answer);
      await expect(sessions.tryVerify(token)).rejects.toThrow(StoreError);
    }
    for (const answer of [undefined, { rowCount: 0 }, false]) {
      store.replace.mockImplementation(() => answer);
      await expect(sessions.traits.records.extend(token)).rejects.toThrow(StoreError);
    }
  });

  test("withRevocation refuses it at set-up", async () => {
    const { sessions } = await scene(create);
    expect(() => withRevocation(sessions, { store: memoryStore() })).toThrow(/in a store/);
  });

  test.each([
    [{ store: undefined }, /store must be/],
    [{ store: { get() {}, add() {}, raise() {} } }, /store must be/],
    [{ prefix: 1 }, /prefix/],
    [{ timeout: "0s" }, /timeout/],
    [{ schema: {} }, /schema/],
    [{ maxAge: "1h" }, /no option "maxAge"/],
  ])("refuses %o", (options, message) => {
    expect(() => create({ store: memorySessionStore(), ...options })).toThrow(message);
  });
});

async function expectNoneToReachTheStore({ sessions, records, requests }, tokens) {
  for (const token of [...tokens, "", undefined, 7, ["a"], "a".repeat(2_000_000)]) {
    expect(await outcome(sessions, token)).toMatch(/malformed|bad-signature|too-large/);
    await expect(sessions.update(token, {})).rejects.toThrow(TokenError);
    await expect(sessions.revoke(token)).rejects.toThrow(TokenError);
    await expect(records.extend(token)).rejects.toThrow(TokenError);
    await records.revoke(token);
  }
  expect(requests()).toBe(0);
}

test.each([
  ["gorilla", gorilla],
  ["scs", scs],
])("%s keeps a field's Go type through an update", async (_name, create) => {
  const { sessions } = await scene(create);
  const token = await sessions.sign({ id: goValue("uint", 7), price: 2.5 });
  await sessions.update(token, { id: 8, price: 3 });
  expect(await outcome(sessions, token)).toEqual({ id: goValue("uint", 8), price: goValue("float64", 3) });
  await expect(sessions.update(token, { id: -1 })).rejects.toThrow(TypeError);
});

describe("gorilla", () => {
  test("only an authentic cookie with an id's exact form reaches the store", async () => {
    const stage = await scene(gorilla);
    const id = stage.key.slice("session_".length);
    const signer = (options) => createSecureCookie({ keys, name: "session", now: stage.now, ...options });
    const notIds = [
      alice,
      [id],
      "",
      `${id}A`,
      `${id}\n`,
      `${id}====`,
      id.slice(1),
      id.toLowerCase(),
      `${id.slice(0, -1)}B`,
    ];
    await expectNoneToReachTheStore(stage, [
      id,
      signer({ keys: [generateKey()] }).sign(id),
      signer({ name: "other" }).sign(id),
      ...notIds.map((payload) => signer().sign(payload)),
    ]);
  });

  test("every bit of an id is random", async () => {
    const { sessions, store } = await scene(gorilla, { prefix: "" });
    for (let i = 0; i < 1000; i++) await sessions.sign({});
    const choices = (at) => new Set(store.create.mock.calls.map(([id]) => id[at])).size;
    expect(Array.from({ length: 52 }, (_, at) => choices(at))).toEqual([...new Array(51).fill(32), 2]);
  });

  test("a save starts the ttl again, and signs with the first key", async () => {
    const { clock, now, store, memory, token, key } = await scene(gorilla, { ttl: "2h" });
    const sessions = gorilla({ keys: [generateKey(), ...keys], store, now, ttl: "2h" });
    clock.time += HOUR;
    expect((await sessions.verify(token)).keyIndex).toBe(1);
    const { verified } = await sessions.traits.records.extend(token);
    expect(verified).toEqual({ payload: alice, keyIndex: 0, issuedAt: now(), expiresAt: now() + 2 * HOUR });
    clock.time += 2 * HOUR - 1;
    expect(memory.get(key)).not.toBeNull();
    clock.time += 1;
    expect(memory.get(key)).toBeNull();
  });

  test("an expired cookie admits no one, but still deletes the record that its successor kept alive", async () => {
    const { clock, sessions, records, token } = await scene(gorilla, { ttl: "2h" });
    clock.time += HOUR;
    const successor = await sessions.update(token, {});
    clock.time += 1.5 * HOUR;
    expect([await outcome(sessions, token), await outcome(sessions, successor)]).toEqual(["expired", alice]);
    await expect(records.extend(token)).rejects.toEqual(code("expired"));
    await records.revoke(token);
    expect(await outcome(sessions, successor)).toBe("revoked");
  });

  test("a record over maxLength is refused, and the old one stays", async () => {
    const { sessions, token, store, now } = await scene(gorilla);
    const large = { pad: "x".repeat(4096) };
    await expect(sessions.sign(large)).rejects.toThrow(/maxLength \(4096\)/);
    await expect(sessions.update(token, large)).rejects.toThrow(/maxLength \(4096\)/);
    expect(await outcome(sessions, token)).toEqual(alice);
    await gorilla({ store, now, maxLength: 0 }).update(token, large);
    expect(await outcome(sessions, token)).toEqual({ ...alice, ...large });
  });

  test.each([
    { ttl: "0s" },
    { ttl: "999ms" },
    { serializer: "bytes" },
    { maxLength: -1 },
    { keys: [] },
    { name: undefined },
  ])("refuses %o", (options) => {
    expect(() => gorilla({ store: memorySessionStore(), ...options })).toThrow(Object.keys(options)[0]);
  });
});

describe("scs", () => {
  test("only a token of the exact form reaches the store", async () => {
    const stage = await scene(scs);
    const { token } = stage;
    const spoilt = ["+", "/", "*", "é", " "].map((character) => character + token.slice(1));
    await expectNoneToReachTheStore(stage, [
      `${token}=`,
      `${token}\n`,
      token.slice(1),
      `${token.slice(0, -1)}B`,
      ...spoilt,
    ]);
  });

  test("hashTokenInStore keeps the token out of the store", async () => {
    const { token, key } = await scene(scs, { hashTokenInStore: true, prefix: "app:" });
    expect(key).toBe(`app:${createHash("sha256").update(token).digest("base64url")}`);
  });

  test("no save moves the deadline", async () => {
    const { clock, now, sessions, records, memory, token, key } = await scene(scs);
    const deadline = now() + 24 * HOUR;
    clock.time += 23 * HOUR;
    await sessions.update(token, { n: 1 });
    const { verified } = await records.extend(token);
    expect([verified.expiresAt, records.isDue(verified)]).toEqual([deadline, false]);
    clock.time += HOUR;
    expect(memory.get(key)).toBeNull();
  });

  test("idleTimeout ends a session that is not extended, and the deadline one that is", async () => {
    const { clock, now, sessions, records, token } = await scene(scs, { lifetime: "5h", idleTimeout: "2h" });
    const [deadline, idle] = [now() + 5 * HOUR, await sessions.sign(alice)];
    for (let hour = 1; hour < 5; hour++) {
      clock.time += HOUR;
      expect(records.isDue(await sessions.verify(token))).toBe(true);
      expect((await records.extend(token)).verified.expiresAt).toBe(deadline);
      expect(await outcome(sessions, idle)).toEqual(hour < 2 ? alice : "revoked");
    }
    clock.time += HOUR;
    expect(await outcome(sessions, token)).toBe("revoked");
  });

  test("a record that the store keeps past its deadline is expired", async () => {
    const { clock, sessions, records, memory, token, key } = await scene(scs);
    memory.create(key, memory.get(key), Number.POSITIVE_INFINITY);
    clock.time += 24 * HOUR;
    expect(await outcome(sessions, token)).toBe("expired");
    await expect(records.extend(token)).rejects.toEqual(code("expired"));
  });

  test.each([{ keys }, { lifetime: "0s" }, { idleTimeout: 20 }, { hashTokenInStore: "true" }])(
    "refuses %o",
    (options) => {
      expect(() => scs({ store: memorySessionStore(), ...options })).toThrow(Object.keys(options)[0]);
    },
  );
});
