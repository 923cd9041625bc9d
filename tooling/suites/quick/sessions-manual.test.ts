// The recipes for stored sessions, run as they stand behind Express.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { goValue } from "@tokenport/sessions";
import express from "express";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { root } from "../../support/processes.js";

const README = "packages/sessions/README.md";
vi.stubEnv("KEY", "a1".repeat(32));
vi.stubEnv("OLD_KEY", "b2".repeat(32));

/** Imports the block that holds this word, and guards an app with its `auth`. */
async function serve(page, word) {
  // Inside tooling/, where the built packages resolve by name.
  const folder = `${root}tooling/dist/session-recipes`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    `${folder}/${word}.ts`,
    codeBlocks(page, "ts").find((code) => code.includes(word)),
  );
  // Otherwise a later test would get the same module, with the sessions of an earlier one in its store.
  vi.resetModules();
  const recipe = await import(`${folder}/${word}.ts`);
  const { auth } = recipe;
  const server = express()
    .get("/me", auth, (req, res) => res.json(auth.token(req).payload))
    .get("/login", (req, res) => auth.login(res, ...JSON.parse(req.query.call)).then(() => res.end()))
    .get("/logout", (_req, res) => auth.logout(res).then(() => res.end()))
    .listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");

  async function visit(path, token) {
    const headers = token ? { Cookie: `session=${token}` } : {};
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers });
    const cookie = response.headers.get("Set-Cookie") ?? "";
    return {
      status: response.status,
      token: /^session=([^;]*)/.exec(cookie)?.[1],
      minutes: Math.round(/Max-Age=(\d+)/.exec(cookie)?.[1] / 60) || undefined,
    };
  }
  return { ...recipe, visit, logIn: (...call) => visit(`/login?call=${JSON.stringify(call)}`) };
}

test("every example that makes sessions has a schema", () => {
  const blocks = [README, "docs/migrating.md"].flatMap((page) => codeBlocks(page, "ts"));
  const making = blocks.filter((code) => /create\w+Sessions\(/.test(code));
  expect(making.length).toBeGreaterThan(4);
  expect(making.filter((code) => !/\bschema\b/.test(code))).toEqual([]);
});

test("gorilla's remember-me gives each session its own life, and refuses an anonymous one", async () => {
  const { sessions, visit, logIn } = await serve(README, "recordTtl");
  const logins = [await logIn({ user: "alice" }), await logIn({ user: "alice", remember: true })];
  expect(logins.map(({ minutes }) => minutes)).toEqual([20, 168 * 60]);
  const tokens = [logins[0].token, await sessions.sign({ _flash: ["Hello"] })];
  expect(await Promise.all(tokens.map(async (token) => (await visit("/me", token)).status))).toEqual([
    200, 401,
  ]);
});

test("scs's remember-me outlasts the browser only when asked to, and refuses an anonymous session", async () => {
  const { sessions, visit, logIn } = await serve(README, "__rememberMe");
  const logins = [await logIn({ userID: 7 }), await logIn({ userID: 7, __rememberMe: true })];
  expect(logins.map(({ minutes }) => minutes)).toEqual([undefined, 24 * 60]);
  const tokens = [logins[0].token, await sessions.sign({ flash: "Hello" })];
  expect(await Promise.all(tokens.map(async (token) => (await visit("/me", token)).status))).toEqual([
    200, 401,
  ]);
});

test("a login with a ttl gives scs's session its own deadline", async () => {
  const { sessions, logIn } = await serve(README, "__rememberMe");
  const { expiresAt } = await sessions.verify((await logIn({ userID: 7 }, { ttl: "720h" })).token);
  expect((expiresAt - Date.now()) / 3_600_000).toBeCloseTo(720, 0);
});

test("moving off gob keeps a user logged in, with plain values", async () => {
  const { old, sessions, visit } = await serve("docs/migrating.md", "json_");
  const { status, token } = await visit(
    "/me",
    await old.sign({ user: "alice", cart: goValue("[]uint", [11]) }),
  );
  expect([status, (await sessions.verify(token)).payload]).toEqual([200, { user: "alice", cart: [11] }]);
});

test("while moving off gob, a logout with the old cookie ends both records", async () => {
  const { old, visit } = await serve("docs/migrating.md", "json_");
  const former = await old.sign({ user: "alice" });
  const { token } = await visit("/me", former);
  await visit("/logout", former);
  expect([(await visit("/me", former)).status, (await visit("/me", token)).status]).toEqual([401, 401]);
});

test("while moving off gob, revokeWhere on both instances ends both cookies", async () => {
  const { old, sessions, visit } = await serve("docs/migrating.md", "json_");
  const former = await old.sign({ user: "alice" });
  const { token } = await visit("/me", former);
  for (const each of [old, sessions]) expect(await each.revokeWhere(({ user }) => user === "alice")).toBe(1);
  expect([(await visit("/me", former)).status, (await visit("/me", token)).status]).toEqual([401, 401]);
});
