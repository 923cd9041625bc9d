// Seeded sequences of every call, through two tokenAuth, beside a plain model. Several requests are open at once, as
// with other tabs and slow handlers, and Go saves and logs out between their calls.
import { createSecureCookie, withChanges } from "@tokenport/securecookie";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { tokenAuth } from "../src/index.js";
import { key } from "./suite/fixtures.js";
import { fieldsOf, HOMES, schema } from "./suite/homes.js";

const from = { cookie: "s" };
const requestWith = (cookie) =>
  new Request("https://example.com/", { headers: cookie ? { Cookie: `s=${cookie}` } : {} });
const tokenIn = (header) => /^s=([^;]*)/.exec(header ?? "")?.[1];
const changed = (values, changes) =>
  Object.fromEntries(Object.entries({ ...values, ...changes }).filter(([, value]) => value !== undefined));

/**
 * In the model, a session is `{ values, born, isDeleted }`. All cookies of a stored session lead to one such object,
 * and each signed cookie has its own. An edit is `{ change, intent }`.
 */
function world(home) {
  let time = 1_000_000;
  let loggedOutAt = 0;
  const { make, end, isStored = false } = home(() => time);
  const go = make();
  const auths = [{ tokens: make({ schema }), optional: true, renewAfter: "3s" }, { tokens: make() }].map(
    (options) => tokenAuth({ ...options, from }),
  );
  const known = new Map();
  const open = [];
  let browser = "";

  const isLive = (session) =>
    session && !session.isDeleted && !(session.values.user && session.born <= loggedOutAt);
  const applied = (values, edits) =>
    edits.reduce(
      (now, { change, intent }) => (intent === "logout" ? {} : changed(now, change?.(now))),
      values,
    );

  async function begin(cookie, isGuarded) {
    const request = requestWith(cookie);
    const came = known.get(cookie);
    const session = isLive(came) ? came : undefined;
    const tab = {
      request,
      came,
      session,
      seen: session?.values ?? {},
      edits: [],
      sent: undefined,
      leave: null,
      response: null,
    };
    const handled = new Promise((resolve) => {
      tab.leave = () => resolve(new Response());
    });
    if (!isGuarded) tab.response = handled;
    else
      await new Promise((entered) => {
        tab.response = auths[0](() => entered() ?? handled)(request);
      });
    open.push(
      Object.assign(tab, { sessions: await Promise.all(auths.map((auth) => auth.session(request))) }),
    );
  }

  async function finish(tab) {
    open.splice(open.indexOf(tab), 1);
    tab.leave();
    const renewed = tokenIn((await tab.response).headers.get("Set-Cookie"));
    if (renewed) {
      expect([tab.sent, isLive(tab.session)], "a renewal undoes no write and no logout").toEqual([
        undefined,
        true,
      ]);
      known.set(renewed, tab.session);
    }
    browser = tab.sent ?? renewed ?? browser;
  }

  /** Makes a write in both worlds. `outcome` is an error's name, `null` for a logout, or `{ values, isNew }`. */
  async function write(tab, outcome, run) {
    const sent = await run().then(tokenIn, (error) => error);
    // A request that has learnt that its session has ended no longer shows it.
    if (outcome && sent?.code === "revoked") tab.seen = {};
    if (typeof outcome === "string") return expect(sent?.name).toBe(outcome);
    if (sent instanceof Error) throw sent;
    const { session: old } = tab;
    if (isStored && (!outcome || outcome.isNew))
      for (const ended of [old, tab.came]) if (ended) ended.isDeleted = true;
    if (!outcome) tab.session = undefined;
    else if (outcome.isNew) tab.session = { values: outcome.values, born: time };
    else tab.session = Object.assign(isStored ? old : { ...old }, { values: outcome.values });

    if (!outcome) expect(sent).toBe("");
    else if (outcome.isNew || !isStored) expect(sent).toBeTruthy();
    if (sent) known.set(sent, tab.session);
    Object.assign(tab, { sent: sent ?? tab.sent, seen: tab.session?.values ?? {} });
  }

  function outcomeOfSave({ session, edits: all }, which) {
    const edits = all.slice(all.findLastIndex(({ intent }) => intent === "logout") + 1);
    if (edits.length === 0) return null;
    const has = (intent) => edits.some((edit) => edit.intent === intent);
    let base = edits.length < all.length ? undefined : session;
    if (base && !isLive(base)) {
      if (!has("login")) return "TokenError";
      base = undefined;
    }
    const values = applied(base?.values ?? {}, edits);
    if (has("login") && which === 0 && !values.user) return "TypeError";
    return {
      values,
      isNew: !base || has("login") || base.values.user !== values.user || (isStored && has("new-id")),
    };
  }

  const edit = (call, change, intent) => (tab, which) => {
    call(tab.sessions[which]);
    tab.edits.push({ change, intent });
  };
  const CALLS = {
    set: (n) =>
      edit(
        (session) => session.set(`f${n % 3}`, n),
        () => ({ [`f${n % 3}`]: n }),
      ),
    setUser: () =>
      edit(
        (session) => session.set("user", "alice"),
        () => ({ user: "alice" }),
      ),
    unsetUser: () =>
      edit(
        (session) => session.set("user", undefined),
        () => ({ user: undefined }),
      ),
    addFlash: (n) =>
      edit(
        (session) => session.addFlash(n),
        ({ _flash = [] }) => ({ _flash: [..._flash, n] }),
      ),
    login: () =>
      edit(
        (session) => session.login({ user: "alice" }),
        () => ({ user: "alice" }),
        "login",
      ),
    renewId: () => edit((session) => session.renewId(), undefined, "new-id"),
    logout: () => edit((session) => session.logout(), undefined, "logout"),
    flashes: () => (tab, which) => {
      const { _flash: seen = [] } = applied(tab.seen, tab.edits);
      expect(tab.sessions[which].flashes()).toEqual(seen);
      const unseen = ({ _flash = [] }) => _flash.filter((flash) => !seen.includes(flash));
      if (seen.length > 0)
        tab.edits.push({ change: (now) => ({ _flash: unseen(now).length > 0 ? unseen(now) : undefined }) });
    },
    pop: (n) => (tab, which) => {
      const name = `f${n % 3}`;
      const seen = applied(tab.seen, tab.edits)[name];
      expect(tab.sessions[which].pop(name)).toBe(seen);
      if (seen !== undefined)
        tab.edits.push({ change: (now) => (now[name] === seen ? { [name]: undefined } : {}) });
    },
    save: () => async (tab, which) => {
      const run = async () => (await tab.sessions[which].save(new Response())).headers.get("Set-Cookie");
      if (tab.edits.length === 0) return expect(await run()).toBeNull();
      const outcome = outcomeOfSave(tab, which);
      await write(tab, outcome, run);
      if (typeof outcome !== "string") tab.edits = [];
      else if (
        outcome === "TypeError" &&
        !isLive(tab.session) &&
        !tab.edits.some(({ intent }) => intent === "logout")
      )
        tab.seen = {};
    },
    shortLogin: () => async (tab, which) => {
      await write(tab, { values: { user: "alice" }, isNew: true }, () =>
        auths[which].login(tab.request, { user: "alice" }),
      );
      tab.edits = [];
    },
    shortUpdate: (n) => (tab, which) => {
      const mayUpdate = isLive(tab.session) && (which === 1 || tab.session.values.user);
      const outcome = mayUpdate ? { values: { ...tab.session.values, u: n }, isNew: false } : "TokenError";
      return write(tab, outcome, () => auths[which].update(tab.request, { u: n }));
    },
    shortLogout: () => async (tab, which) => {
      await write(tab, null, () => auths[which].logout(tab.request));
      tab.edits = [];
    },
    finish: () => finish,
  };

  const OUTSIDE = {
    begin: (n) => begin(browser, n % 2 === 0),
    beginWithOldCopy: (n) => begin([...known.keys()][n % known.size], true),
    async goSaves(n) {
      const session = known.get(browser);
      if (!isLive(session)) return;
      const values = { ...session.values, g: n };
      browser = await (isStored
        ? go.update(browser, { g: n })
        : go.sign(withChanges((await go.verify(browser)).payload, { g: n })));
      known.set(browser, Object.assign(isStored ? session : { ...session }, { values }));
    },
    async goLogsOut() {
      if (!browser) return;
      await end?.(browser);
      if (isStored) known.get(browser).isDeleted = true;
      else if (end) loggedOutAt = time;
      browser = "";
    },
  };

  async function compare() {
    for (const [token, session] of known) {
      const result = await go.tryVerify(token);
      expect(result.ok && fieldsOf(result.payload)).toEqual(isLive(session) && session.values);
    }
    for (const { request, sessions, seen, edits } of open) {
      for (const session of sessions) expect(fieldsOf(session.values)).toEqual(applied(seen, edits));
      expect(auths[0].token(request)?.payload.user).toBe(seen.user);
    }
  }

  return async (commands) => {
    for (const [n, [name, pick, which]] of commands.entries()) {
      time += 1000;
      if (name in OUTSIDE) await OUTSIDE[name](n + pick);
      else {
        if (open.length === 0) await begin(browser, pick % 2 === 0);
        await CALLS[name](n)(open[pick % open.length], which);
      }
      await compare();
    }
  };
}

