// Compiled, never run: the adapter's types against Fastify's own.
import { tokenAuth } from "@tokenport/http/fastify";
import type { LuciTokens } from "@tokenport/luci-tokens";
import fastify from "fastify";

declare const tokens: LuciTokens;
const auth = tokenAuth({
  tokens,
  from: { cookie: "s" },
  verifyOptions: (request) => ({ state: request.ip }),
});

fastify().addHook("onRequest", auth);
fastify({ http2: true }).get("/", { onRequest: [auth] }, async (request) => auth.token(request).payload.user);
fastify().get<{ Params: { id: string }; Reply: { 200: { id: string } } }>(
  "/:id",
  { onRequest: auth },
  async (request, reply) => {
    await auth.login(reply, { user: request.params.id }, { ttl: "1h" });
    // @ts-expect-error: luci signs strings
    await auth.login(reply, { user: 1 });
    // @ts-expect-error: a request is not a reply
    auth.logout(request);
    reply.code(200).send({ id: auth.rawToken(request) });
  },
);
