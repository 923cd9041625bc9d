// `auth.session`, in each place where a session can be kept.
import { goValue, toPlain } from "@tokenport/securecookie";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { cachingOf } from "./fixtures.js";
import { fieldsOf, HOMES, schema } from "./homes.js";

const alice = { user: "alice", theme: "dark" };

/** Opens the session, lets `work` at it, saves it, and gives what `work` gave. */
const saving = (work) => async (auth) => {
  const session = await auth.session();
  const result = await work(session);
  await auth.save(session);
  return result;
};

export function session(start) {
  describe.each(Object.entries(HOMES))("a session in %s", (_name, home) => {
    const { isStored = false, end: canEnd } = home(() => 0);

    /** An app with two tokenAuth on one cookie, and a browser in which Go has started a session with these values. */
    async function scene(values, { options, format } = {}) {
      let time = 1_000_000;
      let action = null;
      const { make, end } = home(() => time);
      const go = make();
      const get = await start(
        { tokens: make({ schema, ...format }), ...options },
        { act: (...auths) => action(...auths), other: { tokens: make(), from: { cookie: "s" } } },
      );
      const first = values && (await go.sign(values));
      const browser = { cookie: first };

      async function visit(act, path = "/act-unguarded") {
        action = act;
        time += 1000;
        const response = await get(path, browser.cookie ? { Cookie: `s=${browser.cookie}` } : {});
        const header = response.headers.getSetCookie().at(-1);
        if (header) browser.cookie = /^s=([^;]*)/.exec(header)[1];
        return { status: response.status, result: response.ok && (await response.json()), header, response };
      }
      const whole = async (token = browser.cookie) => (await go.verify(token)).payload;
      const held = (token) => whole(token).then(fieldsOf, ({ code }) => code);
      return { visit, held, whole, browser, first, end: () => end(first), go };
    }

    test("keeps a visitor's fields, admits no one on them, and is not cacheable", async () => {
      const { visit, held } = await scene();
      const { response } = await visit(saving((session) => session.set("state", "xyz")));
      expect([await held(), cachingOf(response)]).toEqual([
        { state: "xyz" },
        { "Cache-Control": "no-store" },
      ]);
      expect((await visit(saving((session) => session.get("state")))).result).toBe("xyz");
      expect((await visit(null, "/me")).status).toBe(401);
    });

    test.each([
      ["a visitor", undefined],
      ["a user", alice],
    ])("sends nothing to %s when nothing has changed", async (_who, values) => {
      const { visit } = await scene(values);
      const look = (session) => [
        session.flashes(),
        session.pop("absent") ?? null,
        session.delete("absent") ?? null,
      ];
      expect(await visit(saving(look))).toMatchObject({ result: [[], null, null], header: undefined });
    });

    test("is empty for a bad cookie", async () => {
      const { visit, browser } = await scene();
      browser.cookie = "junk";
      expect((await visit(saving((session) => session.values))).result).toEqual({});
    });

    test("gives plain copies, with what the schema hides", async () => {
      const { visit } = await scene({ ...alice, cart: goValue("[]uint", [11]) });
      const { result } = await visit(
        saving((session) => {
          session.get("cart").push(12);
          session.values.cart.push(13);
          return [session.get("cart"), session.get("theme"), session.get("constructor") ?? null];
        }),
      );
      expect(result).toEqual([[11], "dark", null]);
    });

    test("a login keeps Go's cart and its type, and takes a new id", async () => {
      const { visit, whole, held, first } = await scene({ cart: goValue("[]uint", [11]) });
      await visit(
        saving((session) => {
          session.set("cart", [...session.get("cart"), 12]);
          session.login({ user: "alice" });
        }),
      );
      expect(await whole()).toMatchObject({ user: "alice", cart: { type: "[]uint", value: [11, 12] } });
      expect(await held(first)).toEqual(isStored ? "revoked" : { cart: [11] });
      expect((await visit(null, "/me")).result.payload).toEqual({ user: "alice" });
    });

    test("shows a flash once", async () => {
      const { visit, held } = await scene(alice);
      await visit(
        saving((session) => {
          for (const flash of ["one", "two"]) session.addFlash(flash);
          session.addFlash("three", "errors");
          session.set("note", "four");
        }),
      );
      const read = saving((session) => [
        session.flashes(),
        session.flashes("errors"),
        session.pop("note") ?? null,
      ]);
      expect((await visit(read)).result).toEqual([["one", "two"], ["three"], "four"]);
      expect([(await visit(read)).result, await held()]).toEqual([[[], [], null], alice]);
    });

    test("a logout clears the cookie, or leaves a farewell in a new session", async () => {
      for (const farewell of [undefined, "Bye"]) {
        const { visit, held, first, browser } = await scene(alice);
        const { result } = await visit(async (auth) => {
          await saving((session) => {
            session.logout();
            if (farewell) session.addFlash(farewell);
          })(auth);
          return [(await auth.token()) ?? null, (await auth.rawToken()) ?? null];
        }, "/act");
        expect(result).toEqual([null, null]);
        expect(browser.cookie && (await held())).toEqual(farewell ? { _flash: ["Bye"] } : "");
        if (isStored) expect(await held(first)).toBe("revoked");
      }
    });

    test("a save into the schema is a login, and one out of it a logout, each under a new id", async () => {
      const flagged = z.preprocess(toPlain, z.object({ user: z.string(), authenticated: z.literal(true) }));
      const { visit, held, browser } = await scene({ user: "alice" }, { format: { schema: flagged } });
      for (const authenticated of [true, false]) {
        const before = browser.cookie;
        await visit(saving((session) => session.set("authenticated", authenticated)));
        expect(await held()).toEqual({ user: "alice", authenticated });
        expect((await visit(null, "/me")).status).toBe(authenticated ? 200 : 401);
        if (isStored) expect(await held(before)).toBe("revoked");
      }
    });

    test("a value that does not fit is refused by name, and the old session stays", async () => {
      const { visit, held } = await scene({ ...alice, id: goValue("uint", 7) });
      for (const [work, message] of [
        [(session) => session.set("id", "seven"), /"id"/],
        [(session) => session.addFlash("Hi", "theme"), /"theme"/],
        [(session) => session.login({ user: "" }), /does not match the schema/],
      ]) {
        const refusal = { name: "TypeError", message: expect.stringMatching(message) };
        expect(await visit(saving(work))).toMatchObject({ result: refusal, header: undefined });
      }
      expect(await held()).toEqual({ ...alice, id: 7 });
    });

    test("the token follows each write", async () => {
      const { visit, held } = await scene(alice);
      const { result } = await visit(async (auth) => {
        await auth.login({ user: "bob" });
        const user = (await auth.token()).payload.user;
        await auth.update({ n: 1 });
        return [user, await auth.rawToken()];
      }, "/act");
      expect([result[0], await held(result[1])]).toEqual(["bob", { user: "bob", n: 1 }]);
    });

    test("a second tokenAuth sees the first one's writes, and cannot undo its logout", async () => {
      const { visit, held, browser } = await scene(alice);
      const { result: seen } = await visit(async (auth, other) => {
        const session = await other.session();
        await auth.update({ role: "guest" });
        await other.update({ user: "bob" });
        return [session.get("role"), (await auth.token()).payload.user];
      }, "/act");
      expect([seen, await held()]).toEqual([["guest", "bob"], { ...alice, user: "bob", role: "guest" }]);

      const { result } = await visit(async (auth, other) => {
        await other.session();
        await auth.logout();
        await other.update({ _flash: ["Bye"] });
      }, "/act");
      expect([result.name, browser.cookie]).toEqual(["TokenError", ""]);
    });

    test("what was set before a logout is not saved after it", async () => {
      const { visit, held } = await scene(alice);
      await visit(async (auth, other) => {
        const session = await other.session();
        session.set("user", "alice");
        await auth.logout();
        session.addFlash("Bye");
        await other.save(session);
      });
      expect(await held()).toEqual({ _flash: ["Bye"] });
    });

    if (canEnd) {
      test("is empty once it has ended", async () => {
        const { visit, end } = await scene(alice);
        await end();
        expect((await visit(saving((session) => session.values))).result).toEqual({});
      });

      test("that ends during the request is not saved, but may be replaced by a login", async () => {
        for (const [work, expected] of [
          [(session) => session.set("n", 1), "revoked"],
          [(session) => session.renewId(), "revoked"],
          [(session) => session.login({ user: "alice" }), { user: "alice" }],
        ]) {
          const { visit, end, held } = await scene(alice);
          const { result, header } = await visit(saving((session) => end().then(() => work(session))));
          expect(await held()).toEqual(expected);
          if (expected === "revoked") expect([result.name, header]).toEqual(["TokenError", undefined]);
        }
      });
    }

    if (isStored) {
      test("keeps another request's field and flash, and sends no cookie for the same id", async () => {
        const { visit, held, go, first } = await scene({ ...alice, _flash: ["seen"], note: "old" });
        const { header } = await visit(
          saving(async (session) => {
            session.flashes();
            session.pop("note");
            session.set("ours", 1);
            await go.update(first, { theirs: 2, _flash: ["seen", "new"], note: "new" });
          }),
        );
        expect([header, await held()]).toEqual([
          undefined,
          { ...alice, ours: 1, theirs: 2, _flash: ["new"], note: "new" },
        ]);
      });

      test("does not log in again a user whom Go has logged out in place", async () => {
        const { visit, held, go, first } = await scene(alice);
        const { result } = await visit(
          saving((session) => go.update(first, { user: undefined }).then(() => session.set("user", "alice"))),
        );
        expect([result.name, await held()]).toEqual(["TokenError", { theme: "dark" }]);
      });

      test("renewId keeps the login under a new id", async () => {
        const { visit, held, first } = await scene(alice);
        await visit(saving((session) => session.renewId()));
        expect([await held(), await held(first)]).toEqual([alice, "revoked"]);
      });

      test("whose token came in a header is changed, and no cookie is sent", async () => {
        const { make } = home(Date.now);
        const token = await make().sign(alice);
        const act = async (auth) => {
          await auth.update({ a: 1 });
          await saving((session) => session.set("b", 2))(auth);
          await saving((session) => session.renewId())(auth);
        };
        const get = await start({ tokens: make({ schema }), from: [{ cookie: "s" }, "bearer"] }, { act });
        const response = await get("/act", { Authorization: `Bearer ${token}` });
        expect([(await response.json()).name, response.headers.getSetCookie()]).toEqual(["TokenError", []]);
        expect((await make().verify(token)).payload).toEqual({ ...alice, a: 1, b: 2 });
      });
    }
  });
}
