// `update` and `cookie.maxAge` follow the payload.
import { tokenAuth as fetchAuth } from "@tokenport/http";
import { tokenAuth } from "@tokenport/http/express";
import type { Signature } from "@tokenport/signature";
import type { South } from "@tokenport/south";
import type { Response } from "express";

declare const tokens: Signature<{ id: number; remember?: boolean }>;
declare const [untyped, south, res, request]: [Signature<unknown>, South, Response, Request];
const from = { cookie: "s" };

const auth = tokenAuth({ tokens, from, cookie: { maxAge: ({ remember }) => (remember ? "720h" : false) } });
await auth.update(res, { id: 8, remember: undefined });
await auth.update(res, { id: { type: "uint", value: 8 } });
await tokenAuth({ tokens: untyped, from }).update(res, { anything: 1 });
await auth.login(res, { id: { type: "uint", value: 8 } });
// @ts-expect-error: no id
await auth.login(res, { remember: true });
// @ts-expect-error: not a number
await auth.update(res, { id: "8" });
// @ts-expect-error: misspelt
await auth.update(res, { remembr: true });
// @ts-expect-error: text has no fields
await tokenAuth({ tokens: south, from }).update(res, { id: 8 });
// @ts-expect-error: misspelt
tokenAuth({ tokens, from, cookie: { maxAge: ({ remembr }) => (remembr ? "720h" : false) } });

const lazy = fetchAuth(async () => ({ tokens, from }));
export const cookies: string[] = [
  await lazy.update(request, { id: 8 }),
  await lazy.logout(request),
  lazy.logout(),
];
// @ts-expect-error: not a number
await lazy.update(request, { id: "8" });
