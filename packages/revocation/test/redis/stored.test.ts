// The keys and values in Redis are a stored format, which Go reads too.
import { readFileSync } from "node:fs";
import { createFst } from "@tokenport/fst";
import { createSouth } from "@tokenport/south";
import { beforeAll, describe, expect, test } from "vitest";
import { codeBlocks } from "../../../../tooling/support/docs.js";
import { formats } from "../../../../tooling/support/formats.js";
import { folderWith, run, succeed } from "../../../../tooling/support/processes.js";
import { loadEntries } from "../../../../tooling/support/redis.js";
import { withRevocation } from "../../src/index.js";
import { redisStore } from "../../src/redis.js";
import { HOUR, keys, outcome, userOf } from "../setups.js";
import { currentClients, redisForTest } from "./clients.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const stored = JSON.parse(read("stored.json"));
const { tokens } = stored;

async function setUp(now = () => stored.now) {
  const redis = await redisForTest();
  const client = await currentClients[0].connect(redis.port);
  const options = { store: redisStore(client), subject: userOf, timeout: "1m" };
  const [south, fst] = [createSouth, createFst].map((create) =>
    withRevocation(create({ keys, ttl: "1h", now }), options),
  );
  const load = () => loadEntries(redis, stored.entries);
  return { redis, client, south, fst, load };
}

test("this release writes the stored entries", async () => {
  const { client, south, fst } = await setUp();
  const began = Date.now();
  await south.revoke(tokens.revoked);
  await fst.revoke(Buffer.from(tokens.revokedAsBytes, "base64url"));
  await south.revokeSubject("alice");
  await fst.revokeSubject("é使😀!");
  expect(await south.sign("alice")).toBe(tokens.postDated);

  expect((await client.keys("*")).sort()).toEqual(Object.keys(stored.entries).sort());
  for (const [key, { value, ttl }] of Object.entries(stored.entries)) {
    expect(await client.get(key)).toBe(value);
    const written = await client.pExpireTime(key);
    expect(written - began).toBeGreaterThanOrEqual(ttl);
    expect(written - Date.now()).toBeLessThanOrEqual(ttl);
  }
});

test("this release honours the stored entries", async () => {
  const { south, fst, load } = await setUp();
  await load();
  const check = async (name) => outcome(await south.tryVerify(tokens[name]));
  expect(await Promise.all(["revoked", "loggedOut", "postDated", "untouched"].map(check))).toEqual([
    "revoked",
    "revoked",
    "ok",
    "ok",
  ]);
  expect(outcome(await fst.tryVerify(tokens.revokedAsBytes))).toBe("revoked");
  await south.revokeSubject("alice");
  expect(await check("postDated")).toBe("revoked");
});

test("this release honours the entries that 0178fd4 wrote for securecookie sessions", async () => {
  const readOld = (name) => JSON.parse(read(`../../../../tooling/suites/quick/stored/0178fd4/${name}`));
  const old = readOld("redis-revocation.json");
  const { redis, client } = await setUp();
  await loadEntries(redis, old.entries);
  const cookies = formats.securecookie.createSecureCookie({ ...readOld(old.config), now: () => old.now });
  const sessions = withRevocation(cookies, { store: redisStore(client), subject: userOf, timeout: "1m" });
  for (const [name, { token, outcome: recorded }] of Object.entries(old.tokens))
    expect(outcome(await sessions.tryVerify(token)), name).toBe(recorded);
  await sessions.revokeSubject("é使😀");
  expect(outcome(await sessions.tryVerify(old.tokens.loggedInAgain.token))).toBe("revoked");
});

describe("the manual's Go lines", () => {
  let cwd = "";
  beforeAll(async () => {
    const [lines] = codeBlocks("docs/stores.md", "go");
    cwd = folderWith({
      "go.mod": read("go/go.mod"),
      "go.sum": read("go/go.sum"),
      "main.go": `${read("go/main.go.txt")}\n${lines}`,
    });
    expect(await succeed("gofmt", ["-l", "."], { cwd })).toBe("");
    await succeed("go", ["build", "-o", "honour", "."], { cwd });
  }, 600_000);

  const go = async ({ port }, ...args) =>
    (await run(`${cwd}/honour`, [`127.0.0.1:${port}`, ...args.map(String)])).stdout.trim();

  function isRevoked(redis, token) {
    const [id, created] = token.split(":");
    return go(redis, "is-revoked", token, created * 1000, id);
  }

  test("honour the stored entries", async () => {
    const { redis, load } = await setUp();
    await load();
    const names = ["revoked", "loggedOut", "postDated", "untouched"];
    const answers = await Promise.all(names.map((name) => isRevoked(redis, tokens[name])));
    expect(answers).toEqual(["true", "true", "false", "false"]);
    expect(await go(redis, "is-revoked", "any", stored.now, "é使😀!")).toBe("true");
    expect(await go(redis, "is-revoked", "any", stored.now + 1, "é使😀!")).toBe("false");
  });

  test("share single use with us, both ways", async () => {
    const { redis, south } = await setUp(Date.now);
    const [ours, theirs] = [await south.sign("alice"), await south.sign("bob")];
    const consume = (token, expires = Date.now() + HOUR) => go(redis, "consume", token, expires);
    await south.consume(ours);
    expect([await isRevoked(redis, ours), await consume(ours)]).toEqual(["true", "false"]);
    expect([await consume(theirs), await consume(theirs)]).toEqual(["true", "false"]);
    expect(outcome(await south.tryConsume(theirs))).toBe("revoked");
    expect(await consume("expired meanwhile", Date.now() - 5000)).toBe("false");
  });

  test("admit no one when Redis refuses, or holds nonsense", async () => {
    const { redis } = await setUp();
    for (const key of Object.keys(stored.entries)) await redis.command("SET", key, "nonsense");
    expect(await isRevoked(redis, tokens.postDated)).toBe("true error");
    await redis.command("ACL", "SETUSER", "default", "-exists", "-set");
    expect(await isRevoked(redis, tokens.untouched)).toBe("true error");
    expect(await go(redis, "consume", tokens.untouched, Date.now() + HOUR)).toBe("false error");
  });
});
