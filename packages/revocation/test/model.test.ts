// Random histories against a model that knows only the order of events, and no dates or entries.
import { tokenAuth } from "@tokenport/http";
import fc from "fast-check";
import { expect, test } from "vitest";
import { clock, formats, HOUR, loginFormats, setUp } from "./setups.js";

const user = fc.constantFrom("alice", "bob");
const pick = fc.nat(1000);
const event = fc.oneof(
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("sign"), user }) },
  fc.record({ kind: fc.constantFrom("renew", "renewAcrossLogout"), pick }),
  fc.record({ kind: fc.constantFrom("consume", "revoke"), pick }),
  fc.record({ kind: fc.constant("logOut"), user }),
  fc.record({
    kind: fc.constant("wait"),
    ms: fc.constantFrom(1, 599, 600, 1000, 2001, 90_000, HOUR / 2, HOUR - 1000, HOUR),
  }),
);

async function play(format, clockTolerance, events) {
  const { tokens, store, sign, check, checkBare, consume, revoke } = await setUp(format, { clockTolerance });
  const issued = new Map();

  async function expected({ token, user, isEnded }) {
    const bare = await checkBare(token, user);
    return bare === "ok" && isEnded ? "revoked" : bare;
  }

  async function issue(user) {
    // A format with no time has one token for each payload.
    const name = format.expires ? user : `${user}-${issued.size}`;
    const token = await sign(name);
    expect(issued.get(token)?.isEnded).not.toBe(true);
    expect(await check(token, name)).toBe("ok");
    issued.set(token, { token, user: name, isEnded: false });
  }

  async function logOut(user) {
    if (!format.expires) return;
    await tokens.revokeSubject(user);
    for (const held of issued.values()) if (held.user === user) held.isEnded = true;
  }

  for (const { kind, user, pick, ms } of events) {
    const held = [...issued.values()][pick % issued.size];
    if (kind === "sign") await issue(user);
    else if (kind === "logOut") await logOut(user);
    else if (kind === "wait") clock.time += ms;
    else if (!held) continue;
    else if (kind === "consume" || kind === "revoke") {
      if (kind === "revoke") await revoke(held.token, held.user);
      else expect(await consume(held.token, held.user)).toBe(await expected(held));
      held.isEnded = true;
    } else if ((await expected(held)) !== "ok") continue;
    else if (kind === "renew") await issue(held.user);
    else {
      // The renewal is made, and the old token checked again, while the logout is on its way to the store.
      store.before = async () => {
        store.before = () => {};
        clock.time += pick;
        await issue(held.user);
      };
      await logOut(held.user);
      store.before = () => {};
    }
    for (const each of issued.values()) expect(await check(each.token, each.user)).toBe(await expected(each));
  }

  clock.time += 2 * HOUR;
  const endless = format.expires ? [] : [...issued.values()].filter(({ isEnded }) => isEnded);
  expect(store.inner.size).toBe(endless.length);
}

test.each(formats)("$name follows the model", async (format) => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("0s", "90s"),
      fc.array(event, { minLength: 10, maxLength: 30 }),
      (clockTolerance, events) => play(format, clockTolerance, events),
    ),
    { numRuns: format.hmac ? 60 : 10 },
  );
});

// With a login time, the model knows logins, and any number of tokens for each.
const sessionEvent = fc.oneof(
  fc.record({ kind: fc.constantFrom("logIn", "logInWithNoTime", "logOut"), user }),
  fc.record({ kind: fc.constantFrom("someoneSignsItAgain", "weSignItAgain", "update"), pick }),
  fc.record({ kind: fc.constant("wait"), ms: fc.constantFrom(1, 600, 2001, HOUR / 3, HOUR - 1000) }),
);

async function playSessions(format, clockTolerance, events) {
  const options = { clockTolerance, loginTimeField: "loginAt", maxSessionAge: "2h" };
  const { tokens, bare, store, sign, signBare, check, checkBare } = await setUp(format, options);
  const auth = tokenAuth({ tokens, from: { cookie: "s" } });
  const loggedOut = new Set();
  const held = [];

  /** `undefined` near a session's end, which tolerance and post-dating may move. */
  async function isLive({ token, login }) {
    if (login.isEnded || (await checkBare(token)) !== "ok") return false;
    const age = login.at === undefined ? 0 : clock.time - login.at;
    return age <= 2 * HOUR || (age > 2 * HOUR + 200_000 ? false : undefined);
  }

  const signAgain = {
    someoneSignsItAgain: async (token) => bare.sign(bare.verify(token).payload, format.signOptions),
    weSignItAgain: (token) => tokens.sign(bare.verify(token).payload),
    async update(token) {
      const request = new Request("https://example.com", { headers: { Cookie: `s=${token}` } });
      return /=([^;]*)/.exec(await auth.update(request, { seen: `${clock.time}` }))[1];
    },
  };

  for (const { kind, user, pick, ms } of events) {
    const one = held[pick % held.length];
    if (kind === "wait") clock.time += ms;
    else if (kind === "logIn") held.push({ token: await sign(user), login: { user, at: clock.time } });
    else if (kind === "logInWithNoTime") {
      if (!loggedOut.has(user)) held.push({ token: await signBare(user), login: { user } });
    } else if (kind === "logOut") {
      await tokens.revokeSubject(user);
      loggedOut.add(user);
      for (const { login } of held) if (login.user === user) login.isEnded = true;
    } else if (one && (await checkBare(one.token)) === "ok") {
      // With no login time, `sign` starts a login, and another signer must check first, as the manual's Go does.
      const hasTime = one.login.at !== undefined;
      if (!hasTime && (kind === "weSignItAgain" || (one.login.isEnded && kind !== "update"))) continue;
      const wasLive = await isLive(one);
      const token = await signAgain[kind](one.token).catch(
        (error) => void expect(error.name).toBe("TokenError"),
      );
      if (kind !== "someoneSignsItAgain" && wasLive !== undefined) expect(token !== undefined).toBe(wasLive);
      if (token) held.push({ token, login: one.login });
    }
    for (const each of held) {
      const expected = await isLive(each);
      if (expected !== undefined) expect((await check(each.token)) === "ok").toBe(expected);
    }
  }
  clock.time += 3 * HOUR;
  expect(store.inner.size).toBe(0);
}

test.each(loginFormats)(
  "$name with a login time follows the model, whoever signs it again",
  async (format) => {
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom("0s", "90s"),
        fc.array(sessionEvent, { minLength: 15, maxLength: 40 }),
        (clockTolerance, events) => playSessions(format, clockTolerance, events),
      ),
      { numRuns: 60 },
    );
  },
);
