// Single use and logout, in memory, on Redis and in a store of the user's own.
import assert from "node:assert/strict";
import { createAuthlink, secretFromParts } from "@tokenport/authlink";
import { tokenAuth } from "@tokenport/http";
import { memoryStore, type Store, StoreError, withRevocation } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { checkStore } from "@tokenport/revocation/testing";
import { createSignature } from "@tokenport/signature";
import { createSouth, generateKey, type Result } from "@tokenport/south";
import { createClient } from "redis";

const keys = [generateKey()];
const timeout = "1m";
const outcome = (result: Result<unknown>) => (result.ok ? "ok" : result.code);

const entries = new Map<string, { value: number; ends: number }>();
function live(key: string) {
  const entry = entries.get(key);
  return entry && entry.ends > Date.now() ? entry : undefined;
}
const ownStore: Store = {
  get: async (names) => names.map((key) => live(key)?.value ?? null),
  async add(key, value, ttl) {
    const entry = live(key) ?? { value, ends: Date.now() + ttl };
    entries.set(key, entry);
    return entry.value;
  },
  async raise(key, value, ttl) {
    const held = live(key) ?? { value, ends: 0 };
    const entry = { value: Math.max(held.value, value), ends: Math.max(held.ends, Date.now() + ttl) };
    entries.set(key, entry);
    return entry.value;
  },
};
await checkStore(ownStore);

const redis = await createClient({ url: process.env.REDIS_URL }).connect();
for (const store of [memoryStore({ maxEntries: 100 }), redisStore(redis, { prefix: "app:" }), ownStore]) {
  const app = { name: "My App", redirectUri: "https://example.com/login", sessionDuration: "15m" };
  const authlink = createAuthlink({ keys: [secretFromParts(keys[0], app.name)], app });
  const links = withRevocation(authlink, { store, timeout });
  const email = "alice+news@example.com";
  const link = await links.sign(email);
  assert.equal(outcome(await links.tryVerify(link, { email })), "ok");
  assert.equal((await links.consume(link, { email })).payload, email);
  assert.equal(outcome(await links.tryConsume(link, { email })), "revoked");

  const south = createSouth({ keys });
  const sessions = withRevocation(south, { store, timeout, subject: ({ payload }) => payload });
  const auth = tokenAuth({ tokens: sessions, from: { cookie: "sid" }, renewAfter: "1h" });
  const home = auth((_request, { payload }) => new Response(`Hello, ${payload}`));
  const logOutEverywhere = auth(async (_request, { payload }) => {
    await sessions.revokeSubject(payload);
    return new Response(null, { headers: { "Set-Cookie": auth.logout() } });
  });
  const from = (token: string) => new Request("https://example.com", { headers: { Cookie: `sid=${token}` } });
  const stolen = await sessions.sign("alice");
  assert.equal((await home(from(stolen))).status, 200);
  await logOutEverywhere(from(stolen));
  assert.equal((await home(from(stolen))).status, 401);
  const fresh = await sessions.sign("alice");
  assert.equal(await (await home(from(fresh))).text(), "Hello, alice");
  await sessions.revoke(fresh);
  assert.equal(outcome(await sessions.tryVerify(fresh)), "revoked");

  const devices = withRevocation(createSignature<{ user: string; session: string }>({ keys }), {
    store,
    timeout,
    subject: ({ payload }) => [`user:${payload.user}`, `session:${payload.session}`],
    lifetime: "168h",
  });
  const phone = await devices.sign({ user: "alice", session: "phone" });
  const laptop = await devices.sign({ user: "alice", session: "laptop" });
  await devices.revokeSubject("session:phone");
  assert.equal(outcome(await devices.tryVerify(phone)), "revoked");
  assert.equal((await devices.verify(laptop)).payload.session, "laptop");
}
await redis.quit();

const down: Store = { ...ownStore, get: () => Promise.reject(new Error("down")) };
const south = createSouth({ keys });
await assert.rejects(withRevocation(south, { store: down }).tryVerify(south.sign("alice")), StoreError);
