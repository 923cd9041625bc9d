// Revocation as a service meets it: under the middleware.
import { once } from "node:events";
import { createServer } from "node:http";
import { createFst } from "@tokenport/fst";
import { tokenAuth } from "@tokenport/http";
import { tokenAuth as nodeAuth } from "@tokenport/http/node";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSouth } from "@tokenport/south";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { StoreError, withRevocation } from "../src/index.js";
import { clock, datedFormats, HOUR, keys, NOW, now, setUp, userOf, watched } from "./setups.js";

const MINUTE = 60_000;
const newKeys = [new Uint8Array(32).fill(9)];
const requestWith = (token, name = "sid") =>
  new Request("https://example.com", { headers: { Cookie: `${name}=${token}` } });

/** `visit` sends a cookie to a handler, and gives the status and the cookie that came back. */
function site(tokens, options) {
  const name = options?.from?.cookie ?? tokens.traits.cookieName ?? "sid";
  const auth = tokenAuth({ tokens, from: { cookie: name }, renewAfter: "10m", ...options });
  async function visit(token, handle = () => {}) {
    const handler = auth(async (request, verified) => (await handle(request, verified)) ?? new Response());
    const { status, headers } = await handler(requestWith(token, name));
    return { status, cookie: headers.get("Set-Cookie")?.match(/=([^;]*)/)[1] };
  }
  const statuses = (...sent) => Promise.all(sent.map(async (token) => (await visit(token)).status));
  const logIn = async (payload) => (await auth.login(requestWith(""), payload)).match(/=([^;]*)/)[1];
  return { auth, visit, statuses, logIn };
}

function southSessions(options) {
  const store = watched();
  const south = createSouth({ keys: newKeys, ttl: "1h", now });
  return { store, sessions: withRevocation(south, { store, subject: userOf, ...options }) };
}

beforeEach(() => {
  clock.time = NOW + 400;
});

describe.each(datedFormats)("$name", (format) => {
  async function loggedIn() {
    const setup = await setUp(format);
    const served = site(setup.tokens, { verifyOptions: setup.optionsFor("alice") });
    const logIn = () => served.logIn(format.holding("alice"));
    const token = await logIn();
    clock.time += 11 * MINUTE;
    return { ...setup, ...served, logIn, token };
  }

  test("logging out everywhere ends each copy of a renewed cookie, and a login then works", async () => {
    const { tokens, auth, visit, statuses, logIn, token } = await loggedIn();
    const { cookie: renewed } = await visit(token);
    expect(renewed).not.toBe(token);
    expect(await statuses(token, renewed)).toEqual([200, 200]);
    const answer = await visit(token, async () => {
      await tokens.revokeSubject("alice");
      return new Response(null, { headers: { "Set-Cookie": auth.logout() } });
    });
    expect(answer).toEqual({ status: 200, cookie: "" });
    expect(await statuses(token, renewed, await logIn())).toEqual([401, 401, 200]);
  });

  describe.each([
    ["revokeSubject", ({ tokens }) => tokens.revokeSubject("alice")],
    ["revoke", ({ revoke, token }) => revoke(token)],
  ])("%s", (_name, end) => {
    test("while the handler runs stops the renewal", async () => {
      const setup = await loggedIn();
      expect(await setup.visit(setup.token, () => end(setup))).toEqual({ status: 200, cookie: undefined });
    });

    test("between the check and the signing stops the renewal", async () => {
      const setup = await loggedIn();
      setup.store.after = () => {
        setup.store.after = () => {};
        return end(setup);
      };
      expect(await setup.visit(setup.token)).toEqual({ status: 200, cookie: undefined });
    });
  });

  test("a renewal that is sent while the logout is on its way to the store is ended too", async () => {
    const { tokens, store, visit, statuses, token } = await loggedIn();
    let renewed = "";
    store.before = async () => {
      store.before = () => {};
      clock.time += 1100;
      renewed = (await visit(token)).cookie;
      expect(await statuses(renewed)).toEqual([200]);
    };
    await tokens.revokeSubject("alice");
    expect(await statuses(token, renewed)).toEqual([401, 401]);
  });
});

