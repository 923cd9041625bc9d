// Three routes, on Node's own server: a framework's request and response would cost a fifth of a verification.
import type { IncomingMessage, RequestListener } from "node:http";
import type { Uua } from "@tokenport/uua";
import { identifyClient } from "./addresses.js";
import type { Config } from "./config/config.js";
import { errorCode } from "./config/error.js";
import { endOfTurn } from "./end-of-turn.js";
import type { Logger } from "./log.js";
import type { Attempt, Verdict } from "./login.js";
import { parseLoginRequest } from "./login-request.js";
import { foldName } from "./passwords.js";
import { jsonReply, NO_CHARSET, type Reply, send } from "./reply.js";
import { readBody, readPath } from "./request.js";

interface Parts {
  config: Config;
  tokens: Uua;
  login: (attempt: Attempt) => Promise<Verdict>;
  log: Logger;
}

interface Route {
  methods: string[];
  answer(request: IncomingMessage): Reply | Promise<Reply>;
}

const PONG: Reply = { status: 200, headers: { "Content-Type": "text/plain" }, body: "." };
const INVALID_LOGIN = jsonReply(401, { error: "invalid login" });
const NOT_FOUND = jsonReply(404, { error: "not found" }, NO_CHARSET);
const TOO_LARGE = jsonReply(413, { error: "request body too large" });

export function createRoutes({ config, tokens, login, log }: Parts): RequestListener {
  async function logIn(request: IncomingMessage): Promise<Reply> {
    const { address, network } = identifyClient(request, config.trustProxy);
    const body = await readBody(request);
    if (!body) return TOO_LARGE;
    if (config.users.size === 0) return jsonReply(400, { error: "no authentication available" }, NO_CHARSET);
    const fields = parseLoginRequest(body);
    if (!fields) return INVALID_LOGIN;

    const { user, pass, app, ttl } = fields;
    const verdict = await login({ user, pass, network, isAbandoned: () => request.socket.destroyed });
    // An unknown name may be a password that was typed into the wrong field.
    log.info(
      { user: config.users.has(foldName(user)) ? user : undefined, address },
      `login ${verdict.outcome}`,
    );
    if ("retryAfterMs" in verdict) {
      const retry = { "Retry-After": `${Math.ceil(verdict.retryAfterMs / 1000)}` };
      if (verdict.outcome === "busy") return jsonReply(503, { error: "too many logins at once" }, retry);
      return jsonReply(429, { error: "too many failed logins" }, retry);
    }
    if (verdict.outcome !== "accepted") return INVALID_LOGIN;
    const token = await tokens.sign({ user, app, generation: config.generation }, { ttl });
    return jsonReply(200, { token });
  }

  async function verify(request: IncomingMessage): Promise<Reply> {
    const token = (await readBody(request))?.toString().trim();
    if (token === undefined) return TOO_LARGE;
    if (token === "") return jsonReply(400, { error: "no token provided" }, NO_CHARSET);
    await endOfTurn();
    const result = await tokens.tryVerify(token);
    if (!result.ok) {
      log.trace({ code: result.code }, result.message);
      return jsonReply(401, { valid: false });
    }
    const { user: u, generation: g, app: a } = result.payload;
    return jsonReply(200, { token: { v: 1, u, g, a, e: Number(result.expiresAt) / 1000 }, valid: true });
  }

  const routes = new Map<string, Route>([
    ["/ping", { methods: ["GET", "HEAD"], answer: () => PONG }],
    ["/api/v1/login", { methods: ["POST"], answer: logIn }],
    ["/api/v1/verify", { methods: ["POST"], answer: verify }],
  ]);

  function answer(request: IncomingMessage, path: string): Reply | Promise<Reply> {
    // Go matches this one path in any letter case.
    const route = routes.get(/^\/ping$/i.test(path) ? "/ping" : path);
    if (!route) return NOT_FOUND;
    if (route.methods.includes(request.method ?? "")) return route.answer(request);
    return jsonReply(405, undefined, { Allow: route.methods.join(", ") });
  }

  return async (request, response) => {
    const path = readPath(request);
    let reply: Reply;
    try {
      reply = await answer(request, path);
    } catch (error) {
      // A client that hangs up is no fault of ours.
      if (request.socket.destroyed) return;
      log.error({ error: (error as Error).name, cause: errorCode(error) }, "request failed");
      reply = jsonReply(500, { error: "internal error" });
    }
    // Any other path may hold a token.
    log.debug(
      { method: request.method, path: routes.has(path) ? path : undefined, status: reply.status },
      "request",
    );
    send(response, reply);
  };
}
