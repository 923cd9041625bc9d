// A program for the first release. It must compile, unchanged, against every later one.
import type { Tokens, Verified } from "@tokenport/core-crypto";
import type { Fst } from "@tokenport/fst";
import type {
  Authentication,
  AuthOptions,
  Conversion,
  CookieOptions,
  FetchAuth,
  NotRenewed,
  SignOptions,
  Source,
} from "@tokenport/http";
import { authenticate, tokenAuth } from "@tokenport/http";
import { type ExpressAuth, tokenAuth as expressAuth } from "@tokenport/http/express";
import { type HonoAuth, tokenAuth as honoAuth } from "@tokenport/http/hono";
import type { LuciTokens } from "@tokenport/luci-tokens";
import type { Signature } from "@tokenport/signature";
import type { South } from "@tokenport/south";
import express from "express";
import { type Context, Hono } from "hono";

declare const [south, luci, fst, signature]: [South, LuciTokens, Fst, Signature<{ id: string }>];
declare const [request, res, signOptions]: [Request, express.Response, SignOptions | undefined];
const from: Source = { cookie: "s" };
const cookie: CookieOptions = { maxAge: false, sameSite: "Strict" };

const shared: AuthOptions<string, Request> = { tokens: south, from, cookie };
export const instance: Tokens<string> = shared.tokens;
export const result: Authentication<string> = await authenticate(request, shared);
export const explicit: Authentication<string> = await authenticate<string, object>(request, shared);

const forHono: AuthOptions<Uint8Array, Context, { as: "text" }, false> = {
  tokens: fst,
  from,
  verifyOptions: { as: "text" },
};
const hono: HonoAuth<string, Verified<string>> = honoAuth(forHono);
new Hono().get("/", hono, (c) => c.text(c.get("token").payload));

export const fetching: FetchAuth<string, Verified<string>> = tokenAuth({ tokens: south, from });
export const typed: ExpressAuth<{ id: string }, Verified<{ id: string }>> = expressAuth({
  tokens: signature,
  from,
});
export const optional: ExpressAuth<string, Verified<string> | undefined> = expressAuth<string, object, true>({
  tokens: south,
  from,
  optional: true,
});
expressAuth<Record<string, string>>({
  tokens: luci,
  from,
  verifyOptions: { state: "a" },
  signOptions: { ttl: "1h" },
});
express()
  .use(typed)
  .get("/", (req, response) => response.json([req.token.payload, typed.token(req).payload.id]));

expressAuth({ tokens: south, from }).login(res, "a", signOptions);
expressAuth({ tokens: signature, from }).login(res, { id: "a" }, signOptions);
expressAuth({ tokens: luci, from, verifyOptions: (req) => ({ state: req.get("X-Device") }) });
tokenAuth({ tokens: luci, from, verifyOptions: async ({ headers }) => ({ state: headers.get("X-Device") }) });
tokenAuth({ tokens: luci, from, verifyOptions: { state: ["a", new Uint8Array()] } });
tokenAuth({ tokens: luci, from, verifyOptions: {} as Record<string, string> });
const widened = { as: "bytes" };
tokenAuth({ tokens: fst, from, verifyOptions: widened });

const conversion: Conversion<{ id: string }, Request> = { tokens: south, convert: (id: string) => ({ id }) };
tokenAuth({
  tokens: signature,
  from,
  accept: [conversion, luci],
  isRevoked: ({ payload }, token, { url }) => payload.id === token + url,
  onError: (failure) => (failure.code === "not-renewed" ? (failure satisfies NotRenewed) : failure.expiresAt),
});

export function wrap<P, O extends object, Optional extends boolean>(
  options: AuthOptions<P, Request, O, Optional>,
) {
  return [tokenAuth(options), tokenAuth({ ...options, renew: false })];
}
export function guard<P>(tokens: Tokens<P>): FetchAuth<P, Verified<P>> {
  tokenAuth({ tokens, from, verifyOptions: { state: "a" } });
  return tokenAuth({ tokens, from, signOptions: { ttl: "1h" } });
}
export function constrained<T extends Tokens<string>>(tokens: T) {
  return tokenAuth({ tokens, from, verifyOptions: () => ({ state: "a" }) });
}
export interface AppOptions extends AuthOptions<string, express.Request> {
  loginPath: string;
}
export function bound<O extends { state: string }>(verifyOptions: O) {
  return tokenAuth({ tokens: luci, from, verifyOptions });
}
