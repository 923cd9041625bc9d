// Sessions whose cookie only names a record in a store.
import { createGorillaSessions, createScsSessions, memorySessionStore } from "@tokenport/sessions";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { key, oldKey } from "./fixtures.js";

const MINUTE = 60_000;
const alice = { user: "alice" };
const schema = z.object({ user: z.string() });
const gorilla = (options) => createGorillaSessions({ keys: [key, oldKey], name: "s", ttl: "1h", ...options });
const scs = (options) => createScsSessions({ lifetime: "1h", ...options });
const down = () => Promise.reject(new Error("down"));

export function stored(start) {
  /** An app, and a browser that holds alice's session. A test may replace a method of `store`, but not of `memory`. */
  async function scene(create, options) {
    let time = 0;
    let action = null;
    const now = () => time;
    const memory = memorySessionStore({ now });
    const store = { ...memory };
    const other = create({ store: memory, now });
    const token = await other.sign({ ...alice, hidden: 1 });
    const tokens = create({ store, now, schema, timeout: "1m" });
    const get = await start({ tokens, ...options }, { act: (auth) => action(auth) });

    async function visit(path, act, headers = { Cookie: `s=${token}` }) {
      action = act;
      const response = await get(path, headers);
      const cookie = response.headers.getSetCookie().at(-1);
      const [, sent, maxAge] = /^s=([^;]*)(?:.*Max-Age=(\d+))?/.exec(cookie) ?? [];
      return { status: response.status, result: response.ok && (await response.json()), sent, maxAge };
    }
    const held = (cookie = token) => other.tryVerify(cookie).then(({ payload, code }) => payload ?? code);
    const wait = (minutes) => (time += minutes * MINUTE);
    return { store, memory, other, token, visit, held, wait };
  }

  describe.each([
    ["gorilla", gorilla],
    ["scs", scs],
  ])("a stored session of %s", (_name, create) => {
    test("login takes a new id, and deletes each record that the request came with", async () => {
      const { visit, held, other, token } = await scene(create);
      const planted = await other.sign({ anonymous: true });
      const headers = { Cookie: `s=${planted}; s=bad; s=${token}` };
      const { sent, maxAge } = await visit("/act-unguarded", (auth) => auth.login({ user: "bob" }), headers);
      expect([await held(sent), maxAge]).toEqual([{ user: "bob" }, "3600"]);
      expect([await held(planted), await held()]).toEqual(["revoked", "revoked"]);
    });

    test("update changes the record, and logout deletes it", async () => {
      const { visit, held } = await scene(create);
      const { sent } = await visit("/act", (auth) => auth.update({ theme: "dark" }));
      const changed = { ...alice, hidden: 1, theme: "dark" };
      expect([await held(), await held(sent)]).toEqual([changed, changed]);

      expect(await visit("/act-unguarded", (auth) => auth.logout())).toMatchObject({ sent: "", maxAge: "0" });
      expect([await held(sent), (await visit("/me")).status]).toEqual(["revoked", 401]);
    });

    test("an update that races with another program's logout never brings the session back", async () => {
      const { visit, held, store, memory, other, token } = await scene(create);
      store.replace = (...call) => other.revoke(token).then(() => memory.replace(...call));
      const { result, sent } = await visit("/act", (auth) => auth.update({ theme: "dark" }));
      expect([result.code, sent, await held()]).toEqual(["revoked", undefined, "revoked"]);
    });

    test("a failing store admits no one, and logs no one out", async () => {
      const { visit, held, store, memory } = await scene(create, { optional: true });
      store.get = down;
      expect(await visit("/me")).toMatchObject({ status: 500, sent: undefined });
      for (const [method, act] of [
        ["create", (auth) => auth.login({ user: "bob" })],
        ["delete", (auth) => auth.login({ user: "bob" })],
        ["replace", (auth) => auth.update({ user: "bob" })],
        ["delete", (auth) => auth.logout()],
      ]) {
        Object.assign(store, memory, { [method]: down });
        expect(await visit("/act", act)).toMatchObject({ result: { name: "StoreError" }, sent: undefined });
      }
      expect(await held()).toEqual({ ...alice, hidden: 1 });
    });
  });

  describe("a stored session's renewal", () => {
    test("extends gorilla's record under the same id", async () => {
      const { visit, held, wait, other, token } = await scene(gorilla, { renewAfter: "10m" });
      expect((await visit("/me")).sent).toBeUndefined();
      wait(50);
      const { sent, maxAge } = await visit("/me");
      wait(50);
      expect([await held(sent), maxAge]).toEqual([{ ...alice, hidden: 1 }, "3600"]);
      await other.revoke(token);
      expect(await held(sent)).toBe("revoked");
    });

    const idling = (options) => scs({ idleTimeout: "20m", ...options });

    test("keeps an active user of scs in with no renewAfter, but never past the deadline", async () => {
      const { visit, held, wait, other, token } = await scene(idling);
      const idle = await other.sign(alice);
      for (const left of ["2700", "1800", "900"]) {
        wait(15);
        expect(await visit("/me")).toMatchObject({ status: 200, sent: token, maxAge: left });
      }
      expect(await held(idle)).toBe("revoked");
      wait(15);
      expect((await visit("/me")).status).toBe(401);
    });

    test.each([
      [true, { ...alice, hidden: 1 }],
      [false, "revoked"],
    ])("extends scs's record where it can send no cookie, given renew: %s", async (renew, outcome) => {
      const { visit, held, wait, token } = await scene(idling, { from: "bearer", renew });
      wait(15);
      const headers = { Authorization: `Bearer ${token}` };
      expect(await visit("/me", undefined, headers)).toMatchObject({ status: 200, sent: undefined });
      wait(15);
      expect(await held()).toEqual(outcome);
    });

    test("sends no old id over the cookie of a login in another tab", async () => {
      const { visit, other, token } = await scene(idling);
      expect(await visit("/act", () => other.revoke(token))).toMatchObject({ status: 200, sent: undefined });
    });

    test("that fails leaves the user logged in", async () => {
      const { visit, store } = await scene(idling);
      store.replace = down;
      expect(await visit("/me")).toMatchObject({ status: 200, sent: undefined });
    });
  });
}
