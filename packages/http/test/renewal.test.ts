import { createPublicKey } from "node:crypto";
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings } from "@tokenport/signedstrings";
import { createSouth, generateKey } from "@tokenport/south";
import { createUua, generateKey as generateUuaKey } from "@tokenport/uua";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { HOUR, NOW, subjects } from "../../../tooling/suites/quick/subjects.js";
import { authenticate, tokenAuth } from "../src/index.js";

const from = { cookie: "s" };
const requestWith = (token) =>
  new Request("http://localhost/", { headers: { Cookie: `s=${token}`, "X-User": "alice" } });
const check = (token, options) => authenticate(requestWith(token), { from, ...options });
const tokenIn = (setCookie) => /^s=([^;]*)/.exec(setCookie)[1];

const [key, oldKey] = [generateKey(), generateKey()];
const at = { keys: [key], now: () => 0 };
const south = createSouth(at);
const luci = createLuciTokens({ ...at, ttl: "1h" });

describe.each(subjects)("with $name", (subject) => {
  const { sample, signOptions } = subject;
  const verifyOptions = subject.verifyOptions?.(sample);

  test("a token of an old key is moved to the new one, and then left alone", async () => {
    const old = await (await subject.make({ keys: [subject.keys[1]] })).sign();
    const { tokens } = await subject.make({ keys: subject.keys });
    const first = await check(old, { tokens, verifyOptions });
    expect(first).toMatchObject({ ok: true, payload: sample, keyIndex: 1 });
    const second = await check(tokenIn(first.setCookie), { tokens, verifyOptions });
    expect(second).toMatchObject({ ok: true, payload: sample, keyIndex: 0 });
    expect([second.setCookie, second.expiresAt === undefined]).toEqual([undefined, !subject.expires]);
  });

  if (!subject.expires) return;
  test("a token is renewed once it is older than renewAfter", async () => {
    let time = NOW;
    const format = await subject.make({ now: () => time });
    const token = await format.sign();
    const options = { tokens: format.tokens, verifyOptions, signOptions, renewAfter: "10m" };
    time += 600_000;
    expect((await check(token, options)).setCookie).toBeUndefined();
    time += 1000;
    const { setCookie } = await check(token, options);
    expect((await format.verify(tokenIn(setCookie))).expiresAt).toBe(time + HOUR);
    expect(setCookie).toContain("Max-Age=3600");
  });
});

test("a change of format converts the payload, and binds the new token to the request's state", async () => {
  const isRevoked = vi.fn(() => false);
  const options = {
    tokens: luci,
    verifyOptions: async (request) => ({ state: request.headers.get("X-User") }),
    accept: [{ tokens: south, convert: (id) => ({ id }) }],
    isRevoked,
  };
  const { payload, setCookie } = await check(south.sign("7"), options);
  expect([payload, isRevoked.mock.calls[0][0].payload]).toEqual([{ id: "7" }, { id: "7" }]);
  expect([
    luci.tryVerify(tokenIn(setCookie), { state: "alice" }).ok,
    luci.tryVerify(tokenIn(setCookie)).ok,
  ]).toEqual([true, false]);
  expect((await check(south.sign("7"), { ...options, renew: false })).setCookie).toBeUndefined();
  expect(tokenIn(await tokenAuth({ from, ...options }).login(requestWith(""), { id: "7" }))).toBe(
    tokenIn(setCookie),
  );
});

test("an accepted verifier is bound to the same state", async () => {
  const options = {
    tokens: createLuciTokens({ ...at, ttl: "1h", version: 1 }),
    accept: [luci],
    verifyOptions: { state: "a" },
  };
  expect((await check(luci.sign({}, { state: "a" }), options)).ok).toBe(true);
  expect((await check(luci.sign({}), options)).ok).toBe(false);
  await expect(check(luci.sign({}), { tokens: luci, verifyOptions: () => {} })).rejects.toThrow(
    /must return an object/,
  );
});

test("the failure of the verifier that knows the token is the one reported", async () => {
  const stale = createSouth({ ...at, now: () => -1e9 }).sign("a");
  expect((await check(stale, { tokens: createSignature(at), accept: [south] })).code).toBe("expired");
});

test("with no ttl to give, a renewed token keeps its expiry", async () => {
  const tokens = createSignature({ keys: [key, oldKey], now: () => 5500 });
  const { setCookie } = await check(createSignature({ ...at, keys: [oldKey] }).sign(1, { ttl: "1m" }), {
    tokens,
  });
  expect(tokens.verify(tokenIn(setCookie)).expiresAt).toBe(60_000);
});

test("brief's values are renewed in Go's encoding", async () => {
  const tokens = createBrief({ ...at, keys: [key, oldKey] });
  const [values, expiry] = [{ a: "*~" }, { ttl: "1h" }];
  const { setCookie } = await check(createBrief({ ...at, keys: [oldKey] }).signValues(values, expiry), {
    tokens,
    verifyOptions: { as: "values" },
  });
  expect(tokenIn(setCookie)).toBe(tokens.signValues(values, expiry));
});

test.each([
  ["a value that cannot stand in a cookie", createSignedStrings(at), "a b", /cannot stand/],
  ["a cookie over 4096 bytes", south, "x".repeat(4096), /4096/],
  ["a payload that the schema would refuse", createSignature({ ...at, schema: z.number() }), "a", /schema/],
])("%s is not renewed, and the user stays in", async (_what, tokens, payload, message) => {
  const onError = vi.fn();
  const result = await check(luci.sign({}), {
    tokens,
    accept: [{ tokens: luci, convert: () => payload }],
    onError,
  });
  expect([result.ok, result.setCookie]).toEqual([true, undefined]);
  expect(onError.mock.lastCall[0]).toMatchObject({
    code: "not-renewed",
    message: expect.stringMatching(message),
  });
});

