// Runs the Go app of this folder, and holds the tests that each of its stores must pass beside us.
import { fileURLToPath } from "node:url";
import { createSecureCookie } from "@tokenport/securecookie";
import { expect, test } from "vitest";
import { folderWith, start, succeed } from "../../../../tooling/support/processes.js";
import { goValue, toPlain } from "../../src/index.js";
import { gorilla, outcome } from "../setups.js";

export const [hashKey, blockKey] = ["a hash key that nobody else holds", "sixteen byte key"];
export const keys = [{ hashKey, blockKey }];
const LOGIN = { user: "string alice", id: "uint 7", score: "float64 2.5" };

/** `address` is that of Redis, or a URL of PostgreSQL. */
export async function startGoApp(address) {
  const cwd = folderWith();
  const source = fileURLToPath(new URL(".", import.meta.url));
  // The tag leaves out a codec that takes longer to compile than all the rest of Gin.
  await succeed("go", ["build", "-C", source, "-tags", "nomsgpack", "-buildvcs=false", "-o", `${cwd}/app`]);
  const app = start(`${cwd}/app`, [address, hashKey, blockKey], { cwd });
  const [url] = await app.printed(/http:\S+(?=\n)/);

  /** Gives the session's fields as Go sees them, or its error, and the cookie that it sent. */
  async function visit(path, token) {
    const response = await fetch(url + path, { headers: token ? { Cookie: `session=${token}` } : {} });
    const fields = await (response.ok ? response.json() : response.text());
    return { fields, token: /^session=([^;]*)/.exec(response.headers.get("Set-Cookie"))?.[1] };
  }
  return { visit, cwd, stop: app.stop };
}

export const idOf = (token) => createSecureCookie({ keys, name: "session" }).verify(token).payload;

export function testBesideGo({ go, store, secondsLeft }) {
  const open = (options) => gorilla({ keys, store: store(), timeout: "1m", ...options });

  test("we read Go's login and change it, and Go finds every type as it left it", async () => {
    const sessions = open();
    const { token, fields } = await go("enrich", (await go("login")).token);
    expect(toPlain((await sessions.verify(token)).payload)).toEqual({
      user: "alice",
      id: 7,
      score: 2.5,
      profile: { Name: "Alice", Age: 30 },
      seen: new Date(1_700_000_000_123),
      raw: "AP/DDQo=",
      "main.ctxKey(0)": "tea",
    });
    const sent = await sessions.update(token, { id: 8, score: 3, "main.ctxKey(0)": "coffee", theme: "dark" });
    const changed = { ...fields, id: "uint 8", score: "float64 3", 0: "string coffee", theme: "string dark" };
    for (const each of [token, sent]) expect((await go("read", each)).fields).toEqual(changed);
  });

  test("Go reads our login and saves it, under the same id and for as long", async () => {
    const sessions = open();
    const token = await sessions.sign({ user: "alice", id: goValue("uint", 7), score: 2.5 });
    const days = async () => Math.round((await secondsLeft(idOf(token))) / 86_400);
    expect([(await go("read", token)).fields, await days()]).toEqual([LOGIN, 30]);
    const saved = await go("pad?length=3", token);
    expect([idOf(saved.token), (await outcome(sessions, token)).pad, await days()]).toEqual([
      idOf(token),
      "xxx",
      30,
    ]);
  });

  test("a logout on either side holds on the other", async () => {
    const sessions = open();
    const [ours, theirs] = [await sessions.sign({ user: "alice" }), (await go("login")).token];
    await go("logout", ours);
    await sessions.revoke(theirs);
    expect([await outcome(sessions, ours), (await go("read", theirs)).fields]).toEqual(["revoked", {}]);
  });

  test("Go's logout in the middle of our update stands", async () => {
    const { token } = await go("login");
    const replace = (...call) => go("logout", token).then(() => store().replace(...call));
    const updating = open({ store: { ...store(), replace } }).update(token, { theme: "dark" });
    await expect(updating).rejects.toMatchObject({ code: "revoked" });
    expect((await go("read", token)).fields).toEqual({});
  });

  test("Go's save in the middle of our update is kept", async () => {
    const { token } = await go("login");
    let saving = null;
    async function replace(...call) {
      saving ??= go("pad?length=1", token);
      await saving;
      return store().replace(...call);
    }
    await open({ store: { ...store(), replace } }).update(token, { theme: "dark" });
    expect((await go("read", token)).fields).toEqual({ ...LOGIN, pad: "string x", theme: "string dark" });
  });

  test("revokeWhere logs a user out of Go everywhere", async () => {
    const sessions = open();
    const tokens = [(await go("login")).token, (await go("login")).token, await sessions.sign({ id: 9 })];
    await sessions.revokeWhere(({ id }) => id === 7);
    const seen = await Promise.all(tokens.map(async (token) => (await go("read", token)).fields));
    expect(seen).toEqual([{}, {}, { id: "int 9" }]);
  });
}
