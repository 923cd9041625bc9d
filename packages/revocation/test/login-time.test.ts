// A logout that signing again cannot undo.
import { tokenAuth } from "@tokenport/http";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSecureCookie, goValue, toPlain } from "@tokenport/securecookie";
import { createSignature } from "@tokenport/signature";
import { createSouth } from "@tokenport/south";
import { beforeEach, describe, expect, test } from "vitest";
import { z } from "zod";
import { withRevocation } from "../src/index.js";
import {
  clock,
  formats,
  HOUR,
  keys,
  loginFormats,
  NOW,
  now,
  outcome,
  setUp,
  userOf,
  watched,
} from "./setups.js";

const loginTimeField = "loginAt";
const from = { cookie: "s" };
const requestWith = (token) => new Request("https://example.com", { headers: { Cookie: `s=${token}` } });
const tokenIn = (setCookie) => setCookie?.match(/=([^;]*)/)[1];
const wrap = (bare, options) =>
  withRevocation(bare, { store: watched(), subject: userOf, loginTimeField, ...options });
const gorilla = (options) => createSecureCookie({ keys, name: "s", ttl: "1h", now, ...options });

beforeEach(() => {
  clock.time = NOW + 400;
});

describe.each(loginFormats)("$name", (format) => {
  async function start(options) {
    const setup = await setUp(format, { loginTimeField, ...options });
    const auth = tokenAuth({ tokens: setup.tokens, from, renewAfter: "10m" });
    const payloadOf = (token) => setup.bare.verify(token).payload;
    return {
      ...setup,
      auth,
      payloadOf,
      /** As Go's `Save` does. */
      saveElsewhere: (token) => setup.bare.sign(payloadOf(token), format.signOptions),
      renew: async (token) =>
        tokenIn((await auth(() => new Response())(requestWith(token))).headers.get("Set-Cookie")),
    };
  }

  test("a logout stands when another signer saves the session, and a login in the same millisecond works", async () => {
    const { tokens, sign, check, saveElsewhere } = await start();
    const old = await sign();
    await tokens.revokeSubject("alice");
    const fresh = await sign();
    clock.time += 5000;
    expect([await check(saveElsewhere(old)), await check(saveElsewhere(fresh))]).toEqual(["revoked", "ok"]);
  });

  test("sign keeps a login time, and refuses one that has been ended", async () => {
    const { tokens, sign, payloadOf } = await start();
    const payload = payloadOf(await sign());
    expect(`${payload.loginAt}`).toBe(`${clock.time}`);
    clock.time += 5000;
    expect(payloadOf(await tokens.sign(payload))).toEqual(payload);
    await tokens.revokeSubject("alice");
    await expect(tokens.sign(payload)).rejects.toMatchObject({ name: "TokenError", code: "revoked" });
  });

  test.each([
    [undefined, HOUR],
    ["20m", HOUR / 3],
    ["3h", 3 * HOUR],
  ])(
    "with maxSessionAge %s, a session ends on time, and its logout lasts as long",
    async (maxSessionAge, ms) => {
      const { tokens, store, sign, check, saveElsewhere, payloadOf } = await start({ maxSessionAge });
      let sessions = [await sign(), await sign("bob")];
      await tokens.revokeSubject("bob");
      for (let i = 0; i < 4; i++) {
        clock.time += ms / 4;
        sessions = sessions.map(saveElsewhere);
        expect([await check(sessions[0]), await check(sessions[1])]).toEqual(["ok", "revoked"]);
      }
      clock.time += 1;
      expect(await tokens.tryVerify(sessions[0])).toMatchObject({
        code: "expired",
        expiresAt: clock.time - 1,
      });
      await expect(tokens.sign(payloadOf(sessions[0]))).rejects.toMatchObject({ code: "expired" });
      clock.time += 3000;
      expect([store.inner.size, await check(sessions[1])]).toEqual([0, "expired"]);
    },
  );

  test("a session with no login time is older than any logout, and neither renewal nor update gives it one", async () => {
    const { tokens, auth, signBare, check, renew, payloadOf, saveElsewhere } = await start();
    const old = await signBare();
    clock.time += HOUR / 2;
    const later = [await renew(old), tokenIn(await auth.update(requestWith(old), { theme: "dark" }))];
    expect(later.map(payloadOf)).toEqual([{ user: "alice" }, { user: "alice", theme: "dark" }]);
    await tokens.revokeSubject("alice");
    clock.time += 5000;
    for (const token of [old, ...later]) expect(await check(saveElsewhere(token))).toBe("revoked");
  });

  test("update cannot set or remove the login time", async () => {
    const { auth, sign } = await start();
    const token = await sign();
    for (const loginAt of [undefined, format.name === "luci-tokens" ? `${NOW + 401}` : NOW + 401])
      await expect(auth.update(requestWith(token), { loginAt })).rejects.toThrow(/only login may set/);
  });

  test("an update whose request began before a logout sends nothing", async () => {
    const { tokens, auth, sign } = await start();
    const slow = auth(async (request) => {
      await tokens.revokeSubject("alice");
      clock.time += 2000;
      return new Response(await auth.update(request, { theme: "dark" }));
    });
    await expect(slow(requestWith(await sign()))).rejects.toMatchObject({ code: "revoked" });
  });

  test("a guarded request is one round trip", async () => {
    const { store, sign, renew } = await start();
    const token = await sign();
    store.calls.length = 0;
    await renew(token);
    expect(store.calls.map(([method]) => method)).toEqual(["get"]);
  });

  test("a login works after a logout from a clock 45 s ahead, and the next logout ends it", async () => {
    const { tokens, sign, check } = await start();
    clock.time += 45_000;
    await tokens.revokeSubject("alice");
    clock.time -= 45_000;
    const token = await sign();
    expect(await check(token)).toBe("ok");
    await tokens.revokeSubject("alice");
    expect(await check(token)).toBe("revoked");
  });

  test.each([
    ["seconds", `${NOW / 1000}`, "expired"],
    ["microseconds", `${NOW * 1000}`, "not-yet-valid"],
    ["nanoseconds", `${NOW}000000`, "malformed"],
    ["words", "yesterday", "malformed"],
  ])("a login time in %s admits no one", async (_unit, loginAt, code) => {
    const { tokens, bare, check } = await start();
    expect(await check(bare.sign({ user: "alice", loginAt }, format.signOptions))).toBe(code);
    await expect(tokens.sign({ user: "alice", loginAt })).rejects.toThrow(/Unix milliseconds|maxSessionAge/);
  });
});

