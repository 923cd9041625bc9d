// Sessions that Go keeps on a server.
import { createHash } from "node:crypto";
import { createSecureCookie } from "@tokenport/securecookie";
import { describe, expect, test } from "vitest";
import { GOB_RECORD as MAP, printsOf, SCS_RECORD as SCS } from "../../inspector/test/pasted.js";
import { tokenport } from "./tokenport.js";

const EMPTY_SCS =
  "26ff81030102ff820001020108446561646c696e6501ff8400010656616c75657301ff8600000010ff830501010454696d6501ff8400000027ff85040101176d61705b737472696e675d696e74657266616365207b7d01ff8600010c0110000014ff82010f010000000edfcf894000000000ffff00";
const inspect = (hex, ...flags) => tokenport(["inspect", ...flags], { input: Buffer.from(hex, "hex") });

describe.concurrent.each([
  ["as it is stored", ""],
  ["with the line break that redis-cli adds", "0a"],
])("a record %s", (_, ending) => {
  test("is read as redistore's", async () => {
    expect(await inspect(MAP + ending)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^gob record\n {2}payload +\{"id": uint\(7\)\}\n.*createGorillaSessions/),
    });
  });

  test("is read as scs's", async () => {
    expect((await inspect(SCS + ending, "--json")).json()).toMatchObject({
      candidates: [],
      related: [
        { kind: "scs record", payload: { id: { $go: ["uint", 7] } }, expiresAt: Date.UTC(2025, 5, 2, 12) },
      ],
    });
  });
});

test.concurrent.each(printsOf(SCS))("a record is read as %s", async (_, input) => {
  expect(await tokenport(["inspect"], { input })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^scs record\n(?:.*\n)? {2}payload +\{"id": uint\(7\)\}\n/),
    stderr: expect.not.stringContaining("token is"),
  });
});

test.concurrent("explain gives a store's id the factory of stores, for the store that is named", async () => {
  const cookie = createSecureCookie({ keys: ["k"], name: "s" }).sign("A".repeat(52));
  const run = (verb, ...flags) => tokenport([verb, "securecookie", "--key", "k", `s=${cookie}`, ...flags]);
  expect((await run("explain")).stdout).toMatch(
    /^valid\n.*createGorillaSessions\(\{.*redisSessionStore.*\}\);\n$/s,
  );
  expect((await run("explain", "--store", "gormstore")).stdout).toContain('(pool, { layout: "gormstore" })');
  expect(await run("explain", "--store", "gorm")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("gormstore"),
  });
  expect((await tokenport(["inspect", cookie])).stdout).toContain('"pgstore" or "gormstore"');
});

test.concurrent("scs's record may have no values, but half a record is not read", async () => {
  expect((await inspect(EMPTY_SCS)).stdout).toMatch(/^scs record\n {2}payload +\{\}\n/);
  expect(await inspect(MAP.slice(0, -6))).toMatchObject({ status: 1, stdout: "" });
});

test.concurrent("a cookie that holds an id says where its data is, even when it verifies", async () => {
  const id = "A".repeat(52);
  const cookie = createSecureCookie({ keys: ["k"], name: "s" }).sign(id);
  expect((await tokenport(["inspect", cookie])).stdout).toMatch(
    new RegExp(`storeKey +"session_${id}".*in a store.*@tokenport/sessions`, "s"),
  );
  expect(await tokenport(["verify", "securecookie", "--key", "k", "--name", "s", cookie])).toMatchObject({
    status: 0,
    stdout: `"${id}"\n`,
    stderr: expect.stringContaining("verifies even after a logout"),
  });
});

test.concurrent("so does scs's cookie, which explain does not take for a token", async () => {
  // Its first byte would suit fst.
  const id = Buffer.alloc(32, 16).toString("base64url");
  const { candidates, related } = (
    await tokenport(["inspect", "--json", `Cookie: a=1; session=${id}`])
  ).json();
  expect([candidates, related]).toMatchObject([
    [],
    [
      {
        kind: "scs session id",
        name: "session",
        storeKey: `scs:session:${id}`,
        hashedStoreKey: `scs:session:${createHash("sha256").update(id).digest("base64url")}`,
      },
    ],
  ]);
  const { stdout } = await tokenport(["explain", "securecookie", "--key", "k", "--name", "session", id]);
  expect(stdout).toContain("createScsSessions of @tokenport/sessions");
});
