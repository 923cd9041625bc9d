import { createSignature, generateKey } from "@tokenport/signature";
import { describe, expect, test, vi } from "vitest";
import { tokenAuth } from "../src/index.js";

const keys = [generateKey()];
const tokens = createSignature({ keys });
const options = { tokens, from: { cookie: "session" }, signOptions: { ttl: "24h" }, renewAfter: "1h" };
const auth = tokenAuth(options);

function eventWith(token?) {
  const headers = token ? { Cookie: `session=${token}` } : {};
  return { request: new Request("https://example.com/", { headers }), cookies: { set: vi.fn() } };
}
const due = () => eventWith(tokens.sign({ user: "alice" }, { ttl: "2h" }));

test.each(["alice:17:abc==", "100%", "a%41+/b"])("the token %s reaches the jar as it is", async (token) => {
  const event = eventWith();
  const fixed = tokenAuth({ ...options, tokens: { ...tokens, sign: () => token } });
  expect(await fixed.login(event, {})).toBeUndefined();
  const [[name, value, { encode }]] = event.cookies.set.mock.calls;
  expect([name, encode(value)]).toEqual(["session", token]);
});

test.each([
  [{}, { path: "/", maxAge: 86_400, httpOnly: true, secure: true, sameSite: "lax", partitioned: false }],
  [
    { path: "/a=b c", domain: "example.com", maxAge: "1h", sameSite: "None", partitioned: true },
    {
      path: "/a=b c",
      domain: "example.com",
      maxAge: 3600,
      httpOnly: true,
      secure: true,
      sameSite: "none",
      partitioned: true,
    },
  ],
  // Said outright, since SvelteKit's jar turns both flags on otherwise.
  [
    { maxAge: false, httpOnly: false, secure: false, sameSite: "Strict" },
    { path: "/", httpOnly: false, secure: false, sameSite: "strict", partitioned: false },
  ],
])("login, update and logout tell the jar the options %j", async (cookie, expected) => {
  const { login, update, logout } = tokenAuth(() => ({ ...options, cookie }));
  const event = eventWith();
  await login(event, { user: "alice" });
  await update(event, { theme: "dark" });
  await logout(event);

  const told = { ...expected, encode: expect.any(Function) };
  const [first, second, third] = event.cookies.set.mock.calls;
  expect([tokens.verify(first[1]).payload, first[2]]).toStrictEqual([{ user: "alice" }, told]);
  expect([tokens.verify(second[1]).payload, second[2]]).toStrictEqual([
    { user: "alice", theme: "dark" },
    told,
  ]);
  expect(third).toStrictEqual(["session", "", { ...told, maxAge: 0 }]);
});

describe("where the jar is emptied after the guard has answered", () => {
  const cacheable = () =>
    new Response(null, { headers: { "Cache-Control": "public", "CDN-Cache-Control": "max-age=60" } });

  test.each([
    ["login", { user: "bob" }],
    ["update", { theme: "dark" }],
    ["logout", undefined],
  ])("%s stops a due renewal, and caching", async (method, argument) => {
    const event = due();
    const response = await auth(() => auth[method](event, argument).then(cacheable))(event.request);
    expect([...response.headers]).toEqual([["cache-control", "no-store"]]);
    expect(event.cookies.set).toHaveBeenCalledOnce();
  });

  test("a request that leaves the jar alone is renewed", async () => {
    const response = await auth(cacheable)(due().request);
    expect(response.headers.getSetCookie()).toHaveLength(1);
  });
});

test("an update of no session puts nothing in the jar", async () => {
  const event = eventWith("junk");
  await expect(auth.update(event, { theme: "dark" })).rejects.toMatchObject({ code: "malformed" });
  expect(event.cookies.set).not.toHaveBeenCalled();
});

test("a request that has cookies of its own, as in Bun, still gives the header", async () => {
  const { request, cookies } = eventWith();
  expect(await auth.login(Object.assign(request, { cookies }), {})).toMatch(/^session=/);
  expect(cookies.set).not.toHaveBeenCalled();
});

test.each(["login", "update", "logout"])("%s refuses an event that has no jar", async (method) => {
  await expect(auth[method]({ request: due().request }, {})).rejects.toThrow(
    /no cookies\.set; pass its request/,
  );
});
