// Moving from one format, or one place for the session, to another.
import { createSecureCookie, goValue, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions, createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { createSignature } from "@tokenport/signature";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { authenticate, tokenAuth } from "../src/index.js";
import { key } from "./suite/fixtures.js";
import { schema } from "./suite/homes.js";

const from = { cookie: "s" };
const old = createSecureCookie({ keys: [key], name: "s" });
const requestWith = (cookie) => new Request("https://example.com/", { headers: { Cookie: `s=${cookie}` } });
const tokenIn = (header) => /^s=([^;]*)/.exec(header)[1];

/** A store with only the four required methods that, like a table, refuses a second row under one key. */
function table() {
  const [memory, keys] = [memorySessionStore(), new Set()];
  const store = {
    get: async (name) => memory.get(name),
    replace: async (...call) => memory.replace(...call),
    async create(name, ...rest) {
      if (keys.has(name)) throw new Error("duplicate key");
      keys.add(name);
      memory.create(name, ...rest);
    },
    delete: async (name) => keys.delete(name) && memory.delete(name),
  };
  return { store, keys };
}
const gorilla = (options) => createGorillaSessions({ keys: [key], name: "s", ...options });

describe.each([true, false])("with renew: %s,", (renew) => {
  const judge = (tokens, cookie, accept = [old]) =>
    authenticate(requestWith(cookie), { tokens, accept, from, renew });

  test.each([schema, undefined])("a store's cookie is no session of the old format", async (given) => {
    let time = Date.now();
    const sessions = gorilla({ store: memorySessionStore(), schema: given, ttl: "1h", now: () => time });
    const [deleted, expired] = [
      await sessions.sign({ user: "alice" }),
      await sessions.sign({ user: "alice" }),
    ];
    await sessions.revoke(deleted);
    expect((await judge(sessions, deleted)).code).toBe("revoked");
    expect((await judge(sessions, deleted, [{ tokens: old, convert: (user) => ({ user }) }])).code).toBe(
      "revoked",
    );
    time += 7_200_000;
    expect((await judge(sessions, expired)).code).toBe("expired");
  });

  test.each([
    ["a store", () => gorilla({ store: memorySessionStore(), schema })],
    ["JSON", () => createSignature({ keys: [key], schema })],
  ])("an old cookie must pass the schema of %s", async (_name, make) => {
    expect((await judge(make(), old.sign({ _flash: ["Hi"] }))).code).toBe("malformed");
    expect((await judge(make(), old.sign({ user: "alice", hidden: 1 }))).payload).toEqual({ user: "alice" });
  });

  test("a session that is still in an older store is admitted, until it is deleted there", async () => {
    const [former, sessions] = [0, 1].map(() => gorilla({ store: memorySessionStore(), schema }));
    const cookie = await former.sign({ user: "alice" });
    expect((await judge(sessions, cookie, [former])).ok).toBe(true);
    await former.revoke(cookie);
    expect((await judge(sessions, cookie, [former])).code).toBe("revoked");
  });
});

test.each([undefined, schema])("gob becomes plain values in JSON", async (given) => {
  const json = createSignature({ keys: [key] });
  const cookie = old.sign({ user: "alice", cart: goValue("[]uint", [11]) });
  const tokens = createSignature({ keys: [key], schema: given });
  const { setCookie } = await authenticate(requestWith(cookie), { tokens, accept: [old], from });
  expect(json.verify(tokenIn(setCookie)).payload).toEqual({ user: "alice", cart: [11] });
});

test("a session that the old schema calls logged out is not logged in by a save", async () => {
  const flagged = z.preprocess(toPlain, z.object({ user: z.string(), authenticated: z.literal(true) }));
  const accept = [createSecureCookie({ keys: [key], name: "s", schema: flagged })];
  const auth = tokenAuth({ tokens: createSignature({ keys: [key], schema }), accept, from });
  const request = requestWith(old.sign({ user: "alice", authenticated: false }));
  const session = await auth.session(request);
  session.addFlash("Hi");
  await session.save(new Response());
  expect(auth.token(request)).toBeUndefined();
});

describe.each([
  ["gorilla", gorilla],
  ["scs", createScsSessions],
])("from a cookie to %s's store,", (_name, create) => {
  function scene(values = { user: "alice" }) {
    const { store, keys } = table();
    const sessions = create({ store, schema, timeout: "1m" });
    const auth = tokenAuth({ tokens: sessions, accept: [old], from });
    const cookie = old.sign(values);
    const visit = (handler = async () => {}) =>
      auth((request) => handler(request).then(() => new Response()))(requestWith(cookie));
    return { auth, sessions, keys, cookie, visit, whole: create({ store }) };
  }

  test("one old cookie makes one record, whose changes it then shows", async () => {
    const { auth, keys, visit } = scene();
    await Promise.all(Array.from({ length: 20 }, () => visit()));
    await visit((request) => auth.update(request, { theme: "dark" }));
    for (let i = 0; i < 50; i++)
      await visit(async (request) => expect((await auth.session(request)).get("theme")).toBe("dark"));
    expect(keys.size).toBe(1);
  });

  test.each(["old", "new"])("a logout with the %s cookie leaves no record", async (which) => {
    const { auth, keys, visit, cookie, sessions } = scene();
    const responses = await Promise.all(Array.from({ length: 20 }, () => visit()));
    const made = responses.map(({ headers }) => tokenIn(headers.get("Set-Cookie")));
    await auth.logout(requestWith(which === "old" ? cookie : made[0]));
    expect(keys.size).toBe(0);
    for (const token of made) expect((await sessions.tryVerify(token)).code).toBe("revoked");
  });

  test("a logout behind the guard leaves none either", async () => {
    const { auth, keys, visit } = scene();
    await visit((request) => auth.logout(request));
    expect(keys.size).toBe(0);
  });

  test("a visitor's cart survives the login, under an id that the old cookie does not lead to", async () => {
    const { auth, keys, cookie, whole } = scene({ cart: goValue("[]uint", [11]) });
    async function save(work) {
      const session = await auth.session(requestWith(cookie));
      work(session);
      return tokenIn((await session.save(new Response())).headers.get("Set-Cookie"));
    }
    const anonymous = await save((session) => session.set("n", 1));
    const loggedIn = await save((session) => session.login({ user: "alice" }));
    expect((await whole.verify(loggedIn)).payload).toEqual({
      cart: goValue("[]uint", [11]),
      n: 1,
      user: "alice",
    });
    expect([keys.size, (await whole.tryVerify(anonymous)).code]).toEqual([1, "revoked"]);
  });
});
