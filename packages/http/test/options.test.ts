// Options that are left out or wrong, and what a format's traits ask of the middleware.
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSouth } from "@tokenport/south";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { subjects } from "../../../tooling/suites/quick/subjects.js";
import { authenticate, tokenAuth } from "../src/index.js";
import { key, oldKey, sessionOf, south, tokens } from "./suite/fixtures.js";

const from = { cookie: "s" };
const requestWith = (token) => new Request("http://localhost/", { headers: { Cookie: `s=${token}` } });
const check = (token, options) => authenticate(requestWith(token), { from, ...options });
const tokenIn = (setCookie) => /^s=([^;]*)/.exec(setCookie)[1];
const withTraits = (inner, traits) => ({ ...inner, traits: { ...inner.traits, ...traits } });
const undefinedFor = (names) => Object.fromEntries(names.split(" ").map((name) => [name, undefined]));

describe("undefined means not given", () => {
  test("in every option", async () => {
    const login = (options, signOptions) =>
      tokenAuth({ tokens, from, ...options }).login(requestWith(""), "a", signOptions);
    const plain = await login();
    expect(
      await login(
        undefinedFor(
          "verifyOptions accept renewAfter renew signOptions cookie isRevoked optional onError onReject",
        ),
      ),
    ).toBe(plain);
    const nested = {
      from: { header: undefined, cookie: "s" },
      cookie: undefinedFor("path domain maxAge httpOnly secure sameSite partitioned"),
      signOptions: undefinedFor("ttl"),
      accept: [{ tokens, ...undefinedFor("convert verifyOptions") }],
    };
    expect(await login(nested, undefinedFor("ttl state"))).toBe(plain);
  });

  test("so a login keeps the state that binds it", async () => {
    const luci = createLuciTokens({ keys: [key], ttl: "1h" });
    const { login } = tokenAuth({ tokens: luci, from, verifyOptions: () => ({ state: "laptop" }) });
    const token = tokenIn(await login(requestWith(""), {}, { state: undefined }));
    expect([luci.tryVerify(token, { state: "laptop" }).ok, luci.tryVerify(token).ok]).toEqual([true, false]);
  });
});

test.each(["", "false", 0, 1, null])("%o is not a boolean", (value) => {
  for (const name of ["secure", "httpOnly", "partitioned"])
    expect(() => tokenAuth({ tokens, from, cookie: { [name]: value } })).toThrow(
      `cookie.${name} must be true or false`,
    );
  for (const name of ["optional", "renew"])
    expect(() => tokenAuth({ tokens, from, [name]: value })).toThrow(`${name} must be true or false`);
});

test.each(
  "tokens from verifyOptions accept renewAfter signOptions cookie isRevoked onError onReject".split(" "),
)("null for %s is a TypeError that names it", (name) => {
  const make = () => tokenAuth({ tokens, from, [name]: null });
  expect(make).toThrow(TypeError);
  expect(make).toThrow(name);
});

test.each([
  [{ from: [] }, /empty/],
  [{ from: [from, { cookie: "t" }] }, /only one cookie/],
  [{ from: [[from]] }, /from must be/],
  [{ from: "bearer", cookie: null }, /cookie needs from/],
  [{ accept: [{ tokens, verifyOptions: null }] }, /verifyOptions/],
  [{ accept: ["south"] }, /accept\[0\]/],
  [
    { tokens: withTraits(tokens, { cookieName: "session" }) },
    /from.cookie must be "session", the name that tokens signs/,
  ],
  [{ accept: [withTraits(tokens, { cookieName: "session" })] }, /accept\[0\] signs/],
])("set-up %# is refused", (options, message) => {
  expect(() => tokenAuth({ tokens, from, ...options })).toThrow(message);
});

test("a format that signs its cookie's name works under that name, and as a bearer token", async () => {
  const named = withTraits(tokens, { cookieName: "s" });
  expect((await check(tokens.sign("a"), { tokens: named })).ok).toBe(true);
  expect(() => tokenAuth({ tokens: named, from: "bearer" })).not.toThrow();
});

test.each([null, false])("login takes %o for no options", async (none) => {
  const signer = createSignature({ keys: [key], now: () => 0 });
  const { login } = tokenAuth({ tokens: signer, from, signOptions: { ttl: "1h" } });
  expect(signer.verify(tokenIn(await login(requestWith(""), 1, none))).expiresAt).toBe(3_600_000);
});

