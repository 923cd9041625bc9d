// The README's recipe, with PGlite in place of its pool. It is in this suite since PGlite takes seconds to start.
import { mkdirSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks } from "../../../../tooling/testing/docs.js";
import { root } from "../../../../tooling/testing/processes.js";
import { checkSessionStore } from "../../src/testing.js";
import { outcome } from "../setups.js";

test("the PostgreSQL recipe passes the check, and keeps a session as scs's postgresstore does", async () => {
  const recipe = codeBlocks("packages/sessions/README.md", "ts").find((code) => code.includes("pg.Pool"));
  // Inside tooling/, where the built packages resolve by name.
  const file = `${root}tooling/dist/postgres-recipe.ts`;
  mkdirSync(`${root}tooling/dist`, { recursive: true });
  writeFileSync(
    file,
    recipe
      .replace('pg from "pg"', '{ PGlite } from "@electric-sql/pglite"')
      .replace(/const db = .*/, "export const db = new PGlite();"),
  );
  const { db, store, sessions } = await import(file);
  onTestFinished(() => db.close());
  await db.query(
    "CREATE TABLE sessions (token TEXT PRIMARY KEY, data BYTEA NOT NULL, expiry TIMESTAMPTZ NOT NULL)",
  );
  await checkSessionStore(store);

  const token = await sessions.sign({ user: "alice" });
  await Promise.all([sessions.update(token, { a: 1 }), sessions.update(token, { b: 2 })]);
  const { payload, expiresAt } = await sessions.verify(token);
  const { rows } = await db.query("SELECT expiry FROM sessions WHERE token = $1", [token]);
  expect(payload).toEqual({ user: "alice", a: 1, b: 2 });
  expect(rows[0].expiry / 60_000).toBeCloseTo(expiresAt / 60_000, 0);
  await sessions.revoke(token);
  expect(await outcome(sessions, token)).toBe("revoked");
});