test("login refuses what cannot stand in a cookie, and never encodes it", async () => {
  const { login } = tokenAuth({ tokens: createSignedStrings(at), from });
  await expect(login(requestWith(""), "é")).rejects.toThrow(/cannot stand/);
  await expect(login(requestWith(""), "x".repeat(4096))).rejects.toThrow(/4096/);
});

test("login refuses a short lifetime that the first request would renew", async () => {
  const login = (options) =>
    tokenAuth({ from, signOptions: { ttl: "720h" }, ...options }).login(requestWith(""), {}, { ttl: "5m" });
  await expect(login({ tokens: createSignature(at), renewAfter: "24h" })).rejects.toThrow(/shorter ttl/);
  expect(await login({ tokens: createSignature(at) })).toContain("Max-Age=300;");
  expect(await login({ tokens: luci, renewAfter: "24h" })).toContain("Max-Age=300;");
});

test("south's cookiePath is the default path of every cookie", async () => {
  const tokens = createSouth({ ...at, keys: [key, oldKey], cookiePath: "/app" });
  const auth = tokenAuth({ tokens, from });
  const { setCookie } = await check(createSouth({ ...at, keys: [oldKey] }).sign("a"), { tokens });
  for (const cookie of [await auth.login(requestWith(""), "a"), setCookie, auth.logout()])
    expect(cookie).toContain("; Path=/app;");
});

test("without renewAfter, a token of the current key is not renewed even in its last second", async () => {
  const tokens = createSouth({ ...at, ttl: "1h", now: () => HOUR });
  const result = await check(south.sign("a"), { tokens });
  expect([result.ok, result.setCookie]).toEqual([true, undefined]);
});

test.each(subjects.filter(({ holding }) => typeof holding("a") === "object"))(
  "update changes a payload of $name",
  async (subject) => {
    const format = await subject.make();
    const { tokens } = format;
    const verifyOptions = subject.verifyOptions?.(subject.sample);
    const auth = tokenAuth({ tokens, from, verifyOptions, signOptions: subject.signOptions });
    const cookie = await auth.update(requestWith(await format.sign()), { user: "bob" });
    expect((await format.verify(tokenIn(cookie))).payload).toEqual({ ...subject.sample, user: "bob" });
  },
);

test("update moves a token of an accepted format, with its converted payload", async () => {
  const auth = tokenAuth({ tokens: luci, from, accept: [{ tokens: south, convert: (id) => ({ id }) }] });
  const cookie = await auth.update(requestWith(south.sign("7")), { theme: "dark" });
  expect(luci.verify(tokenIn(cookie)).payload).toEqual({ id: "7", theme: "dark" });
});

test("a renewal does not undo a write whose cookie went to a framework's jar", async () => {
  const tokens = createLuciTokens({ ...at, keys: [key, oldKey], ttl: "1h" });
  const due = createLuciTokens({ ...at, keys: [oldKey], ttl: "1h" }).sign({});
  const auth = tokenAuth({ tokens, from });
  const sentAfter = async (write) =>
    (
      await auth((request) => write(request).then(() => new Response()))(requestWith(due))
    ).headers.getSetCookie();
  expect(await sentAfter(async () => {})).toHaveLength(1);
  for (const write of [auth.logout, (request) => auth.update(request, { a: "b" })])
    expect(await sentAfter(write)).toEqual([]);
});

test("a cookie's maxAge can be set or left out", async () => {
  const login = (maxAge) =>
    tokenAuth({ tokens: south, from, cookie: { maxAge } }).login(requestWith(""), "a");
  expect(await login("1m")).toContain("Max-Age=60;");
  for (const endsWithBrowser of [false, "0s", () => "0s"])
    expect(await login(endsWithBrowser)).not.toContain("Max-Age");
  for (const wrong of [() => {}, () => 900, () => true, () => Promise.reject(new Error("async"))])
    await expect(login(wrong)).rejects.toThrow(/cookie\.maxAge/);
});

const uuaKey = await generateUuaKey();
const rsaKey = createPublicKey(uuaKey.rsaKey).export({ format: "pem", type: "spki" });
const verifyOnly = await createUua({ keys: [{ ...uuaKey, rsaKey }] });

test.each([
  [{ from: "bearer", renewAfter: "1h" }, /needs from: { cookie }/],
  [{ renewAfter: "168h" }, /shorter than/],
  [{ renewAfter: 3600 }, /unit/],
  [{ tokens: createSignedStrings(at), renewAfter: "1h" }, /age/],
  [{ tokens: createFst(at), renewAfter: "1h" }, /age/],
  [{ tokens: createSignature(at), renewAfter: "1h" }, /signOptions.ttl/],
  [{ tokens: createBrief(at), accept: [south] }, /signOptions.ttl/],
  [{ tokens: verifyOnly, renewAfter: "1h" }, /public key/],
  [{ accept: [luci] }, /accept\[0\].*convert/],
  [{ signOptions: { ttl: "1h" } }, /no option "ttl"/],
  [{ verifyOptions: { state: "a" } }, /no option "state"/],
  [{ tokens: Promise.resolve(south) }, /awaited/],
  [{ from: { cookie: "a b" } }, /from.cookie/],
  [{ from: { cookie: "a", header: "b" } }, /from must be/],
  [{ from: "cookie" }, /from must be/],
  [{ cookie: { sameSite: "None", secure: false } }, /secure/],
  [{ optional: "false" }, /true or false/],
  [{ isRevoke: () => true }, /"isRevoke"/],
])("set-up %# is refused when it is made", (options, message) => {
  expect(() => tokenAuth({ tokens: south, from, ...options })).toThrow(message);
});
