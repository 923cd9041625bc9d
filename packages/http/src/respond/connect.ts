// The guard as `(req, res, next)` middleware, which the Node and Express adapters share.
import type { IncomingMessage, ServerResponse } from "node:http";
import { admissions } from "../core/admissions.js";
import { type Awaitable, after, attempt } from "../core/awaitable.js";
import { type Admission, createGuard, toAuthentication } from "../core/guard.js";
import type { RequestReader } from "../core/source.js";
import type { SignOptions } from "../options.js";
import { finishLater, sendCookie, sendPlainResponse, toPlainResponse } from "./node-response.js";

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
 * Runs `admit`, which answers a rejected request itself, and calls `next` unless it did.
 * `next` is called outside the `attempt`, so that what the handler throws is never taken for our failure.
 */
export function proceed(admit: () => Awaitable<boolean>, next: (error?: Error) => void): void {
  after(attempt<boolean | Error>(admit, asError), (outcome) => {
    if (outcome === true) next();
    else if (outcome !== false) next(outcome);
  });
}

export function connectAuth(options: object, onAdmit?: (req: IncomingMessage, admission: Admission) => void) {
  const guard = createGuard<IncomingMessage>(options, nodeReader);
  const { keep, token, rawToken } = admissions<IncomingMessage>();
  function remember(req: IncomingMessage, admission: Admission): void {
    keep(req, admission);
    onAdmit?.(req, admission);
  }

  function admit(req: IncomingMessage, res: ServerResponse): Awaitable<boolean> {
    return after(guard.admit(req), (decision) => {
      if (!decision.ok)
        return toPlainResponse(decision)
          .then((plain) => sendPlainResponse(res, plain))
          .then(() => false);
      remember(req, decision);
      finishLater(res, guard.cookieName, decision);
      return true;
    });
  }

  return {
    middleware: (req: IncomingMessage, res: ServerResponse, next: (error?: Error) => void): void =>
      proceed(() => admit(req, res), next),
    methods: {
      token,
      rawToken,
      async authenticate(req: IncomingMessage): Promise<never> {
        const decision = await guard.identify(req);
        if (decision.ok) remember(req, decision);
        return toAuthentication(decision) as never;
      },
      login: async (res: ServerResponse, payload: unknown, signOptions?: object): Promise<void> =>
        sendCookie(res, (await guard.login(res.req, payload, signOptions as SignOptions)).header),
      logout: (res: ServerResponse): void => sendCookie(res, guard.logout().header),
    },
  };
}