test("login refuses options that are no object, misspelt or null", async () => {
  const { login } = tokenAuth({ tokens: createSignature({ keys: [key] }), from });
  await expect(login(requestWith(""), 1, "1h")).rejects.toThrow(TypeError);
  await expect(login(requestWith(""), 1, { tll: "1h" })).rejects.toThrow(/"tll"/);
  await expect(login(requestWith(""), 1, { ttl: null })).rejects.toThrow(/ttl/);
});

test("south's cookie flags are the defaults", () => {
  const local = createSouth({ keys: [key], cookieSecure: false, cookieHttpOnly: false });
  expect(tokenAuth({ tokens: local, from }).logout()).toBe("s=; Path=/; Max-Age=0; SameSite=Lax");
  expect(tokenAuth({ tokens: local, from, cookie: { secure: true } }).logout()).toContain("Secure");
});

test.each(subjects)("no value from the request makes $name throw", async (subject) => {
  const format = await subject.make();
  const token = await format.sign();
  for (const name of format.tokens.traits.verifyOptions) {
    for (const value of [true, Number.NaN, { a: "b" }, [["a"]], "\ud800"]) {
      const verifyOptions = () => ({ [name]: value });
      expect((await check(token, { tokens: format.tokens, verifyOptions })).ok).toBe(false);
    }
  }
  expect(
    (
      await check(token, {
        tokens: format.tokens,
        verifyOptions: () => subject.verifyOptions?.(subject.sample) ?? {},
      })
    ).ok,
  ).toBe(true);
});

test("a broken clock is not taken for the client's fault", async () => {
  const token = createLuciTokens({ keys: [key], ttl: "1h" }).sign({});
  const broken = createLuciTokens({ keys: [key], ttl: "1h", now: () => Number.NaN });
  await expect(check(token, { tokens: broken, verifyOptions: () => ({}) })).rejects.toThrow(/now must/);
});

test("authenticate gives the raw token without showing it", async () => {
  const { token } = sessionOf("a");
  const result = await check(token, { tokens });
  expect([result.rawToken, JSON.stringify(result).includes(token)]).toEqual([token, false]);
});

describe("revocationFor", () => {
  const signer = createSignature({ keys: [key] });
  const accept = [{ tokens: south([oldKey]), convert: (user) => ({ user }) }, south([key])];

  test("is asked at set-up for each accepted verifier, and then about its tokens, converted", async () => {
    const isEnded = vi.fn(async () => true);
    const revocationFor = vi.fn(() => isEnded);
    const options = { tokens: withTraits(signer, { revocationFor }), accept };
    const token = south([oldKey]).sign("a");
    expect((await check(token, options)).code).toBe("revoked");
    expect(revocationFor.mock.calls).toEqual([[accept[0].tokens.traits], [accept[1].traits]]);
    expect(isEnded.mock.calls).toEqual([
      [token, { payload: { user: "a" }, keyIndex: 0, issuedAt: 0, expiresAt: 3_600_000 }],
    ]);
    expect([(await check(signer.sign(1), options)).ok, isEnded.mock.calls.length]).toEqual([true, 1]);
  });

  test("may refuse the set-up", () => {
    const revocationFor = () => {
      throw new TypeError("cannot tell its age");
    };
    expect(() => tokenAuth({ tokens: withTraits(signer, { revocationFor }), from, accept })).toThrow(
      /its age/,
    );
  });
});

describe("renewal under a schema", () => {
  const whole = { user: "alice", cart: [1] };
  const old = createSignature({ keys: [oldKey] }).sign(whole);
  const renewed = async (options) => {
    const { payload, setCookie } = await check(old, options);
    return [payload, createSignature({ keys: [key] }).verify(tokenIn(setCookie)).payload];
  };
  const signer = (keys, schema) => createSignature({ keys, schema });
  const shouting = z.object({ user: z.string().transform((user) => `${user}!`) });

  test("keeps what the schema strips or transforms", async () => {
    expect(await renewed({ tokens: signer([key, oldKey], shouting) })).toEqual([{ user: "alice!" }, whole]);
    expect(await renewed({ tokens: signer([key], shouting), accept: [signer([oldKey], shouting)] })).toEqual([
      { user: "alice!" },
      whole,
    ]);
  });

  test("signs the old schema's output where that is what converts the payload", async () => {
    const accept = [
      signer(
        [oldKey],
        z.object({ user: z.string() }).transform(({ user }) => ({ id: user })),
      ),
    ];
    for (const schema of [z.object({ id: z.string() }), undefined])
      expect(await renewed({ tokens: signer([key], schema), accept })).toEqual([
        { id: "alice" },
        { id: "alice" },
      ]);
  });
});
