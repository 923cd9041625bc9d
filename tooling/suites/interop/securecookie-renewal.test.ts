// Go's sessions on their way through the middleware.
import { tokenAuth } from "@tokenport/http";
import { createSecureCookie, generateKey } from "@tokenport/securecookie";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { at, forAll, go } from "./harness.js";

const NOW = Date.UTC(2025, 5, 1, 12);
const LATER = NOW + 7_200_000;
const [oldPair, newPair] = [1, 2].map(() => ({ hashKey: generateKey(), blockKey: generateKey() }));
const setup = { keys: [oldPair], name: "session" };

const fromGo = (value) => go.get("securecookie.encode", { ...setup, ...value }, at(NOW));

async function visit(token, options, renewAfter) {
  const tokens = createSecureCookie({ ...setup, now: () => LATER, ...options });
  const auth = tokenAuth({ tokens, from: { cookie: "session" }, renewAfter });
  const request = new Request("http://localhost/", { headers: { cookie: `session=${token}` } });
  const response = await auth((_, { payload }) => Response.json(Object.keys(payload)))(request);
  return { response, renewed: /^session=([^;]+)/.exec(response.headers.get("set-cookie") ?? "")?.[1] };
}

const compare = (token, original, options) =>
  go.get("securecookie.compare", { ...setup, ...options, token, original }, at(LATER));

test.each([
  ["five fields", "user"],
  ["times", "at"],
  ["a Gin-style session", "count"],
  ["an OpenID profile", "state"],
])("a renewal of %s keeps types, nanoseconds and what the schema drops", async (sample, field) => {
  const original = await fromGo({ sample });
  const schema = z.object({ [field]: z.unknown().transform(String) });
  for (const [keys, renewAfter] of [[[oldPair], "1h"], [[newPair, oldPair]]]) {
    const { response, renewed } = await visit(original, { keys, schema }, renewAfter);
    expect(await response.json()).toEqual([field]);
    expect(await compare(renewed, original, { keys })).toBe("equal");
    const current = createSecureCookie({ ...setup, keys, now: () => LATER });
    expect(current.verify(renewed)).toMatchObject({ keyIndex: 0, issuedAt: LATER });
  }
});

test("a renewal of a random session leaves it equal", async () => {
  const roomy = { maxTokenLength: 1_000_000 };
  let renewals = 0;
  await forAll(
    fc.noBias(fc.nat()),
    async (seed) => {
      const original = await fromGo({ ...roomy, seed });
      // The middleware sets no cookie that a browser would drop.
      if (original.length > 3000) return;
      const { renewed } = await visit(original, { schema: z.unknown().transform(() => ({})) }, "1h");
      expect(await compare(renewed, original, { seed })).toBe("equal");
      renewals++;
    },
    300,
  );
  expect(renewals).toBeGreaterThan(200);
});

test("a visitor's session is neither admitted nor renewed", async () => {
  const schema = z.looseObject({ user: z.string().min(1) });
  const { response, renewed } = await visit(await fromGo({ sample: "flashes" }), { schema }, "1h");
  expect([response.status, renewed]).toEqual([401, undefined]);
});

test("another cookie name than the signed one is refused at set-up", () => {
  const tokens = createSecureCookie(setup);
  expect(() => tokenAuth({ tokens, from: { cookie: "sid" } })).toThrow(/from\.cookie must be "session"/);
});