const WEIGHTS = {
  ...{
    set: 3,
    setUser: 1,
    unsetUser: 1,
    addFlash: 2,
    flashes: 2,
    pop: 1,
    login: 2,
    renewId: 1,
    logout: 1,
    save: 8,
  },
  ...{
    shortLogin: 2,
    shortUpdate: 2,
    shortLogout: 1,
    finish: 5,
    begin: 4,
    beginWithOldCopy: 2,
    goSaves: 2,
    goLogsOut: 1,
  },
};
const name = fc.oneof(
  ...Object.entries(WEIGHTS).map(([one, weight]) => ({ arbitrary: fc.constant(one), weight })),
);
const commands = fc.array(fc.tuple(name, fc.nat(11), fc.nat(1)), {
  minLength: 10,
  maxLength: 50,
  size: "max",
});

describe.each(Object.entries(HOMES))("with %s", (_name, home) => {
  test("every call does what the model does", () =>
    fc.assert(
      fc.asyncProperty(commands, (list) => world(home)(list)),
      { numRuns: 100 },
    ));
});

describe.each(Object.entries(HOMES).filter(([, home]) => home(Date.now).end))(
  "with %s, whose calls overtake each other,",
  (_name, home) => {
    /** Starts each request's handler, and lets the scheduler decide the order in which their store calls land. */
    async function race(scheduler, handlers) {
      let [time, isRacing] = [1_000_000, false];
      const slowed =
        (method) =>
        (...call) =>
          isRacing ? scheduler.schedule(Promise.resolve()).then(() => method(...call)) : method(...call);
      const around = (store) =>
        Object.fromEntries(Object.entries(store).map(([name, method]) => [name, slowed(method)]));
      const { make, end } = home(() => ++time, around);
      const token = await make().sign({ user: "alice" });
      // An instance for each, as in separate processes.
      const handle = async (handler) => {
        const session = await tokenAuth({ tokens: make({ schema }), from }).session(requestWith(token));
        if (!session.get("user")) return undefined;
        await handler(session, () => end(token));
        return tokenIn((await session.save(new Response())).headers.get("Set-Cookie")) ?? token;
      };
      isRacing = true;
      const outcomes = await scheduler.waitFor(Promise.allSettled(handlers.map(handle)));
      isRacing = false;
      for (const { reason } of outcomes) if (reason) expect(reason.name).toBe("TokenError");
      return {
        token,
        sent: outcomes.map(({ value }) => value),
        verify: (cookie) => make().tryVerify(cookie),
      };
    }
    const setters = ["a", "b", "c"].map((field) => (session) => {
      session.set(field, 1);
      session.addFlash(field);
    });

    test("no save outlives a logout", () =>
      fc.assert(
        fc.asyncProperty(fc.scheduler(), async (scheduler) => {
          const { token, sent, verify } = await race(scheduler, [...setters, (_session, end) => end()]);
          for (const cookie of [token, ...sent]) expect((await verify(cookie)).ok).toBe(false);
        }),
      ));

    if (home(Date.now).isStored)
      test("a login loses no field that was saved, and the old id does not survive it", () =>
        fc.assert(
          fc.asyncProperty(fc.scheduler(), async (scheduler) => {
            const { token, sent, verify } = await race(scheduler, [
              ...setters,
              (session) => session.login({ user: "bob" }),
            ]);
            const saved = ["a", "b", "c"].filter((_field, i) => sent[i]);
            const { _flash = [], ...fields } = (await verify(sent[3])).payload;
            expect([Object.keys(fields).sort(), _flash.sort()]).toEqual([[...saved, "user"], saved]);
            expect((await verify(token)).ok).toBe(false);
          }),
        ));
  },
);

test.each([
  ["update", (auth, request) => auth.update(request, { n: 1 })],
  [
    "save",
    async (auth, request) => {
      const session = await auth.session(request);
      session.set("n", 1);
      return session.save(new Response());
    },
  ],
  ["login", (auth, request) => auth.login(request, { user: "alice" })],
])("a logout that lands while %s is signing stands", async (_name, write) => {
  const inner = createSecureCookie({ keys: [key], name: "s", schema });
  const request = requestWith(inner.sign({ user: "alice" }));
  const sign = (payload) => auth.logout(request).then(() => inner.sign(payload));
  const auth = tokenAuth({ tokens: { ...inner, sign }, from });
  await expect(write(auth, request)).rejects.toMatchObject({ name: "TokenError", code: "revoked" });
  expect((await auth.session(request)).values).toEqual({});
});
