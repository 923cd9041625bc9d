// The guard as `(req, res, next)` middleware, which the Node and Express adapters share.
import type { IncomingMessage, ServerResponse } from "node:http";
import { createAuth } from "../core/auth.js";
import { type Awaitable, after, attempt } from "../core/awaitable.js";
import { admit, identify, toAuthentication } from "../core/guard.js";
import type { RequestReader } from "../core/source.js";
import type { OnToken } from "../core/visit.js";
import { finishLater, sendCookie, sendPlainResponse, toPlainResponse } from "./node-response.js";
import { sending } from "./sending.js";

export const nodeReader: RequestReader<Pick<IncomingMessage, "headers" | "url"> & { originalUrl?: string }> =
  {
    header: (req, name) => (typeof req.headers[name] === "string" ? req.headers[name] : undefined),
    url: (req) => req.originalUrl ?? req.url ?? "",
  };

/** To a framework, `next(undefined)` and `next("route")` mean "go on", and a callback can throw either. */
function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error("authentication failed", { cause: thrown });
}

/**
 * Runs `guard`, which answers a rejected request itself, and calls `next` unless it did.
 * `next` is called outside the `attempt`, so that what the handler throws is never taken for our failure.
 */
export function proceed(guard: () => Awaitable<boolean>, next: (error?: Error) => void): void {
  after(attempt<boolean | Error>(guard, asError), (outcome) => {
    if (outcome === true) next();
    else if (outcome !== false) next(outcome);
  });
}

export function connectAuth(options: object, onToken?: OnToken<IncomingMessage>) {
  const auth = createAuth<IncomingMessage>(options, nodeReader, onToken);

  function guard(req: IncomingMessage, res: ServerResponse): Awaitable<boolean> {
    return after(after(auth.visit(req), admit), (decision) => {
      if (!decision.ok)
        return toPlainResponse(decision)
          .then((plain) => sendPlainResponse(res, plain))
          .then(() => false);
      finishLater(res, decision);
      return true;
    });
  }

  return {
    middleware: (req: IncomingMessage, res: ServerResponse, next: (error?: Error) => void): void =>
      proceed(() => guard(req, res), next),
    methods: {
      authenticate: async (req: IncomingMessage): Promise<never> =>
        toAuthentication(await identify(await auth.visit(req))) as never,
      ...sending(auth, {
        requestOf: (res: ServerResponse) => res.req,
        send: sendCookie,
        watch: (res) => () => res.headersSent,
      }),
    },
  };
}
