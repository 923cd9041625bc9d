// What the session does in any framework, and so is tested in one.

import { sha256 } from "@tokenport/core-crypto";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSecureCookie, goValue, toPlain } from "@tokenport/securecookie";
import { createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { createSignature } from "@tokenport/signature";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { tokenAuth } from "../src/index.js";
import { key, oldKey, tokens as south } from "./suite/fixtures.js";
import { HOMES, schema } from "./suite/homes.js";

const from = { cookie: "s" };
const MINUTE = 60_000;
const requestWith = (cookie) =>
  new Request("https://example.com/", { headers: cookie ? { Cookie: `s=${cookie}` } : {} });
const tokenIn = (header) => /^s=([^;]*)/.exec(header)[1];
const cookies = (options) => createSecureCookie({ keys: [key], name: "s", ...options });

/** Gives the `Set-Cookie` value, if there is one. */
async function save(auth, request, work) {
  const session = await auth.session(request);
  await work(session);
  return (await session.save(new Response())).headers.get("Set-Cookie");
}

/** Runs a handler behind the guard, and gives the guard's own `Set-Cookie` value. */
async function guarded(auth, request, handler = async () => {}) {
  const response = await auth(() => handler(request).then(() => new Response()))(request);
  return response.headers.get("Set-Cookie");
}

describe.each([
  ["a signed cookie", [1, 0], [2, 0], [2, 0]],
  ["a cookie under revocation", [1, 1], [2, 3], [2, 3]],
  ["gorilla's store", [1, 1], [1, 2], [2, 3]],
  ["scs's store", [0, 1], [0, 2], [0, 3]],
])("a whole request with %s takes so many MACs and store calls", (name, read, change, renewal) => {
  async function cost(age, handler) {
    let [time, macs, calls] = [1_000_000, 0, 0];
    const { hmac } = sha256;
    const counting = vi.spyOn(sha256, "hmac").mockImplementation((secret) => {
      const mac = hmac(secret);
      return (...call) => ++macs && mac(...call);
    });
    onTestFinished(() => counting.mockRestore());
    const around = (store) =>
      Object.fromEntries(
        Object.entries(store).map(([method, run]) => [method, (...call) => ++calls && run(...call)]),
      );
    const idle = name === "scs's store" && age > 0 && { idleTimeout: "20m" };
    const tokens = HOMES[name](() => time, around).make({ schema, ...idle });
    const auth = tokenAuth({ tokens, from, renewAfter: "1m" });
    const request = requestWith(await tokens.sign({ user: "alice" }));
    [time, macs, calls] = [time + age, 0, 0];
    const sent = await guarded(auth, request, () => handler(auth, request));
    expect(sent !== null).toBe(age > 0);
    return [macs, calls];
  }

  test("to read", async () => expect(await cost(0, (auth, request) => auth.session(request))).toEqual(read));
  test("to change", async () =>
    expect(await cost(0, (auth, request) => save(auth, request, (session) => session.set("n", 1)))).toEqual(
      change,
    ));
  test("to renew", async () => expect(await cost(2 * MINUTE, async () => {})).toEqual(renewal));
});

describe("under revocation", () => {
  function scene() {
    let time = 1_000_000;
    const { make } = HOMES["a cookie under revocation"](() => time);
    const wait = () => (time += MINUTE);
    return {
      make,
      wait,
      auth: tokenAuth({ tokens: make({ schema }), from }),
      timeOf: async (header) => toPlain((await make().verify(tokenIn(header))).payload).at,
    };
  }

  test("a login takes a new login time, and a change or a new id does not", async () => {
    const { make, wait, auth, timeOf } = scene();
    const token = await make().sign({ user: "alice" });
    const later = wait();
    for (const [work, expected] of [
      [(session) => session.set("n", 1), 1_000_000],
      [(session) => session.renewId(), 1_000_000],
      [(session) => session.login({ user: "alice" }), later],
      [(session) => session.delete("user"), undefined],
    ])
      expect(await timeOf(await save(auth, requestWith(token), work))).toBe(expected);
    await expect(save(auth, requestWith(token), (session) => session.set("at", later))).rejects.toThrow(
      /only login/,
    );
  });

  test("a revoked session is not shown, though verifyWhole takes it, even where the schema refuses it", async () => {
    const { make } = scene();
    const admins = make({
      schema: z.preprocess(toPlain, z.object({ user: z.string(), admin: z.literal(true) })),
    });
    const token = await make().sign({ user: "alice" });
    const values = async () => (await tokenAuth({ tokens: admins, from }).session(requestWith(token))).values;
    expect(await values()).toMatchObject({ user: "alice" });
    await make().revokeSubject("alice");
    expect([admins.traits.verifyWhole(token).ok, await values()]).toEqual([true, {}]);
  });

  test("a visitor's session outlasts maxSessionAge while it is used", async () => {
    const { make, wait, auth } = scene();
    let token = "";
    for (let n = 0; n < 4; n++) {
      token = tokenIn(await save(auth, requestWith(token), (session) => session.addFlash(n)));
      for (let minute = 0; minute < 12 * 24 * 60; minute++) wait();
    }
    expect((await make().verify(token)).payload).toEqual({ _flash: [0, 1, 2, 3] });
  });

  test("a logout by a flag is saved for a user who was once logged out everywhere", async () => {
    const { make, wait } = scene();
    const tokens = make({
      schema: z.preprocess(toPlain, z.object({ user: z.string(), in: z.literal(true) })),
    });
    await tokens.revokeSubject("alice");
    wait();
    const auth = tokenAuth({ tokens, from });
    const header = await save(auth, requestWith(await tokens.sign({ user: "alice", in: true })), (session) =>
      session.set("in", false),
    );
    expect((await auth.session(requestWith(tokenIn(header)))).values).toMatchObject({
      user: "alice",
      in: false,
    });
  });

  test("a token that is revoked after an update is not signed again by the next", async () => {
    const { make, auth } = scene();
    const request = requestWith(await make().sign({ user: "alice" }));
    await auth.update(request, { n: 1 });
    await make().revoke(auth.rawToken(request));
    await expect(auth.update(request, { n: 2 })).rejects.toMatchObject({ code: "revoked" });
    expect((await auth.session(request)).values).toEqual({});
  });

  test("logout revokes nothing: a copy of the cookie still works", async () => {
    const { make, auth } = scene();
    const token = await make().sign({ user: "alice" });
    await auth.logout(requestWith(token));
    await save(auth, requestWith(token), (session) => session.logout());
    expect((await make().tryVerify(token)).ok).toBe(true);
  });
});

describe("cookie.maxAge as a function", () => {
  const remembering = z.preprocess(
    toPlain,
    z.object({ user: z.string(), remember: z.boolean().default(true) }),
  );

  test.each([{}, { remember: goValue("main.Flag", true, { "main.Flag": "bool" }) }])(
    "sees the schema's output each time, given %j",
    async (given) => {
      const maxAge = vi.fn(() => "1h");
      const auth = tokenAuth({ tokens: cookies({ schema: remembering }), from, cookie: { maxAge } });
      const token = tokenIn(await auth.login(requestWith(), { user: "alice", ...given }));
      await auth.update(requestWith(token), { n: 1 });
      await save(auth, requestWith(), (session) => session.login({ user: "alice", ...given }));
      expect(maxAge.mock.calls).toEqual(Array(3).fill([{ user: "alice", remember: true }]));
    },
  );

  test("is not asked about an anonymous session, whose cookie ends with the browser", async () => {
    const auth = tokenAuth({
      tokens: cookies({ schema }),
      from,
      cookie: { maxAge: ({ user }) => user.length > 0 && "1h" },
    });
    expect(await save(auth, requestWith(), (session) => session.addFlash("Hi"))).not.toContain("Max-Age");
  });
});

test("a refused update leaves a due renewal in place", async () => {
  const auth = tokenAuth({ tokens: cookies({ keys: [key, oldKey], schema }), from });
  const request = requestWith(cookies({ keys: [oldKey] }).sign({ user: "alice" }));
  const sent = await guarded(auth, request, () =>
    expect(auth.update(request, { user: "" })).rejects.toThrow(TypeError),
  );
  expect(cookies().verify(tokenIn(sent)).payload).toEqual({ user: "alice" });
});

test.each([
  [false, "alice"],
  [true, undefined],
])("after auth.logout behind a guard with optional: %s, the token's user is %s", async (optional, user) => {
  const auth = tokenAuth({ tokens: cookies({ schema }), from, optional });
  const request = requestWith(cookies().sign({ user: "alice" }));
  await guarded(auth, request, () => auth.logout(request));
  expect(auth.token(request)?.payload.user).toBe(user);
});

test.each(Object.keys(HOMES))(
  "with %s, clearing the cookie of an old domain spares a new login",
  async (name) => {
    const tokens = HOMES[name](Date.now).make({ schema });
    const [auth, old] = [{ domain: "example.com" }, {}].map((cookie) => tokenAuth({ tokens, from, cookie }));
    const request = requestWith(await tokens.sign({ user: "bob" }));
    const header = await auth.login(request, { user: "alice" });
    expect(await old.logout(request)).toMatch(/^s=; Path=\/; Max-Age=0/);
    expect([(await tokens.verify(tokenIn(header))).payload, auth.token(request).payload]).toEqual(
      Array(2).fill({ user: "alice" }),
    );
  },
);

test("logout as a callback still gives the header at once", async () => {
  expect(await Promise.resolve(1).then(tokenAuth({ tokens: south, from }).logout)).toMatch(/^s=; /);
});

test("a key that is withdrawn during a request signs nothing more for it", async () => {
  let keys = [key, oldKey];
  const auth = tokenAuth({ tokens: cookies({ keys: () => keys }), from, renew: false });
  const saving = save(auth, requestWith(cookies({ keys: [oldKey] }).sign({ user: "alice" })), (session) => {
    keys = [key];
    session.set("n", 1);
  });
  await expect(saving).rejects.toMatchObject({ code: "bad-signature" });
});

test("a session that expires during a request is not saved", async () => {
  let time = 0;
  const tokens = cookies({ ttl: "1m", now: () => time });
  const saving = save(tokenAuth({ tokens, from }), requestWith(tokens.sign({})), (session) => {
    time += 2 * MINUTE;
    session.set("n", 1);
  });
  await expect(saving).rejects.toMatchObject({ code: "expired" });
});

test("a copy of an instance with a tryVerify of the user's own is never bypassed", async () => {
  const inner = cookies({ schema });
  const auth = tokenAuth({
    tokens: { ...inner, tryVerify: () => ({ ok: false, code: "revoked", message: "banned" }) },
    from,
  });
  const request = requestWith(inner.sign({ user: "alice" }));
  expect([(await auth(() => new Response())(request)).status, (await auth.session(request)).values]).toEqual([
    401,
    {},
  ]);
});

test("a format whose records have only the required methods still logs in, updates and logs out", async () => {
  const inner = createScsSessions({ store: memorySessionStore() });
  const { update, extend, revoke } = inner.traits.records;
  const auth = tokenAuth({
    tokens: { ...inner, traits: { ...inner.traits, stages: undefined, records: { update, extend, revoke } } },
    from,
  });
  const token = tokenIn(await auth.login(requestWith(), { user: "alice" }));
  await auth.update(requestWith(token), { n: 1 });
  expect((await inner.verify(token)).payload).toEqual({ user: "alice", n: 1 });
  await expect(save(auth, requestWith(token), (session) => session.set("n", 2))).rejects.toThrow(
    /has rewrite/,
  );
  await auth.logout(requestWith(token));
  expect((await inner.tryVerify(token)).code).toBe("revoked");
});

test("gorilla's cookie lasts as long as its record, at a login and at each write after it", async () => {
  const auth = tokenAuth({ tokens: HOMES["gorilla's store"](Date.now).make({ recordTtl: "20m" }), from });
  const header = await auth.login(requestWith(), { user: "alice" });
  for (const cookie of [header, await auth.update(requestWith(tokenIn(header)), { n: 1 })])
    expect(cookie).toContain("Max-Age=1200;");
});

describe("scs", () => {
  function scene(format, options) {
    let time = 0;
    const now = () => time;
    const store = memorySessionStore({ now });
    const whole = createScsSessions({ store, now, ...format });
    const auth = tokenAuth({
      tokens: createScsSessions({ store, now, schema, ...format }),
      from,
      ...options,
    });
    return { auth, whole, store, wait: (minutes) => (time += minutes * MINUTE) };
  }

  test("is never due by age, since nothing moves its deadline", async () => {
    const { auth, whole, wait, store } = scene({}, { renewAfter: "5m" });
    const token = await whole.sign({ user: "alice" });
    const replace = vi.spyOn(store, "replace");
    wait(10);
    expect([await guarded(auth, requestWith(token)), replace.mock.calls]).toEqual([null, []]);
  });

  test.each([
    ["auth.login", (auth, request) => auth.login(request, { user: "alice" }, { ttl: "720h" })],
    [
      "session.login",
      (auth, request) => save(auth, request, (session) => session.login({ user: "alice" }, { ttl: "720h" })),
    ],
  ])("takes its own deadline from %s, which a change keeps", async (_name, logIn) => {
    const { auth, whole, wait } = scene({}, { renewAfter: "5m" });
    const header = await logIn(auth, requestWith(await whole.sign({})));
    wait(48 * 60);
    const changed = await auth.update(requestWith(tokenIn(header)), { n: 1 });
    expect([header, changed].map((cookie) => /Max-Age=(\d+)/.exec(cookie)[1] / 3600)).toEqual([720, 672]);
  });

  test("keeps an active visitor's cart behind an optional guard", async () => {
    const { auth, whole, wait } = scene({ idleTimeout: "20m" }, { optional: true });
    const token = await whole.sign({ cart: "11" });
    for (let i = 0; i < 3; i++) {
      wait(15);
      expect(tokenIn(await guarded(auth, requestWith(token)))).toBe(token);
    }
    expect((await whole.verify(token)).payload).toEqual({ cart: "11" });
  });

  test("sends no late cookie for a session that was saved early and then ended", async () => {
    const { auth, whole } = scene({ idleTimeout: "20m" });
    const token = await whole.sign({ user: "alice" });
    const sent = await guarded(auth, requestWith(token), async (request) => {
      expect(await save(auth, request, (session) => session.set("n", 1))).toBeNull();
      await whole.revoke(token);
    });
    expect(sent).toBeNull();
  });

  test("sends the cookie of a session that has moved, though an older record cannot be deleted", async () => {
    const { auth, whole, store } = scene();
    const [token, stale] = [await whole.sign({ user: "alice" }), await whole.sign({})];
    const event = { request: requestWith(`${token}; s=${stale}`), cookies: { set: vi.fn() } };
    const session = await auth.session(event.request);
    session.renewId();
    vi.spyOn(store, "delete").mockRejectedValue(new Error("down"));
    await expect(session.save(event)).rejects.toMatchObject({ name: "StoreError" });
    expect((await whole.verify(event.cookies.set.mock.calls[0][1])).payload).toEqual({ user: "alice" });
  });

  test("sends a due renewal with a save where no guard has run", async () => {
    const { auth, whole } = scene({ idleTimeout: "20m" });
    const token = await whole.sign({});
    expect(tokenIn(await save(auth, requestWith(token), (session) => session.set("n", 1)))).toBe(token);
  });

  test.each(["get", "create", "replace"])(
    "fails a login while the store's %s is down, and keeps the old session",
    async (method) => {
      const { auth, whole, store } = scene();
      const token = await whole.sign({ cart: "11" });
      const down = vi.spyOn(store, method).mockRejectedValue(new Error("down"));
      await expect(
        save(auth, requestWith(token), (session) => session.login({ user: "alice" })),
      ).rejects.toMatchObject({ name: "StoreError" });
      down.mockRestore();
      expect((await whole.verify(token)).payload).toEqual({ cart: "11" });
    },
  );
});

describe("in other formats", () => {
  test.each([
    ["signature", createSignature({ keys: [key] })],
    ["luci-tokens", createLuciTokens({ keys: [key], ttl: "1h" })],
  ])("%s keeps a session", async (_name, tokens) => {
    const auth = tokenAuth({ tokens, from });
    const token = tokenIn(await save(auth, requestWith(), (session) => session.set("cart", "11")));
    const header = await save(auth, requestWith(token), (session) =>
      session.login({ user: "alice" }, { ttl: "10m" }),
    );
    expect([tokens.verify(tokenIn(header)).payload, header]).toEqual([
      { cart: "11", user: "alice" },
      expect.stringContaining("Max-Age=600"),
    ]);
  });

  test("a value that JSON cannot hold is refused by name, and the session goes on", async () => {
    const session = await tokenAuth({ tokens: createSignature({ keys: [key] }), from }).session(
      requestWith(),
    );
    expect(() => session.set("score", Number.NaN)).toThrow(/"score"/);
    session.set("at", new Date(0));
    expect(session.values).toEqual({ at: "1970-01-01T00:00:00Z" });
  });

  test("one whose payload is text has none", async () => {
    await expect(tokenAuth({ tokens: south, from }).session(requestWith())).rejects.toThrow(
      /use login and logout/,
    );
  });

  test("a token from a URL is never traded for a cookie", async () => {
    const tokens = createSignature({ keys: [key] });
    const auth = tokenAuth({ tokens, from: [from, { query: "t" }] });
    const request = () => new Request(`https://example.com/?t=${tokens.sign({ resets: "alice" })}`);
    await expect(save(auth, request(), (session) => session.set("n", 1))).rejects.toMatchObject({
      code: "malformed",
    });
    const header = await save(auth, request(), (session) => session.login({ user: "bob" }));
    expect(tokens.verify(tokenIn(header)).payload).toEqual({ user: "bob" });
  });
});
