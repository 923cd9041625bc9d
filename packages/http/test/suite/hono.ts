// What only Hono can get wrong: it has several ways to make a response, and lets middleware change one afterwards.
import { describe, expect, test } from "vitest";
import { tokenAuth } from "../../src/hono.js";
import { ATTRIBUTES, CACHING, cachingOf, sessionOf, tokens } from "./fixtures.js";

const { token, old } = sessionOf("alice");
const SESSION = `s=${token}; ${ATTRIBUTES}`;
const auth = tokenAuth({ tokens, from: { cookie: "s" } });
const sent = (response) => [response.headers.getSetCookie(), cachingOf(response)];
const NO_STORE = { "Cache-Control": "no-store" };

function askForCaching(c) {
  for (const [name, value] of Object.entries(CACHING)) c.header(name, value);
}

export function describeHono(name, Hono) {
  describe(name, () => {
    test.each(["text", "json", "html", "body", "newResponse", "redirect"])(
      "a login answered by c.%s is not cacheable",
      async (maker) => {
        const app = new Hono().get("/", async (c) => {
          await auth.login(c, "alice");
          askForCaching(c);
          return c[maker]("/");
        });
        expect(sent(await app.request("/"))).toEqual([[SESSION], NO_STORE]);
      },
    );

    test.each([
      ["a renewal", [auth, (c) => c.text("hello")]],
      ["a login", [(c) => auth.login(c, "alice").then(() => new Response("hello"))]],
      ["a renewal under two guards", [auth, auth, (c) => c.text("hello")]],
    ])("outer middleware cannot make %s cacheable", async (_what, handlers) => {
      const outer = (c, next) => next().then(() => askForCaching(c));
      const response = await new Hono()
        .use("*", outer)
        .get("/", ...handlers)
        .request("/", { headers: old });
      expect([...sent(response), await response.text()]).toEqual([[SESSION], NO_STORE, "hello"]);
    });

    test("of a logout, a login and a logout, the last comes last", async () => {
      const app = new Hono().get("/", auth, async (c) => {
        auth.logout(c);
        await auth.login(c, "alice");
        auth.logout(c);
        return c.text("");
      });
      expect((await app.request("/", { headers: old })).headers.getSetCookie().at(-1)).toMatch(/^s=;/);
    });

    test("a response that is used again does not keep a user's cookie", async () => {
      const shared = new Response(null, { status: 204 });
      await new Hono().get("/", auth, () => shared).request("/", { headers: old });
      expect(shared.headers.getSetCookie()).toEqual([]);
    });
  });
}