test("logging out this device ends each copy of its cookie, and no other device", async () => {
  const sessions = withRevocation(createSignature({ keys, now }), {
    store: watched(),
    subject: ({ payload }) => [`user:${payload.user}`, `session:${payload.session}`],
    lifetime: "1h",
  });
  const { visit, statuses, logIn } = site(sessions);
  const [phone, laptop] = [await logIn({ user: "a", session: 1 }), await logIn({ user: "a", session: 2 })];
  clock.time += 11 * MINUTE;
  const { cookie: thiefs } = await visit(phone);
  expect(await statuses(thiefs)).toEqual([200]);
  await visit(phone, (_request, { payload }) => sessions.revokeSubject(`session:${payload.session}`));
  expect(await statuses(phone, thiefs, laptop)).toEqual([401, 401, 200]);
  await sessions.revokeSubject("user:a");
  expect(await statuses(laptop)).toEqual([401]);
});

test("revoking the admitted string logs a device out, and a login in that second works", async () => {
  const { sessions } = southSessions({ subject: undefined });
  const { auth, visit, statuses, logIn } = site(sessions, { renewAfter: undefined });
  const token = await logIn("alice");
  await visit(token, (request) => sessions.revoke(auth.rawToken(request)));
  expect(await statuses(token, await logIn("alice"))).toEqual([401, 200]);
});

test("a renewal keeps the fields that a schema hides, and the logout ends it", async () => {
  const signer = createSignature({ keys, now, schema: z.object({ user: z.string() }) });
  const sessions = withRevocation(signer, { store: watched(), subject: userOf, lifetime: "1h" });
  const { visit, statuses, logIn } = site(sessions);
  const token = await logIn({ user: "alice", role: "admin" });
  clock.time += 11 * MINUTE;
  const { cookie } = await visit(token);
  expect(createSignature({ keys, now }).verify(cookie).payload).toEqual({ user: "alice", role: "admin" });
  await sessions.revokeSubject("alice");
  expect(await statuses(token, cookie)).toEqual([401, 401]);
});

describe.each(datedFormats)("an old token of $name under accept", (format) => {
  async function migrating() {
    const { store, sessions } = southSessions();
    const old = await setUp(format, { store, subject: undefined });
    // Where the format itself does not know how long its tokens live, the wrapper says.
    const tokens = old.bare.traits.lifetime === HOUR ? old.bare : old.tokens;
    const convert = (payload) => userOf({ payload });
    const from = { cookie: tokens.traits.cookieName ?? "sid" };
    const accept = [{ tokens, convert, verifyOptions: old.optionsFor("alice") }];
    return { old, sessions, token: await old.signBare(), ...site(sessions, { from, accept }) };
  }

  test("dies with its subject, as does the cookie that replaced it", async () => {
    const { sessions, visit, statuses, token } = await migrating();
    const { cookie } = await visit(token);
    expect(cookie).toMatch(/^alice:/);
    await sessions.revokeSubject("alice");
    expect(await statuses(token, cookie)).toEqual([401, 401]);
  });

  test("is not replaced if the user logs out meanwhile", async () => {
    const { sessions, visit, token } = await migrating();
    expect(await visit(token, () => sessions.revokeSubject("alice"))).toEqual({
      status: 200,
      cookie: undefined,
    });
  });

  test("is ended by revoke on a wrapper of its own format", async () => {
    const { old, statuses, token } = await migrating();
    await old.revoke(token);
    expect(await statuses(token)).toEqual([401]);
  });
});

test("a revoked token is not let back in by accept", async () => {
  const { sessions } = southSessions({ keepFor: "24h" });
  const { statuses } = site(sessions, { accept: [createSouth({ keys: newKeys, ttl: "24h", now })] });
  const tokens = await Promise.all(["revoked", "out", "live"].map((user) => sessions.sign(user)));
  await sessions.revoke(tokens[0]);
  await sessions.revokeSubject("out");
  expect(await statuses(...tokens)).toEqual([401, 401, 200]);
  clock.time += 23 * HOUR;
  expect(await statuses(...tokens)).toEqual([401, 401, 200]);
});

