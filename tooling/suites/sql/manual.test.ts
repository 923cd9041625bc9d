// The recipes of the sessions' README, run as they stand.
import { mkdirSync, writeFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { startMariadb, startPostgres } from "../../support/databases.js";
import { codeBlocks } from "../../support/docs.js";
import { folderWith, root, succeed } from "../../support/processes.js";

const README = "packages/sessions/README.md";
// Here, where both the clients and the built packages resolve by name.
const cwd = `${root}tooling/suites/sql/dist`;

/** Prints the statement that makes the table while that is missing, and otherwise a user's id. */
const DRIVER = `
import { createScsSessions } from "@tokenport/sessions";
const { store, sessions = createScsSessions({ store }) } = await import(process.argv[1]);
const logIn = async () => (await sessions.verify(await sessions.sign({ userID: 7 }))).payload.userID;
process.stdout.write(await logIn().then(String, ({ message }) => /CREATE TABLE .*/.exec(message)?.[0] ?? message));
process.exit();
`;

function recipe(name, env) {
  const code = [...codeBlocks(README, "ts"), ...codeBlocks(README, "js")].find((block) =>
    block.includes(name),
  );
  mkdirSync(cwd, { recursive: true });
  writeFileSync(`${cwd}/${name}.js`, code);
  const flags = ["--input-type=module", "--eval", DRIVER, `./${name}.js`];
  return () => succeed(process.execPath, flags, { cwd, env: { ...process.env, ...env } });
}

test.each([
  ["postgresSessionStore", startPostgres],
  ["mysqlSessionStore", startMariadb],
])("the recipe for %s", async (name, startServer) => {
  const server = await startServer();
  onTestFinished(server.stop);
  const run = recipe(name, { DATABASE_URL: server.url });
  await server.sql(await run());
  expect(await run()).toBe("7");
});

test("the recipe for sqliteSessionStore", async () => {
  const file = `${folderWith()}/app.db`;
  const run = recipe("sqliteSessionStore", { DATABASE_FILE: file });
  new Database(file).exec(await run()).close();
  expect(await run()).toBe("7");
});
