// Random histories against a model that knows only the order of events, and no dates or entries.
import fc from "fast-check";
import { expect, test } from "vitest";
import { clock, formats, HOUR, setUp } from "./setups.js";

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
