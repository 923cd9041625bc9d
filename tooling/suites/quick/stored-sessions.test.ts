// The sessions that daeea04 stored open whole in this release.
import { tokenAuth } from "@tokenport/http";
import { memoryStore, withRevocation } from "@tokenport/revocation";
import { createSecureCookie, goValue, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions, createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { describe, expect, test } from "vitest";
import logins from "./stored/daeea04/login-time.json" with { type: "json" };
import stored from "./stored/daeea04/sessions.json" with { type: "json" };

const factories = { createGorillaSessions, createScsSessions };

const IN_JSON = { user: "é使😀", id: 7, tags: ["a"], theme: "dark" };
const IN_GOB = {
  user: "é使😀",
  id: goValue("uint", 7),
  big: 9007199254740993n,
  ratio: 0.5,
  raw: new Uint8Array([0, 255]),
  seen: goValue("time.Time", new Date("2026-12-01T00:00:00Z")),
  profile: goValue("main.User", { Name: "a" }, { "main.User": "struct { Name string }" }),
  theme: "dark",
};

describe.each(Object.entries(stored.sessions))("the stored %s record", (_name, session) => {
  const { factory, options, token, issuedAt, expiresAt, record } = session;
  const values = options.serializer === "json" ? IN_JSON : IN_GOB;

  async function load() {
    const now = () => stored.now;
    const store = memorySessionStore({ now });
    await store.create(record.key, Buffer.from(record.base64, "base64"), record.ttl);
    return { store, sessions: factories[factory]({ ...options, store, now }) };
  }

  test("opens with every value, its Go type and its times", async () => {
    const { sessions } = await load();
    expect(await sessions.verify(token)).toEqual({ payload: values, keyIndex: 0, issuedAt, expiresAt });
  });

  test("keeps its other values through an update, and is deleted by its cookie", async () => {
    const { store, sessions } = await load();
    await sessions.update(token, { theme: "light" });
    expect((await sessions.verify(token)).payload).toEqual({ ...values, theme: "light" });
    await sessions.revoke(token);
    expect(await store.get(record.key)).toBeNull();
  });
});

describe("a stored cookie with a login time", () => {
  const { loginAt, options, tokens, entries } = logins;
  const DAY = 86_400_000;

  async function loadAt(time) {
    const now = () => time;
    const store = memoryStore({ now });
    for (const [key, { value, ttl }] of Object.entries(entries)) await store.raise(key, value, ttl);
    const cookies = createSecureCookie({ ...options, now });
    const subject = ({ payload }) => payload.user;
    return { cookies, sessions: withRevocation(cookies, { store, subject, loginTimeField: "loginAt" }) };
  }

  test("opens whole, and keeps that time through an update", async () => {
    const { sessions } = await loadAt(logins.now + DAY);
    const values = { user: "alice", id: goValue("uint", 7), loginAt: BigInt(loginAt), theme: "dark" };
    expect((await sessions.verify(tokens.updated)).payload).toEqual(values);

    const request = new Request("https://example.com", { headers: { Cookie: `session=${tokens.updated}` } });
    const auth = tokenAuth({ tokens: sessions, from: { cookie: "session" } });
    const [, updated] = /=([^;]*)/.exec(await auth.update(request, { theme: "light" }));
    expect((await sessions.verify(updated)).payload).toEqual({ ...values, theme: "light" });
  });

  test("is ended by the stored logout, though it was signed again after that", async () => {
    const { sessions } = await loadAt(logins.now);
    expect(await sessions.tryVerify(tokens.loggedOut)).toMatchObject({ ok: false, code: "revoked" });
    expect(toPlain((await sessions.verify(tokens.loggedInAgain)).payload).user).toBe("bob");
  });

  test("ends 30 days after the login, while the cookie itself is still good", async () => {
    const { cookies, sessions } = await loadAt(loginAt + 30 * DAY + 60_000);
    expect(cookies.tryVerify(tokens.updated).ok).toBe(true);
    expect(await sessions.tryVerify(tokens.updated)).toMatchObject({ ok: false, code: "expired" });
  });
});
