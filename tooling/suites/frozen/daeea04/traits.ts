// The published `traits`: a program reads them and calls their hooks, and the middleware calls a user's own.
import assert from "node:assert/strict";
import type { Changes, Records, Result, Saved, Traits } from "@tokenport/core-crypto/types";
import { authenticate, type Format, tokenAuth } from "@tokenport/http";
import { memoryStore, withRevocation } from "@tokenport/revocation";
import { createSecureCookie, generateKey, goValue, isGoValue, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions, createScsSessions } from "@tokenport/sessions";
import { createSouth } from "@tokenport/south";
import { z } from "zod";
import { ownStore } from "./lib/store.js";

const HOUR = 3_600_000;
const START = Date.parse("2025-06-01T12:00:00Z");
let time = START;
const now = () => time;
const keys = [generateKey()];
const [name, from] = ["session", { cookie: "session" }] as const;
const schema = z.preprocess(toPlain, z.object({ user: z.string().min(1) }));
const tokenIn = (setCookie = "") => /=([^;]*)/.exec(setCookie)?.[1] ?? "";
const requestWith = (token: string) =>
  new Request("https://example.com", { headers: { Cookie: `session=${token}` } });

{
  const south = createSouth({ keys, now, ttl: "1h", clockTolerance: "2s", cookiePath: "/app" });
  const traits: Traits = south.traits;
  assert.deepEqual(
    [traits.payload, traits.hasIssuedAt, traits.lifetime, traits.signOptions, traits.verifyOptions],
    ["text", true, HOUR, [], []],
  );
  assert.deepEqual(
    [traits.cookiePath, traits.now(), traits.tolerance, traits.timeStep],
    ["/app", START, 2000, 1000],
  );
  const backdated = traits.signAt?.(START - 60_000, () => south.sign("alice"));
  assert.equal(south.verify(backdated).issuedAt, START - 60_000);
}

const whole = createSecureCookie({ keys, name, now });
const cookies = createSecureCookie({ keys, name, now, schema });
{
  const { traits } = cookies;
  assert.equal(traits.cookieName, "session");
  const result = await traits.verifyWhole?.(whole.sign({ user: "alice", credits: goValue("uint", 7) }));
  assert.ok(result?.ok);
  const changed = traits.withChanges?.(result.payload, { credits: 6 });
  assert.deepEqual(traits.toPlain?.(changed), { user: "alice", credits: 6 });
  const { credits } = whole.verify(whole.sign(changed)).payload;
  assert.equal(isGoValue(credits) && credits.type, "uint");
}

{
  const sessions = withRevocation(cookies, {
    store: memoryStore({ now }),
    subject: ({ payload }) => payload.user,
    loginTimeField: "loginAt",
  });
  const { traits } = sessions;
  const token = await sessions.sign({ user: "alice" });
  const { payload } = whole.verify(token);
  time += HOUR;
  const again = await traits.signAgain?.({ ...payload, theme: "dark" }, payload, {});
  assert.deepEqual(toPlain(whole.verify(again).payload), { user: "alice", theme: "dark", loginAt: START });
  const origin = { token, verifier: cookies.traits, payload: { user: "alice" } };
  assert.deepEqual(toPlain(await traits.keepLogin?.({ user: "al" }, origin)), { user: "al", loginAt: START });

  const isRevoked = traits.revocationFor?.(whole.traits);
  assert.equal(await isRevoked?.(token, whole.verify(token)), false);
  await sessions.revokeSubject("alice");
  assert.equal(await isRevoked?.(token, whole.verify(token)), true);
}

{
  const sessions = createGorillaSessions({ keys, name, now, schema, store: ownStore() });
  const records: Records | undefined = sessions.traits.records;
  assert.ok(records);
  const token = await sessions.sign({ user: "alice" });
  const saved: Saved = await records.update(token, { user: "bob" });
  assert.deepEqual(saved.verified.payload, { user: "bob" });
  assert.equal(records.isDue?.(saved.verified), false);
  time += HOUR;
  assert.equal((await sessions.verify((await records.extend(token)).token)).issuedAt, time);
  await records.revoke("not a token");
  await records.revoke(token);
  assert.equal((await sessions.tryVerify(token)).ok, false);

  const rolling = createScsSessions({ store: ownStore(), idleTimeout: "20m" });
  assert.equal(rolling.traits.records?.isDue?.(await rolling.verify(await rolling.sign({}))), true);
}

