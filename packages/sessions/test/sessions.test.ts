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

  test("a record of exactly maxLength is written, and one of a byte more is not", async () => {
    const { store, memory, now, key } = await scene(create);
    const { length } = memory.get(key);
    await create({ store, now, maxLength: length }).sign(alice);
    await expect(create({ store, now, maxLength: length - 1 }).sign(alice)).rejects.toThrow(/maxLength/);
    expect(store.create).toHaveBeenCalledOnce();
  });

  test("a store gives the default prefix, and only one that asks is given the timeout", async () => {
    const { store, now, sessions, token, key } = await scene(create);
    await sessions.revoke(token);
    expect(store.delete.mock.calls).toEqual([[key]]);
    const asking = { ...store, storeTraits: { prefix: "own:", takesTimeout: true } };
    for (const prefix of [undefined, "given:"])
      await create({ store: asking, now, prefix, timeout: "3s" }).sign(alice);
    expect(store.create.mock.calls.map(([key, , , timeout]) => [key.split(":")[0], timeout])).toEqual([
      ["own", 3000],
      ["given", 3000],
    ]);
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

test.each([
  ["gorilla", gorilla],
  ["gorilla with a signed record", (options) => gorilla({ serializer: "securecookie", ...options })],
  ["scs", scs],
])("%s gives new fields their goTypes, and a field that is there keeps its own", async (_name, create) => {
  const { sessions: untyped, store, now } = await scene(create);
  const sessions = create({ store, now, goTypes: { id: "int64", age: "uint8" } });
  const token = await sessions.update(await sessions.sign({ id: 7 }), { age: 30 });
  expect(await outcome(untyped, token)).toEqual({ id: 7n, age: goValue("uint8", 30) });
  await expect(sessions.sign({ age: 300 })).rejects.toThrow(/age/);

  const older = await sessions.update(await untyped.sign({ id: 7, age: 30 }), { id: 8 });
  expect(await outcome(untyped, older)).toEqual({ id: 8, age: 30 });
  // A new id, as at a login, writes the values into a new record.
  const { stages, records } = sessions.traits;
  const moved = await records.rewrite(
    { token: older, ...(await stages.open(older)) },
    { needsNewId: () => true },
  );
  expect(await outcome(untyped, moved.token)).toEqual({ id: 8, age: 30 });
});

describe("gorilla", () => {
  test("only an authentic cookie that holds an id reaches the store", async () => {
    const stage = await scene(gorilla);
    const id = stage.key.slice("session_".length);
    const signer = (options) => createSecureCookie({ keys, name: "session", now: stage.now, ...options });
    const notIds = [alice, [id], "", 7, new TextEncoder().encode(id)];
    await expectNoneToReachTheStore(stage, [
      id,
      signer({ keys: [generateKey()] }).sign(id),
      signer({ name: "other" }).sign(id),
      ...notIds.map((payload) => signer().sign(payload)),
    ]);
  });

  test.each(["6ba7b810-9dad-11d1-80b4-00c04fd430c8", "7", "user/é *"])("Go's own id %s works", async (id) => {
    const { sessions, memory, key, now } = await scene(gorilla);
    memory.create(`session_${id}`, memory.get(key), HOUR);
    const token = createSecureCookie({ keys, name: "session", now }).sign(id);
    expect(await outcome(sessions, await sessions.update(token, { n: 1 }))).toEqual({ ...alice, n: 1 });
    await sessions.revoke(token);
    expect(memory.get(`session_${id}`)).toBeNull();
  });

  test("recordTtl sets the record's life, and ttl only the cookie's", async () => {
    const { sessions, store, token, now } = await scene(gorilla, { recordTtl: "20m" });
    const sent = await sessions.update(token, {});
    expect(store.replace.mock.lastCall[3]).toBe(HOUR / 3);
    expect((await sessions.verify(sent)).expiresAt).toBe(now() + 720 * HOUR);
    expect(sessions.traits.lifetime).toBe(HOUR / 3);
  });

  test("recordTtl as a function follows the plain values at every save", async () => {
    const recordTtl = ({ remember }) => (remember === 1 ? "168h" : "20m");
    const { sessions, records, store } = await scene(gorilla, { recordTtl });
    const token = await sessions.sign({ remember: goValue("uint8", 1) });
    await records.extend(token);
    await sessions.update(token, { remember: 0 });
    const lives = [...store.create.mock.calls, ...store.replace.mock.calls].map((call) => call.at(-1));
    expect(lives).toEqual([168 * HOUR, 168 * HOUR, HOUR / 3]);
  });

  test.each([() => 1200, () => "0s", () => {}, () => Promise.reject(new Error("late"))])(
    "a recordTtl of %s writes nothing",
    async (recordTtl) => {
      const { store, token, now, requests } = await scene(gorilla);
      const sessions = gorilla({ store, now, recordTtl });
      await expect(sessions.sign(alice)).rejects.toThrow(/recordTtl must/);
      await expect(sessions.update(token, {})).rejects.toThrow(/recordTtl must/);
      expect(requests()).toBe(1);
    },
  );

  test("a cookie that never expires needs recordTtl, and then lasts as long as its record is saved", async () => {
    expect(() => gorilla({ store: memorySessionStore(), ttl: "0s" })).toThrow(/needs recordTtl.*"20m"/);
    const { sessions, records, token, clock } = await scene(gorilla, { ttl: "0s", recordTtl: "1000h" });
    clock.time += 999 * HOUR;
    expect((await records.extend(token)).verified.expiresAt).toBeUndefined();
    clock.time += 999 * HOUR;
    expect(await outcome(sessions, token)).toEqual(alice);
  });

  test("a signed record is signed again at each save, so that Go does not call it expired", async () => {
    const { clock, now, store, memory, token, key } = await scene(gorilla, { serializer: "securecookie" });
    const rotated = [generateKey(), ...keys];
    clock.time += HOUR;
    await gorilla({ keys: rotated, store, now, serializer: "securecookie" }).traits.records.extend(token);
    const record = createSecureCookie({ keys: rotated, name: "session", now }).verify(
      `${Buffer.from(memory.get(key))}`,
    );
    expect(record).toMatchObject({ payload: alice, keyIndex: 0, issuedAt: now() });
  });

  test("a signed record under another key or name admits no one", async () => {
    const { sessions, memory, token, key, now } = await scene(gorilla, { serializer: "securecookie" });
    for (const other of [{ keys: [generateKey()] }, { name: "other" }]) {
      const record = createSecureCookie({ keys, name: "session", now, ...other }).sign(alice);
      memory.create(key, Buffer.from(record), HOUR);
      expect(await outcome(sessions, token)).toBe("malformed");
    }
  });

  test.each(["json", "securecookie"])(
    "a record in %s names the serializer that it needs",
    async (serializer) => {
      const { store, token, now } = await scene(gorilla, { serializer });
      await expect(gorilla({ store, now }).verify(token)).rejects.toThrow(
        `it needs serializer: "${serializer}"`,
      );
    },
  );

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
    { recordTtl: "0s" },
    { recordTtl: 1200 },
    { goTypes: { id: "int64" }, serializer: "json" },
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

  test("a ttl gives one session its own deadline, which a save keeps", async () => {
    const { clock, now, sessions, token } = await scene(scs);
    const deadline = now() + 720 * HOUR;
    const [long, short] = [
      await sessions.sign(alice, { ttl: "720h" }),
      await sessions.sign(alice, { ttl: "1h" }),
    ];
    const outcomes = () => Promise.all([long, token, short].map((each) => outcome(sessions, each)));
    clock.time += HOUR;
    await sessions.update(long, {});
    expect(await outcomes()).toEqual([alice, alice, "revoked"]);
    clock.time = deadline - 1;
    expect(await outcomes()).toEqual([alice, "revoked", "revoked"]);
    expect((await sessions.verify(long)).expiresAt).toBe(deadline);
    for (const ttl of ["0s", 60, null]) await expect(sessions.sign(alice, { ttl })).rejects.toThrow(/^ttl /);
  });

  test("a record is limited to a mebibyte, and a longer one of Go's is still read and extended", async () => {
    const { sessions, records, store, now } = await scene(scs);
    const large = { pad: "x".repeat(2 ** 20) };
    await expect(sessions.sign(large)).rejects.toThrow(/maxLength \(1048576\)/);
    const token = await scs({ store, now, maxLength: 0 }).sign(large);
    expect((await records.extend(token)).verified.payload).toEqual(large);
  });

  test.each([
    ["Deadline time.Time", (Deadline) => ({ Deadline })],
    ["Deadline time.Time; Values string", (Deadline) => ({ Deadline, Values: "alice" })],
    ["Deadline time.Time; Values []string", (Deadline) => ({ Deadline, Values: ["alice"] })],
    ["Deadline int64; Values map[string]any", (Deadline) => ({ Deadline: +Deadline, Values: alice })],
    ["Values map[string]any", () => ({ Values: alice })],
  ])("gob of struct { %s } is not a record", async (fields, contents) => {
    const { sessions, memory, token, key, now } = await scene(scs);
    memory.create(key, encodeGob(goValue(`struct { ${fields} }`, contents(new Date(now() + HOUR)))), HOUR);
    expect(await outcome(sessions, token)).toBe("malformed");
  });

  test("gob of a map with a record's fields is not a record", async () => {
    const { sessions, memory, token, key, now } = await scene(scs);
    const fields = { Deadline: new Date(now() + HOUR), Values: alice };
    for (const map of [fields, { ...fields, Values: null }, goValue("map[string]any", fields)]) {
      memory.create(key, encodeGob(map), HOUR);
      expect(await outcome(sessions, token)).toBe("malformed");
    }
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