describe("in gob", () => {
  test("the login time is an int64, also where a plain number was given", async () => {
    for (const given of [{}, { loginAt: clock.time }]) {
      const token = await wrap(gorilla()).sign({ user: "alice", ...given });
      expect(gorilla().verify(token).payload.loginAt).toBe(BigInt(clock.time));
    }
  });

  test("a schema need not name it, and a typed key does not hide it", async () => {
    const tokens = wrap(gorilla({ schema: z.preprocess(toPlain, z.object({ user: z.string() })) }));
    await tokens.revokeSubject("alice");
    const token = await tokens.sign(
      new Map([
        ["user", "alice"],
        [goValue("uint8", 1), goValue("uint", 7)],
      ]),
    );
    const changed = tokenIn(await tokenAuth({ tokens, from }).update(requestWith(token), { "uint8(1)": 8 }));
    expect((await tokens.verify(changed)).payload).toEqual({ user: "alice" });
    expect(toPlain(gorilla().verify(changed).payload)).toEqual({
      user: "alice",
      "uint8(1)": 8,
      loginAt: clock.time + 1,
    });
    await tokens.revokeSubject("alice");
    expect(outcome(await tokens.tryVerify(changed))).toBe("revoked");
  });

  test("a schema's default is no login time", async () => {
    const tokens = wrap(gorilla({ schema: z.object({ user: z.string(), loginAt: z.any().default(now) }) }));
    await tokens.revokeSubject("alice");
    clock.time += 5000;
    expect(outcome(await tokens.tryVerify(gorilla().sign({ user: "alice" })))).toBe("revoked");
  });
});