type Fields = Record<string, unknown>;
const required = { payload: "json", hasIssuedAt: true, signOptions: [], verifyOptions: [], now } as const;

{
  // A format of the user's own, with nothing but the members that `Traits` requires.
  const tokens: Format<Fields> = {
    sign: (payload) => whole.sign(payload),
    tryVerify: (token) => whole.tryVerify(token),
    traits: required,
  };
  const auth = tokenAuth({ tokens, from });
  const token = tokenIn(await auth.login(requestWith(""), { user: "alice" }));
  const updated = tokenIn(await auth.update(requestWith(token), { theme: "dark" }));
  assert.deepEqual(whole.verify(updated).payload, { user: "alice", theme: "dark" });
}

{
  // One whose hooks keep a hidden field, mark each token that is signed again, and judge another format's tokens.
  const tokens: Format<{ user: string }> = {
    sign: (payload) => cookies.sign(payload),
    tryVerify: (token) => cookies.tryVerify(token),
    traits: {
      ...required,
      verifyWhole: (token) => whole.tryVerify(token),
      withChanges: (payload, changes) => ({ ...(payload as Fields), ...changes, changed: true }),
      toPlain,
      signAgain: async (payload) => whole.sign({ ...(payload as Fields), again: true }),
      keepLogin: async (converted) => ({ ...(converted as Fields), kept: true }),
      revocationFor:
        () =>
        async (_token, { payload }) =>
          (payload as Fields).user === "mallory",
    },
  };
  const request = requestWith(whole.sign({ user: "alice", hidden: 1 }));
  const updated = tokenIn(await tokenAuth({ tokens, from }).update(request, { user: "bob" }));
  assert.deepEqual(whole.verify(updated).payload, { user: "bob", hidden: 1, changed: true, again: true });

  const south = createSouth({ keys, now });
  const options = { tokens, from, accept: [{ tokens: south, convert: (user: string) => ({ user }) }] };
  const moved = await authenticate(requestWith(south.sign("alice")), options);
  assert.equal(whole.verify(tokenIn(moved.setCookie)).payload.kept, true);
  const refused = await authenticate(requestWith(south.sign("mallory")), options);
  assert.equal(!refused.ok && refused.code, "revoked");
}

{
  // One that keeps its own records.
  const rows = new Map<string, Fields>();
  const extended: string[] = [];
  const saved = (token: string): Saved => ({ token, verified: { payload: rows.get(token), keyIndex: 0 } });
  const records: Records = {
    async update(token: string, changes: Changes) {
      rows.set(token, { ...rows.get(token), ...changes });
      return saved(token);
    },
    async extend(token) {
      extended.push(token);
      return saved(token);
    },
    revoke: async (token) => void rows.delete(token),
    isDue: () => true,
  };
  const tokens: Format<Fields> = {
    async sign(payload) {
      const id = crypto.randomUUID();
      rows.set(id, payload);
      return id;
    },
    async tryVerify(token): Promise<Result<Fields>> {
      const payload = rows.get(token as string);
      return payload ? { ok: true, payload, keyIndex: 0 } : { ok: false, code: "revoked", message: "gone" };
    },
    traits: { ...required, hasIssuedAt: false, lifetime: HOUR, records },
  };
  const auth = tokenAuth({ tokens, from });
  const id = tokenIn(await auth.login(requestWith(""), { user: "alice" }));
  await auth(() => new Response())(requestWith(id));
  assert.deepEqual(extended, [id]);
  await auth.update(requestWith(id), { theme: "dark" });
  assert.deepEqual(rows.get(id), { user: "alice", theme: "dark" });
  await auth.logout(requestWith(id));
  assert.equal(rows.size, 0);
}
