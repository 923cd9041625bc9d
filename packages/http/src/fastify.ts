/// <reference path="./peers.d.ts" />
import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import type { FastifyRequest } from "fastify";
import { createAuth } from "./core/auth.js";
import { type Awaitable, after } from "./core/awaitable.js";
import { admit } from "./core/guard.js";
import type { Refusal } from "./core/refusal.js";
import type { Signable } from "./format-types.js";
import type {
  AuthOptions,
  Changes,
  Lazy,
  Login,
  RawTokenOf,
  SignOptions,
  TokenOf,
  Viewed,
} from "./options.js";
import { nodeReader, proceed } from "./respond/connect.js";
import { finishLater, sendCookie, toPlainResponse } from "./respond/node-response.js";
import { sending } from "./respond/sending.js";
import type { RequestSession } from "./session-types.js";

export type * from "./public-types.js";

/** The part of a `FastifyRequest` that is used, so that a request of any route and server type fits. */
export interface AnyRequest {
  readonly headers: IncomingHttpHeaders;
  readonly url: string;
  readonly raw: object;
}

/** The same for a `FastifyReply`. */
export interface AnyReply {
  readonly request: AnyRequest;
  readonly raw: object;
  readonly sent: boolean;
  code(status: never): unknown;
  header(name: string, value: string): unknown;
  send(payload: never): unknown;
}

export interface FastifyAuth<Payload, Token, Sign = SignOptions> {
  /** An `onRequest` hook. */
  (request: AnyRequest, reply: AnyReply, done: (error?: Error) => void): void;
  /** The token that this hook found. */
  token(request: AnyRequest): Token;
  /** That token's string, as for `revoke`. */
  rawToken(request: AnyRequest): RawTokenOf<Token>;
  /** The request's session, whether or not anyone is logged in. No guard need have run. */
  session(request: AnyRequest): Promise<RequestSession<(reply: AnyReply) => Promise<void>, Sign>>;
  /** Starts a session that holds only this payload, and sets the cookie. */
  login(reply: AnyReply, payload: Login<Payload>, signOptions?: Sign): Promise<void>;
  /** Changes fields of the session, and sets the cookie. Rejects with a `TokenError` if the session has ended. */
  update(reply: AnyReply, changes: Changes<Payload>): Promise<void>;
  /** Clears the cookie. Where the session is in a store, it first deletes the record. */
  logout(reply: AnyReply): Promise<void>;
}

// Cookies go on the raw response, whose headers leave after every onSend hook, @fastify/cookie's included.
const rawOf = (reply: AnyReply): ServerResponse => reply.raw as ServerResponse;

async function refuse(reply: AnyReply, refusal: Refusal): Promise<false> {
  const { status, headers, body } = await toPlainResponse(refusal);
  reply.code(status as never);
  for (const [name, value] of headers) reply.header(name, value);
  reply.send((body.length > 0 ? body : undefined) as never);
  return false;
}

/**
 * A Fastify `onRequest` hook: answers 401, or lets the request go on and renews the cookie.
 * @example
 * const auth = tokenAuth({ tokens: sessions, from: { cookie: "sessionToken" } });
 * app.get("/me", { onRequest: auth }, async (request) => auth.token(request).payload);
 */
export function tokenAuth<
  Payload,
  const Options extends object = object,
  Optional extends boolean = false,
  VerifyArgs extends unknown[] = never[],
  SignArgs extends unknown[] = never[],
>(
  options: Lazy<AuthOptions<Payload, FastifyRequest, Options, Optional, VerifyArgs, SignArgs>>,
): FastifyAuth<
  Viewed<Payload, Options>,
  TokenOf<Payload, Options, Optional>,
  Signable<SignOptions, SignArgs>
> {
  const auth = createAuth<AnyRequest>(options, nodeReader);

  function guard(request: AnyRequest, reply: AnyReply): Awaitable<boolean> {
    return after(after(auth.visit(request), admit), (decision): Awaitable<boolean> => {
      if (!decision.ok) return refuse(reply, decision);
      finishLater(rawOf(reply), decision);
      return true;
    });
  }

  // With a callback: after an async hook that has answered, Fastify still runs the handler if an onSend hook is slow.
  const hook = (request: AnyRequest, reply: AnyReply, done: (error?: Error) => void): void =>
    proceed(() => guard(request, reply), done);

  return Object.assign(
    hook,
    sending(auth, {
      requestOf: (reply: AnyReply) => reply.request,
      send: (reply, cookie) => sendCookie(rawOf(reply), cookie),
      watch: (reply) => () => rawOf(reply).headersSent,
    }),
  );
}