describe("a token of a verifier in accept", () => {
  const schema = z.object({ user: z.string() });
  const convert = ({ user }) => ({ user });

  test.each([
    ["two schemas", { schema }, { schema }, undefined],
    ["only the old schema", {}, { schema }, undefined],
    ["convert", {}, {}, convert],
    ["convert and a schema", { schema }, { schema }, convert],
    ["a move from JSON to gob", {}, { serializer: "json" }, undefined],
  ])("keeps its login time through %s, and is judged by it", async (_name, ours, theirs, convert) => {
    const [tokens, old] = [wrap(gorilla({ keys: ["new"], ...ours })), gorilla(theirs)];
    const guarded = tokenAuth({ tokens, from, accept: [{ tokens: old, convert }] })(() => new Response());
    const visit = (time) => guarded(requestWith(old.sign({ user: "alice", loginAt: BigInt(time) })));
    await tokens.revokeSubject("alice");
    clock.time += 5000;
    expect((await visit(NOW)).status).toBe(401);
    const renewed = tokenIn((await visit(NOW + 1000)).headers.get("Set-Cookie"));
    expect(gorilla({ keys: ["new"] }).verify(renewed).payload.loginAt).toBe(BigInt(NOW + 1000));
  });

  test("loses no hidden field to a failing store or a bad change", async () => {
    const [store, old] = [watched(), gorilla({ schema })];
    const auth = tokenAuth({
      tokens: wrap(gorilla({ keys: ["new"], schema }), { store }),
      from,
      accept: [old],
    });
    const token = old.sign({ user: "alice", id: goValue("uint", 7) });
    await expect(auth.update(requestWith(token), { id: -1 })).rejects.toThrow(/"id".*uint/);

    store.calls.length = 0;
    store.before = () => store.calls.length === 2 && Promise.reject(new Error("down"));
    const response = await auth(() => new Response())(requestWith(token));
    expect([response.status, response.headers.get("Set-Cookie")]).toEqual([200, null]);
  });
});

test("signature needs no lifetime beside maxSessionAge, and takes any ttl", async () => {
  const tokens = wrap(createSignature({ keys, now }), { maxSessionAge: "1h" });
  await tokens.revokeSubject("alice");
  const signed = [];
  for (const ttl of [undefined, "5m", "24h"]) signed.push(await tokens.sign({ user: "alice" }, { ttl }));
  const outcomes = () => Promise.all(signed.map((token) => tokens.tryVerify(token).then(outcome)));
  expect(await outcomes()).toEqual(["ok", "ok", "ok"]);
  clock.time += HOUR + 2;
  expect(await outcomes()).toEqual(["expired", "expired", "expired"]);
});

test.each([
  [/takes any field/, () => wrap(createSouth({ keys }))],
  [/takes any field/, () => setUp(formats.at(-1), { loginTimeField })],
  [/needs maxSessionAge/, () => wrap(createSignature({ keys }))],
  [/needs loginTimeField/, () => wrap(gorilla(), { loginTimeField: undefined, maxSessionAge: "1h" })],
  [/above zero/, () => wrap(gorilla(), { maxSessionAge: "0s" })],
  [/loginTimeField/, () => wrap(gorilla(), { loginTimeField: true })],
  [/must be an object/, () => wrap(createLuciTokens({ keys, ttl: "1h" })).sign("alice")],
])("a mistake is refused: %s", async (message, make) => {
  await expect(async () => make()).rejects.toMatchObject({
    name: "TypeError",
    message: expect.stringMatching(message),
  });
});
