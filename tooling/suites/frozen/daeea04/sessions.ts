// Sessions in a store, with and without the middleware, and sessions in a cookie with Go's types and a login time.
import assert from "node:assert/strict";
import { Deadline, readTimeout } from "@tokenport/core-crypto/store";
import { authenticate, tokenAuth } from "@tokenport/http";
import { memoryStore, withRevocation } from "@tokenport/revocation";
import { createSecureCookie, withChanges } from "@tokenport/securecookie";
import {
  createGorillaSessions,
  createScsSessions,
  generateKey,
  goValue,
  isTokenError,
  memorySessionStore,
  type SessionStore,
  type Sessions,
  StoreError,
  toPlain,
} from "@tokenport/sessions";
import { redisSessionStore } from "@tokenport/sessions/redis";
import { checkSessionStore } from "@tokenport/sessions/testing";
import { createClient } from "redis";
import { z } from "zod";
import { ownStore } from "./lib/store.js";

const keys = [generateKey()];
const [name, timeout, from] = ["session", "1m", { cookie: "session" }] as const;
const schema = z.preprocess(toPlain, z.looseObject({ user: z.string().min(1) }));
const isRevoked = (error: unknown) => isTokenError(error) && error.code === "revoked";
const tokenIn = (setCookie = "") => /=([^;]*)/.exec(setCookie)?.[1] ?? "";
const requestWith = (token: string) =>
  new Request("https://example.com", { headers: { Cookie: `session=${token}` } });

await checkSessionStore(ownStore());

const redis = await createClient({ url: process.env.REDIS_URL }).connect();
for (const store of [ownStore(), memorySessionStore(), redisSessionStore(redis)]) {
  const layouts: Sessions<z.infer<typeof schema>>[] = [
    createGorillaSessions({ keys, name, store, schema, timeout }),
    createGorillaSessions({
      keys,
      name,
      store,
      schema,
      timeout,
      serializer: "json",
      prefix: "s_",
      ttl: "1h",
    }),
    createScsSessions({ store, schema, timeout, prefix: "", lifetime: "1h", hashTokenInStore: true }),
  ];
  for (const sessions of layouts) {
    const token = await sessions.sign({ user: "alice", flash: "hello" });
    await Promise.all([
      sessions.update(token, { theme: "dark" }),
      sessions.update(token, { flash: undefined }),
    ]);
    assert.deepEqual((await sessions.verify(token)).payload, { user: "alice", theme: "dark" });
    await assert.rejects(sessions.update(token, { user: "" }), TypeError);

    const next = tokenIn(
      await tokenAuth({ tokens: sessions, from }).login(requestWith(token), { user: "bob" }),
    );
    await assert.rejects(sessions.verify(token), isRevoked);
    assert.equal((await sessions.verify(next)).payload.user, "bob");
    await sessions.revoke(next);
    await assert.rejects(sessions.update(next, { theme: "light" }), isRevoked);
  }
}
await redis.quit();

{
  // A renewal extends the record, through the four methods.
  let time = Date.now();
  const rows = new Map<string, { data: Uint8Array; ends: number }>();
  const tokens = createGorillaSessions({ keys, name, store: ownStore(rows), now: () => time });
  const token = await tokens.sign({ user: "alice" });
  const [row] = [...rows];
  assert.match(row[0], /^session_[A-Z2-7]{52}$/);
  row[1].ends = Date.now() + 600_000;
  time += 7_200_000;
  const { setCookie } = await authenticate(requestWith(token), { tokens, from, renewAfter: "1h" });
  assert.equal((await tokens.verify(tokenIn(setCookie))).payload.user, "alice");
  assert.ok((rows.get(row[0])?.ends ?? 0) > Date.now() + 86_400_000);
}

{
  const down: SessionStore = { ...ownStore(), create: () => Promise.reject(new Error("down")) };
  await assert.rejects(createScsSessions({ store: down }).sign({ user: "alice" }), StoreError);
  const deadline = new Deadline("the store", readTimeout("1ms"));
  await assert.rejects(async () => deadline.ask(() => new Promise(() => {})), StoreError);
}

{
  const auth = tokenAuth({
    tokens: createScsSessions({ store: memorySessionStore(), idleTimeout: "20m" }),
    from,
    cookie: { maxAge: (values) => (values.__rememberMe === true ? "24h" : false) },
  });
  assert.doesNotMatch(await auth.login(requestWith(""), { user: "alice" }), /Max-Age/);
  assert.match(await auth.login(requestWith(""), { user: "alice", __rememberMe: true }), /Max-Age=86400/);
}

{
  let time = Date.parse("2025-06-01T12:00:00Z");
  const now = () => time;
  const whole = createSecureCookie({ keys, name, now });
  const { payload } = whole.verify(whole.sign({ user: "alice", credits: goValue("uint", 7) }));
  assert.deepEqual(toPlain(withChanges(payload, { credits: 6 })), { user: "alice", credits: 6 });

  const narrow = z.preprocess(toPlain, z.object({ user: z.string(), theme: z.string().optional() }));
  const sessions = withRevocation(createSecureCookie({ keys, name, now, schema: narrow }), {
    store: memoryStore({ now }),
    subject: ({ payload }) => payload.user,
    loginTimeField: "loginAt",
    maxSessionAge: "168h",
  });
  const auth = tokenAuth({ tokens: sessions, from });
  const loginAt = time;
  const token = tokenIn(await auth.login(requestWith(""), { user: "alice" }));
  time += 7_200_000;
  const updated = tokenIn(await auth.update(requestWith(token), { theme: "dark" }));
  assert.deepEqual(toPlain(whole.verify(updated).payload), { user: "alice", theme: "dark", loginAt });
  await sessions.revokeSubject("alice");
  await assert.rejects(sessions.verify(updated), isRevoked);
  assert.equal((await sessions.verify(await sessions.sign({ user: "alice" }))).payload.user, "alice");
}
