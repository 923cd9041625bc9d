import type { HttpBindings } from "@hono/node-server";
import { writeJson } from "@tokenport/core-crypto";
import type { Uua } from "@tokenport/uua";
import { type Context, Hono } from "hono";
import { identifyClient } from "./addresses.js";
import type { Config } from "./config/config.js";
import { errorCode } from "./config/error.js";
import { endOfTurn } from "./end-of-turn.js";
import type { Logger } from "./log.js";
import type { Attempt, Verdict } from "./login.js";
import { parseLoginRequest } from "./login-request.js";
import { foldName } from "./passwords.js";
import { readBody } from "./request.js";

type Env = { Bindings: HttpBindings };

interface Parts {
  config: Config;
  tokens: Uua;
  login: (attempt: Attempt) => Promise<Verdict>;
  log: Logger;
}

const PATHS = { ping: "/ping", login: "/api/v1/login", verify: "/api/v1/verify" };
// Go leaves the charset out of the replies that come from its error helper.
const NO_CHARSET = { "Content-Type": "application/json" };

function reply(status: number, body?: object, headers?: Record<string, string>): Response {
  return new Response(body ? writeJson(body) : "", {
    status,
    headers: {
      "Content-Type": "application/json; charset=utf-8",
      "Strict-Transport-Security": "max-age=63072000; includeSubDomains",
      ...headers,
    },
  });
}

const tooLarge = (): Response => reply(413, { error: "request body too large" });
const invalidLogin = (): Response => reply(401, { error: "invalid login" });

export function createRoutes({ config, tokens, login, log }: Parts): Hono<Env> {
  async function logIn({ env: { incoming } }: Context<Env>): Promise<Response> {
    const { address, network } = identifyClient(incoming, config.trustProxy);
    const body = await readBody(incoming);
    if (!body) return tooLarge();
    if (config.users.size === 0) return reply(400, { error: "no authentication available" }, NO_CHARSET);
    const request = parseLoginRequest(body);
    if (!request) return invalidLogin();

    const { user, pass, app, ttl } = request;
    const verdict = await login({ user, pass, network, isAbandoned: () => incoming.socket.destroyed });
    // An unknown name may be a password that was typed into the wrong field.
    log.info(
      { user: config.users.has(foldName(user)) ? user : undefined, address },
      `login ${verdict.outcome}`,
    );
    if ("retryAfterMs" in verdict) {
      const retry = { "Retry-After": `${Math.ceil(verdict.retryAfterMs / 1000)}` };
      if (verdict.outcome === "busy") return reply(503, { error: "too many logins at once" }, retry);
      return reply(429, { error: "too many failed logins" }, retry);
    }
    if (verdict.outcome !== "accepted") return invalidLogin();
    return reply(200, { token: await tokens.sign({ user, app, generation: config.generation }, { ttl }) });
  }

  async function verify({ env: { incoming } }: Context<Env>): Promise<Response> {
    const token = (await readBody(incoming))?.toString().trim();
    if (token === undefined) return tooLarge();
    if (token === "") return reply(400, { error: "no token provided" }, NO_CHARSET);
    await endOfTurn();
    const result = await tokens.tryVerify(token);
    if (!result.ok) {
      log.trace({ code: result.code }, result.message);
      return reply(401, { valid: false });
    }
    const { user: u, generation: g, app: a } = result.payload;
    return reply(200, { token: { v: 1, u, g, a, e: Number(result.expiresAt) / 1000 }, valid: true });
  }

  const app = new Hono<Env>();
  if (log.isLevelEnabled("debug")) {
    app.use(async (c, next) => {
      await next();
      // Any other path may hold a token.
      const path = Object.values(PATHS).find((known) => known === c.req.path);
      log.debug({ method: c.req.method, path, status: c.res.status }, "request");
    });
  }
  app.get(PATHS.ping, () => new Response(".", { headers: { "Content-Type": "text/plain" } }));
  app.post(PATHS.login, logIn);
  app.post(PATHS.verify, verify);
  app.notFound(({ req: { path } }) =>
    Object.values(PATHS).includes(path)
      ? reply(405, undefined, { Allow: path === PATHS.ping ? "GET, HEAD" : "POST" })
      : reply(404, { error: "not found" }, NO_CHARSET),
  );
  app.onError((error, { env: { incoming } }) => {
    // A client that hangs up halfway is no fault of ours.
    if (incoming.complete) log.error({ error: error.name, cause: errorCode(error) }, "request failed");
    return reply(500, { error: "internal error" });
  });
  return app;
}
