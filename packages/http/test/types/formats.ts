// The options follow the format.
import type { Authlink } from "@tokenport/authlink";
import type { Brief } from "@tokenport/brief";
import type { Fst } from "@tokenport/fst";
import { authenticate, tokenAuth as fetchAuth } from "@tokenport/http";
import { tokenAuth } from "@tokenport/http/express";
import { tokenAuth as honoAuth } from "@tokenport/http/hono";
import { tokenAuth as nextAuth } from "@tokenport/http/next";
import { tokenAuth as nodeAuth } from "@tokenport/http/node";
import type { LuciTokens } from "@tokenport/luci-tokens";
import type { Signature } from "@tokenport/signature";
import type { SignedStrings } from "@tokenport/signedstrings";
import type { South } from "@tokenport/south";
import type { Uua, UuaPayload } from "@tokenport/uua";
import type { Request, Response } from "express";

declare const [authlink, brief, fst, luci]: [Authlink, Brief, Fst, LuciTokens];
declare const [signature, strings, south, uua]: [Signature<{ id: number }>, SignedStrings, South, Uua];
declare const [req, res, request]: [Request, Response, globalThis.Request];
const from = { cookie: "s" };

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected> & true): void };

typeOf(tokenAuth({ tokens: authlink, from }).token(req).payload).is<string>(true);
typeOf(tokenAuth({ tokens: brief, from }).token(req).payload).is<Uint8Array>(true);
typeOf(tokenAuth({ tokens: fst, from, verifyOptions: { as: "text" } }).token(req).payload).is<string>(true);
typeOf(tokenAuth({ tokens: fst, from, verifyOptions: () => ({ as: "text" }) }).token(req).payload).is<string>(
  true,
);
typeOf(
  tokenAuth({ tokens: brief, from, verifyOptions: { as: "values" } }).token(req).payload,
).is<URLSearchParams>(true);
typeOf(tokenAuth({ tokens: luci, from }).token(req).payload).is<Record<string, string>>(true);
typeOf(tokenAuth({ tokens: signature, from }).token(req).payload).is<{ id: number }>(true);
typeOf(tokenAuth({ tokens: strings, from }).token(req).payload).is<string>(true);
typeOf(
  tokenAuth({ tokens: uua, from, verifyOptions: { minGeneration: 2 } }).token(req).payload,
).is<UuaPayload>(true);
typeOf(tokenAuth({ tokens: south, from }).rawToken(req)).is<string>(true);
typeOf(tokenAuth({ tokens: south, from, optional: true }).rawToken(req)).is<string | undefined>(true);

tokenAuth({ tokens: authlink, from: { query: "t" }, verifyOptions: (r) => ({ email: r.query.e }) });
honoAuth({ tokens: authlink, from, verifyOptions: async (c) => ({ email: c.req.query("e") }) });
fetchAuth({ tokens: authlink, from, verifyOptions: { email: "a@b.example" } });
authenticate(request, { tokens: authlink, from, verifyOptions: { email: "a@b.example" } });
nodeAuth({ tokens: brief, from: [from, "bearer"], signOptions: { ttl: "1h" } });
tokenAuth({ tokens: south, from, accept: [authlink, { tokens: brief, verifyOptions: { as: "text" } }] });
tokenAuth({
  tokens: south,
  from,
  onReject: ({ code }) => (code === "expired" ? Response.json({}) : undefined),
});
tokenAuth({ tokens: south, from, onReject() {} });
tokenAuth({ tokens: luci, from }).login(res, {}, { ttl: undefined, state: "a" });

const lazy = nextAuth(async () => ({
  tokens: fst,
  from,
  verifyOptions: { as: "text" },
  onReject: (_failure, { url }) => Response.redirect(url),
}));
typeOf((await lazy.token())?.payload).is<string | undefined>(true);
typeOf(await lazy.login(new Response(), "a")).is<globalThis.Response>(true);
lazy((_request, token, _context: { params: Promise<object> }) => new Response(token.payload));

// @ts-expect-error: misspelt
tokenAuth({ tokens: luci, from, verifyOptions: { stat: "a" } });
// @ts-expect-error: misspelt, beside a good name
tokenAuth({ tokens: luci, from, verifyOptions: { state: "a", stat: "a" } });
// @ts-expect-error: misspelt, from a function
tokenAuth({ tokens: authlink, from, verifyOptions: (r) => ({ emial: r.query.e }) });
// @ts-expect-error: misspelt, from a function, beside a good name
tokenAuth({ tokens: luci, from, verifyOptions: (r) => ({ state: r.ip, stat: r.ip }) });
// @ts-expect-error: misspelt, from an async function
honoAuth({ tokens: luci, from, verifyOptions: async () => ({ stat: "a" }) });
// @ts-expect-error: misspelt, in a lazy set-up
nextAuth(() => ({ tokens: luci, from, verifyOptions: { stat: "a" } }));
// @ts-expect-error: misspelt, for authenticate
authenticate(request, { tokens: luci, from, verifyOptions: { stat: "a" } });
// @ts-expect-error: the function returns nothing
tokenAuth({ tokens: luci, from, verifyOptions: () => {} });
// @ts-expect-error: another format's option
tokenAuth({ tokens: south, from, verifyOptions: { state: "a" } });
// @ts-expect-error: no such view
tokenAuth({ tokens: fst, from, verifyOptions: { as: "json" } });
// @ts-expect-error: a state is text or bytes
tokenAuth({ tokens: luci, from, verifyOptions: { state: 1 } });
// @ts-expect-error: south's sign takes no ttl
tokenAuth({ tokens: south, from, signOptions: { ttl: "1h" } });
// @ts-expect-error: nor at a login
tokenAuth({ tokens: south, from }).login(res, "a", { ttl: "1h" });
// @ts-expect-error: signature has no state
tokenAuth({ tokens: signature, from }).login(res, { id: 1 }, { state: "a" });
// @ts-expect-error: the wrong payload
tokenAuth({ tokens: signature, from }).login(res, "a");
// @ts-expect-error: onReject cannot admit
tokenAuth({ tokens: south, from, onReject: () => true });
