// Runs the set-up that `explain` prints, against the sessions that Go would leave after a logout.
import * as library from "@tokenport/securecookie";
import { expect, test } from "vitest";
import { z } from "zod";
import { fromTypedJson } from "../src/formats/securecookie/typed-json.js";
import { open } from "./opened.js";
import { recorded } from "./pasted.js";
import { runPrinted } from "./printed.js";

const { createSecureCookie, goValue } = library;
const KEY = "k".repeat(32);
const NOW = "2025-06-01T12:00:00Z";
const UUID = "6ba7b810-9dad-11d1-80b4-00c04fd430c8";

const user = (fields) =>
  goValue("main.User", fields, {
    "main.User": "struct { ID uint; Name string; MiddleName string; Authenticated bool }",
  });
const ALICE = { ID: 7, Name: "alice", MiddleName: "", Authenticated: true };
const keyed = (value) => new Map([[goValue("main.ctxKey", "user", { "main.ctxKey": "string" }), value]]);
const FLASH = { _flash: ["Please log in"] };

async function printedFor(session, serializer = "gob") {
  const sign = (payload, now) =>
    createSecureCookie({ keys: [KEY], name: "session", serializer, now }).sign(payload);
  // The wrong name makes `explain` print a corrected set-up.
  const options = { keys: [KEY], name: "Session", serializer };
  const { explain } = await open({ format: "securecookie", options, now: NOW });
  const { typeScript: code } = await explain(sign(session, () => Date.parse(NOW)));
  const modules = { zod: { z }, "@tokenport/securecookie": library };
  const { tokens } = await runPrinted(code, { KEY }, (name) => modules[name]);
  return { code, admits: (payload) => tokens.tryVerify(sign(payload, Date.now)).ok };
}

const withOthers = (fields) => ({ a: "a", b: "b", c: "c", d: "d", ...fields });

/** A logged-in session, and then what a logout may leave of it. */
const SESSIONS = [
  [{ authenticated: true }, { authenticated: false }],
  [
    { user: "alice", is_logged_in: true },
    { user: "alice", is_logged_in: false },
    { user: "", is_logged_in: true },
  ],
  [withOthers({ signedIn: true }), withOthers({ signedIn: false })],
  [{ auth: "true" }, { auth: "false" }],
  [{ logged_in: 1 }, { logged_in: 0 }],
  [{ user_id: 1 }, { user_id: 0 }, { user_id: -1 }, { user_id: null }],
  [{ "user-id": goValue("uint", 7) }, { "user-id": goValue("uint", 0) }],
  [{ id: 2n ** 60n }, { id: 0n }],
  [{ uid: "42" }, { uid: "0" }, { uid: "" }, { uid: "-1" }],
  [{ userID: UUID }, { userID: UUID.replace(/\w/g, "0") }, { userID: "" }],
  [{ account_id: new Uint8Array(12).fill(7) }, { account_id: new Uint8Array(12) }],
  [
    { user: "alice", guest: false },
    { user: "alice", guest: true },
  ],
  [
    { user: "alice", mfa_pending: false },
    { user: "alice", mfa_pending: true },
  ],
  [{ user: "alice" }, { user: "" }, { user: null }],
  [{ status: "logged_in" }, { status: "logged_out" }],
  [
    { name: "alice", ...FLASH },
    { name: "", ...FLASH },
  ],
  [keyed("alice"), keyed("")],
  [
    { user: user(ALICE) },
    { user: user({ ...ALICE, Authenticated: false }) },
    { user: user({ ...ALICE, ID: 0 }) },
    { user: user({ ...ALICE, Name: "" }) },
    { user: user({}) },
  ],
  [{ state: { login: { authenticated: true } } }, { state: { login: { authenticated: false } } }],
];

test.each(SESSIONS)(
  "the schema admits a session, and not what its logout leaves (%#)",
  async (loggedIn, ...loggedOut) => {
    const { code, admits } = await printedFor(loggedIn);
    expect(admits(loggedIn)).toBe(true);
    for (const session of [...loggedOut, {}, FLASH]) expect(admits(session), code).toBe(false);
    expect(code).toContain("log out in Go");
    expect(code).not.toContain("looks logged out");
  },
);

test.each(
  [...SESSIONS.flatMap(([, ...loggedOut]) => loggedOut), { user: "guest" }].map((session) => [session]),
)(
  "the schema of a session that was pasted while logged out refuses it, and says so (%#)",
  async (session) => {
    const { code, admits } = await printedFor(session);
    expect([admits(session), admits({}), admits(FLASH)], code).toEqual([false, false, false]);
    expect(code).toMatch(/looks logged out|refuses every session/);
  },
);

test("that schema still admits the user who logs in", async () => {
  expect((await printedFor({ user: user({}) })).admits({ user: user(ALICE) })).toBe(true);
});

test.each([
  [{}],
  [FLASH],
  [{ flash: { user: "unknown" } }],
  [{ theme: "dark", csrf_token: "abc", oauth_state: "xyz", login_attempts: 1, show_login: true }],
  [{ session_id: "abc", cart: { id: 7, name: "gifts" } }],
])("a visitor's session gives a schema that refuses all (%#)", async (session) => {
  const { code, admits } = await printedFor(session);
  expect(admits(session)).toBe(false);
  expect(code).toContain("Log in and paste that cookie");
});

test("another user passes, whatever their other fields hold", async () => {
  const { admits } = await printedFor({ user: "alice", credits: 5, dark: true, ...FLASH });
  expect(admits({ user: "bob", credits: 0, dark: false })).toBe(true);
});

test.each(["securecookie/012", "securecookie/162"])(
  "Go's own session in %s passes its schema",
  async (id) => {
    const { verify } = await open(recorded(id));
    const session = fromTypedJson(library, (await verify(recorded(id).token)).payload);
    const { code, admits } = await printedFor(session);
    expect(admits(session), code).toBe(true);
    expect(code).not.toContain("looks logged out");
  },
);

test("a session in JSON gets a schema too", async () => {
  const { admits } = await printedFor({ id: 7, authenticated: true }, "json");
  expect([true, false].map((authenticated) => admits({ id: 7, authenticated }))).toEqual([true, false]);
  expect((await printedFor(FLASH, "json")).admits(FLASH)).toBe(false);
});

test("a field's name stays text in the printed code", async () => {
  const session = { user: "alice", '": 1 }); throw 1; //\n\x1b[2J': "x" };
  const { code, admits } = await printedFor(session);
  expect(admits(session)).toBe(true);
  expect(code).not.toContain("\x1b");
});
