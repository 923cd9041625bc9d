// The README's recipes, as they stand, beside Gin, Echo and goth themselves.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createSecureCookie, toPlain, withChanges } from "@tokenport/securecookie";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, root } from "../../support/processes.js";
import { startGoApps } from "./go-apps.js";
import { go } from "./harness.js";

const secrets = { KEY: "h".repeat(32), BLOCK_KEY: "b".repeat(32), SESSION_SECRET: "goth's secret" };
const keys = [{ hashKey: Buffer.from(secrets.KEY), blockKey: Buffer.from(secrets.BLOCK_KEY) }];
const ORG = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";
const OTHER = "0198c5f2-7b3a-7c4d-9e5f-a1b2c3d4e5f6";

/** Loads the README's example that holds this text. */
function recipe(text) {
  const file = `${root}tooling/dist/recipes/${text.replace(/\W/g, "")}.ts`;
  const code = codeBlocks("packages/securecookie/README.md", "ts").find((code) => code.includes(text));
  mkdirSync(`${root}tooling/dist/recipes`, { recursive: true });
  writeFileSync(file, code);
  return import(file);
}

let [apps, server, goUrl, nodeUrl] = [];

beforeAll(async () => {
  [apps, goUrl] = await startGoApps(secrets);

  vi.stubEnv("KEY", keys[0].hashKey.toString("hex"));
  vi.stubEnv("BLOCK_KEY", keys[0].blockKey.toString("hex"));
  vi.stubEnv("SESSION_SECRET", secrets.SESSION_SECRET);
  server = (await recipe("auth.session")).app.listen(0, "127.0.0.1");
  await once(server, "listening");
  nodeUrl = `http://127.0.0.1:${server.address().port}`;
}, 600_000);

afterAll(async () => {
  server?.close();
  await apps?.stop();
});

async function visit(url, cookie = "", init = {}) {
  const response = await fetch(url, { ...init, headers: { cookie } });
  const [sent, token] = /^\w+=([^;]*)/.exec(response.headers.get("set-cookie") ?? "") ?? [];
  return { status: response.status, text: await response.text(), cookie: sent, token };
}

describe.each(["gin", "echo"])("%s", (name) => {
  const sessions = createSecureCookie({ keys, name: "session" });

  test("its session is read as plain data, changed, and read back with its types", async () => {
    const { payload } = sessions.verify((await visit(`${goUrl}/${name}/login`)).token);
    expect(toPlain(payload)).toEqual({
      id: 7,
      exp: 9,
      org: ORG,
      team: { Owner: ORG, Members: [] },
      "main.ctxKey(0)": "alice",
      _flash: ["from Go"],
    });
    const changes = { id: 8, exp: 10, org: OTHER, team: { Members: [ORG] }, "main.ctxKey(0)": "bob" };
    const token = sessions.sign(withChanges(payload, { ...changes, _flash: ["from Node"] }));
    const seen = await visit(`${goUrl}/${name}/me`, `session=${token}`);
    expect(seen.text).toBe(`8 10 ${OTHER} [${ORG}] bob [from Node]\n`);
    expect(toPlain(sessions.verify(seen.token).payload)).toMatchObject(changes);
  });

  test("the recipe admits its user, and its update keeps what the schema hides", async () => {
    const { cookie } = await visit(`${goUrl}/${name}/login`);
    expect((await visit(`${nodeUrl}/me`, cookie)).text).toBe('{"id":7}');
    const dark = await visit(`${nodeUrl}/dark`, cookie, { method: "POST" });
    const seen = await visit(`${goUrl}/${name}/me`, dark.cookie);
    expect(seen.text).toBe(`7 9 ${ORG} [] alice [from Go]\n`);
    expect(toPlain(sessions.verify(seen.token).payload).theme).toBe("dark");
  });
});

describe("goTypes", () => {
  const declarations = {
    "main.User": "struct { Name string; Age uint8 }",
    "github.com/google/uuid.UUID": "BinaryMarshaler",
  };
  const goTypes = {
    id: "int64",
    cart: "[]uint",
    user: { type: "*main.User", declarations },
    big: "uint64",
    ratio: "float32",
    seen: "time.Time",
    org: { type: "github.com/google/uuid.UUID", declarations },
  };
  const options = { keys: [keys[0].hashKey], name: "session" };
  const sessions = createSecureCookie({ ...options, goTypes });
  const atGo = (token) => visit(`${goUrl}/declared`, `session=${token}`);
  const lines = async (token) => (await atGo(token)).text.trim().split("\n");
  const THREE = ["cart []uint [11]", "id int64 7", "user *main.User &{alice 30}"];

  test("the recipe's values reach Go with the declared types", async () => {
    expect(await lines((await recipe("goTypes: {")).token)).toEqual(THREE);
  });

  test("so does each kind of plain data, signed or added to a new session", async () => {
    const fields = { big: "18446744073709551615", org: ORG, ratio: 2, seen: "2025-06-01T12:00:00.000Z" };
    for (const session of [fields, sessions.traits.withChanges({}, fields)])
      expect(await lines(sessions.sign(session))).toEqual([
        "big uint64 18446744073709551615",
        `org uuid.UUID ${ORG}`,
        "ratio float32 2",
        "seen time.Time 2025-06-01 12:00:00 +0000 UTC",
      ]);
  });

  test("a struct that Go saved is held to the widths that Go enforces", async () => {
    const { payload } = sessions.verify((await atGo(sessions.sign({ user: { Name: "alice" } }))).token);
    const aged = (Age) => withChanges(payload, { user: { Name: "alice", Age } });
    expect(await lines(sessions.sign(aged(255)))).toEqual(["user *main.User &{alice 255}"]);
    expect(() => sessions.sign(aged(256))).toThrow(/"user".*uint8/);
    expect((await atGo(createSecureCookie(options).sign(aged(256)))).text).toMatch(/out of range/);
  });

  test("an int that Go saved stays an int", async () => {
    const { payload } = sessions.verify((await atGo(createSecureCookie(options).sign({ id: 7 }))).token);
    expect(await lines(sessions.sign(payload))).toEqual(["id int 7"]);
  });
});

test("Options.MaxAge does not lengthen the age at which Go refuses a cookie", async () => {
  const signed = (days) =>
    createSecureCookie({ keys: [secrets.KEY], name: "session", now: () => Date.now() - days * 86_400_000 });
  const atGo = (days) => visit(`${goUrl}/declared`, `session=${signed(days).sign({ id: 7 })}`);
  expect((await atGo(29)).text).toBe("id int 7\n");
  expect((await atGo(31)).text).toMatch(/expired timestamp/);
});

test("every recipe refuses the cookie of a store, which holds only an id", async () => {
  const { token, id } = await go.get("sessions.visitFiles", { keys, name: "session", folder: folderWith() });
  expect((await visit(`${nodeUrl}/me`, `session=${token}`)).status).toBe(401);

  const gothic = createSecureCookie({ keys: [secrets.SESSION_SECRET], name: "_gothic_session" });
  const { readState } = await recipe("_gothic_session");
  expect(() => readState(gothic.sign(id))).toThrow(/does not match the schema/);
});

test("goth and its recipe each read what the other stores", async () => {
  const { readState, newCookie } = await recipe("_gothic_session");
  const text = '{"AuthURL":"https://example.com/authorize?state=é"}';
  const { token } = await visit(`${goUrl}/goth/store?${new URLSearchParams({ text })}`);
  expect(readState(token)).toBe(text);
  expect((await visit(`${goUrl}/goth/get`, `_gothic_session=${newCookie(text)}`)).text).toBe(text);
});
