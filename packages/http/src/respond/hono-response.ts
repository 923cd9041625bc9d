// Hono has no hook that runs just before it answers, and a route that logs in has no guard around it. So a context
// that is to send a session is made to finish every response that it hands out, the last of which is the answer.
import type { Context } from "hono";
import { canCarryCookies, withCookies } from "./fetch-response.js";
import { putCookies, scopeOf } from "./headers.js";

const MAKERS = ["newResponse", "body", "text", "json", "html", "redirect"] as const;
const outgoing = new WeakMap<Context, Map<string, string>>();

/** With one matching handler, Hono sends what that returns. */
function finishMadeResponses(c: Context, cookies: Map<string, string>): void {
  function finish(made: Response | Promise<Response>): Response | Promise<Response> {
    if (made instanceof Promise) return made.then(finish);
    if (canCarryCookies(made)) putCookies(made.headers, [...cookies.values()]);
    return made;
  }
  for (const name of MAKERS) {
    const make = c[name] as (...args: unknown[]) => Response | Promise<Response>;
    const value = (...args: unknown[]) => finish(make.apply(c, args));
    Object.defineProperty(c, name, { value, configurable: true, writable: true });
  }
}

/** With more, Hono sends `c.res`, which it reads once every middleware has had its say. */
function finishStoredResponse(c: Context, cookies: Map<string, string>): void {
  const inherited = Object.getPrototypeOf(c);
  const set = (response: Response | undefined): void => void Reflect.set(inherited, "res", response, c);
  let ours: Response | undefined;
  function get(): Response {
    const stored: Response = Reflect.get(inherited, "res", c);
    if (!c.finalized || !canCarryCookies(stored)) return stored;
    if (stored === ours) putCookies(ours.headers, [...cookies.values()]);
    else {
      ours = withCookies(stored, [...cookies.values()]);
      // Or Hono would copy the old headers over the new ones.
      set(undefined);
      set(ours);
    }
    return ours;
  }
  Object.defineProperty(c, "res", { get, set, configurable: true });
}

/** Sends these `Set-Cookie` values with the context's response, and keeps that out of caches. */
export function sendCookies(c: Context, added: readonly string[]): void {
  let cookies = outgoing.get(c);
  if (!cookies) {
    cookies = new Map();
    outgoing.set(c, cookies);
    finishMadeResponses(c, cookies);
    finishStoredResponse(c, cookies);
  }
  for (const cookie of added) cookies.set(scopeOf(cookie), cookie);
}