test.each([
  [{ lifetime: "1h" }, undefined, 401],
  [{}, "1h", 401],
  [{ lifetime: "1h", keepFor: "1h10m" }, undefined, 200],
  [{ lifetime: "30m", keepFor: "40m" }, "1h", 200],
])(
  "under %j, a more tolerant verifier in accept never admits a revoked token",
  async (options, ttl, forOthers) => {
    const sessions = withRevocation(createSignature({ keys, now }), { store: watched(), ...options });
    const accept = [createSignature({ keys, now, clockTolerance: "10m" })];
    const { statuses } = site(sessions, { accept, renewAfter: undefined });
    const [ended, other] = [await sessions.sign("a", { ttl }), await sessions.sign("b", { ttl })];
    await sessions.revoke(ended);
    clock.time += HOUR + 5000;
    expect(await statuses(ended, other)).toEqual([401, forOthers]);
    clock.time += 9 * MINUTE;
    expect(await statuses(ended, other)).toEqual([401, forOthers]);
  },
);

test.each([
  [/give it as withRevocation/, createSignature({ keys })],
  [/keepFor: "24h0m0s"/, createFst({ keys, ttl: "24h" })],
])("a set-up whose old tokens would escape a logout is refused: %s", (message, tokens) => {
  expect(() => site(southSessions().sessions, { accept: [{ tokens, convert: String }] })).toThrow(message);
});

describe.each([
  ["is down", () => Promise.reject(new Error("down"))],
  ["is silent", () => new Promise(() => {})],
])("a store that %s", (_name, fail) => {
  const timeout = "200ms";

  test.each([[{}], [{ optional: true }]])("gives 500 under %j, and logs nobody out", async (options) => {
    const { store, sessions } = southSessions({ timeout });
    const old = createSouth({ keys, ttl: "1h", now });
    const onReject = vi.fn();
    const auth = nodeAuth({ tokens: sessions, accept: [old], from: { cookie: "sid" }, onReject, ...options });
    const errors = [];
    const server = createServer((req, res) =>
      auth(req, res, (error) => {
        if (error) errors.push(error);
        res.writeHead(error ? 500 : 200).end();
      }),
    ).listen(0, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, "listening");
    const send = (token) =>
      fetch(`http://127.0.0.1:${server.address().port}`, { headers: { Cookie: `sid=${token}` } });

    for (const token of [await sessions.sign("alice"), old.sign("alice")]) {
      store.before = fail;
      const { status, headers } = await send(token);
      expect([status, headers.get("Set-Cookie")]).toEqual([500, null]);
      store.before = () => {};
      expect((await send(token)).status).toBe(200);
    }
    expect(errors).toEqual([expect.any(StoreError), expect.any(StoreError)]);
    expect(onReject).not.toHaveBeenCalled();
  });

  test("is not taken for a bad request where verifyOptions reads the request", async () => {
    const store = watched();
    const sessions = withRevocation(createLuciTokens({ keys, ttl: "1h", now }), { store, timeout });
    const { visit, logIn } = site(sessions, { verifyOptions: (request) => ({ state: request.url }) });
    const token = await logIn({});
    store.before = fail;
    await expect(visit(token)).rejects.toThrow(StoreError);
  });

  test("only after the check costs the renewal, and not the session", async () => {
    const { store, sessions } = southSessions({ timeout });
    const onError = vi.fn();
    const { visit, logIn } = site(sessions, { onError });
    const token = await logIn("alice");
    clock.time += 11 * MINUTE;
    const answer = await visit(token, () => {
      store.before = fail;
    });
    expect(answer).toEqual({ status: 200, cookie: undefined });
    expect(onError.mock.calls[0][0].code).toBe("not-renewed");
  });
});
