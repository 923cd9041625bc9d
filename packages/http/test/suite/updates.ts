// Changing a session.
import { createSignature } from "@tokenport/signature";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { cachingOf, key, oldKey, revocable, tokens as south } from "./fixtures.js";

const signer = (options) => createSignature({ keys: [key, oldKey], now: () => 0, ...options });
const bare = signer();
const checked = signer({ schema: z.object({ user: z.string(), visits: z.number().optional() }) });
const signOptions = { ttl: "1h" };
const alice = { user: "alice", hidden: [1], visits: 1 };
const current = bare.sign(alice, signOptions);
const due = signer({ keys: [oldKey] }).sign(alice, signOptions);

export function updates(start) {
  /** Gives what `act` gave, and the session that a browser would then hold: `undefined` if none was sent. */
  async function visit(act, { options, path = "/act", token = current, headers } = {}) {
    const get = await start({ tokens: checked, signOptions, ...options }, { act });
    const response = await get(path, headers ?? { Cookie: `s=${token}` });
    const cookie = response.headers.getSetCookie().at(-1);
    const value = cookie && /^s=([^;]*)/.exec(cookie)[1];
    return { result: await response.json(), sent: value && bare.verify(value).payload, cookie, response };
  }

  describe("update", () => {
    test.each([
      ["/act", current],
      ["/act", due],
      ["/act-unguarded", current],
    ])("on %s keeps what the schema hides, and is not cacheable", async (path, token) => {
      const { sent, cookie, response } = await visit((auth) => auth.update({ visits: 2 }), { path, token });
      expect(sent).toEqual({ ...alice, visits: 2 });
      expect(cookie).toMatch(/; Path=\/; Max-Age=3600; HttpOnly; Secure; SameSite=Lax$/);
      expect(cachingOf(response)).toEqual({ "Cache-Control": "no-store" });
    });

    test("adds up, removes a field by undefined, and shows in the token", async () => {
      const { result, sent } = await visit(async (auth) => {
        await auth.update({ visits: 2 });
        await auth.update({ theme: "dark", hidden: undefined });
        return (await auth.token()).payload;
      });
      expect([result, sent]).toEqual([
        { user: "alice", visits: 2 },
        { user: "alice", visits: 2, theme: "dark" },
      ]);
    });

    test("adds up when two run at once", async () => {
      const { sent } = await visit((auth) => Promise.all([auth.update({ a: 1 }), auth.update({ b: 2 })]));
      expect(sent).toEqual({ ...alice, a: 1, b: 2 });
    });

    test.each([
      ["isRevoked", (isEnded) => ({ isRevoked: async (_verified, raw) => isEnded(raw) })],
      ["the format", (isEnded) => ({ tokens: revocable(checked, isEnded) })],
    ])("sends nothing once %s says that the session has ended", async (_name, revoker) => {
      let hasEnded = false;
      const act = (auth) => {
        hasEnded = true;
        return auth.update({ visits: 2 });
      };
      const options = revoker((raw) => hasEnded && raw === due);
      const { result, sent } = await visit(act, { options, token: due });
      expect([result, sent]).toMatchObject([{ name: "TokenError", code: "revoked" }, undefined]);
    });

    test("signs before it checks the old token again, which a second update checks too", async () => {
      const events = [];
      const options = {
        tokens: { ...bare, sign: (...args) => events.push("sign") && bare.sign(...args) },
        isRevoked: (_verified, raw) => !events.push(raw === current ? "check" : "check another"),
      };
      await visit((auth) => auth.update({ a: 1 }).then(() => auth.update({ b: 2 })), { options });
      expect(events.slice(-4)).toEqual(["sign", "check", "sign", "check"]);
    });

    test("does not undo a logout of the same request", async () => {
      const { result, sent } = await visit((auth) => auth.logout().then(() => auth.update({ visits: 2 })));
      expect([result, sent]).toMatchObject([{ name: "TokenError" }, ""]);
    });

    test("after a login changes the new session", async () => {
      const { sent } = await visit((auth) => auth.login({ user: "bob" }).then(() => auth.update({ a: 1 })));
      expect(sent).toEqual({ user: "bob", a: 1 });
    });

    test.each([
      ["that the schema refuses", { user: undefined }, /does not match the schema/],
      ["that are no object", ["dark"], /takes an object/],
      ["that outgrow a cookie", { note: "x".repeat(4096) }, /4096/],
    ])("refuses changes %s, and the old cookie stays", async (_what, changes, message) => {
      const { result, sent } = await visit((auth) => auth.update(changes));
      expect([result, sent]).toMatchObject([
        { name: "TypeError", message: expect.stringMatching(message) },
        undefined,
      ]);
    });

    test("refuses a payload that is no object", async () => {
      const options = { tokens: south, signOptions: undefined };
      const { result } = await visit((auth) => auth.update({ a: 1 }), { options, token: south.sign("al") });
      expect(result).toMatchObject({ name: "TypeError", message: expect.stringContaining("an object") });
    });

    test.each([
      ["no token", {}],
      ["a bad token", { Cookie: "s=bad" }],
      ["a bearer token", { Authorization: `Bearer ${current}` }],
    ])("makes no cookie for a request with %s", async (_what, headers) => {
      const options = { optional: true, from: [{ cookie: "s" }, "bearer"] };
      const { result, sent } = await visit((auth) => auth.update({ user: "x" }), { options, headers });
      expect([result, sent]).toMatchObject([{ name: "TokenError", code: "malformed" }, undefined]);
    });
  });

  describe.each([
    [true, /; Max-Age=600;/],
    [false, /; Path=\/; HttpOnly/],
  ])("cookie.maxAge as a function, with remember %s,", (remember, attributes) => {
    const options = { tokens: bare, cookie: { maxAge: (payload) => payload.remember && "10m" } };
    const token = signer({ keys: [oldKey] }).sign({ remember }, signOptions);

    test.each([
      ["a login", (auth) => auth.login({ remember })],
      ["an update", (auth) => auth.update({ a: 1 })],
      ["a renewal", async () => {}],
    ])("is asked at %s", async (_what, act) => {
      expect((await visit(act, { options, token })).cookie).toMatch(attributes);
    });
  });
}
