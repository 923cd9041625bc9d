// Hono has no hook that runs just before it answers, and a route that logs in has no guard around it. So a context
// that is to send a session is made to finish every response that it hands out, the last of which is the answer.
import type { Context } from "hono";
import { type Cookie, scopeOf } from "../core/session-cookie.js";
import { canCarryCookies, withCookies } from "./fetch-response.js";
import { putCookies } from "./headers.js";

interface Outgoing {
  /** By scope. Absent while the response carries no session. */
  cookies: Map<string, Cookie> | undefined;
  responsesMade: number;
}

const MAKERS = ["newResponse", "body", "text", "json", "html", "redirect"] as const;
const outgoings = new WeakMap<Context, Outgoing>();

const headersOf = (cookies: Map<string, Cookie>): string[] =>
  Array.from(cookies.values(), ({ header }) => header);

/** With one matching handler, Hono sends what that returns. */
function finishMadeResponses(c: Context, outgoing: Outgoing): void {
  function finish(made: Response | Promise<Response>): Response | Promise<Response> {
    if (made instanceof Promise) return made.then(finish);
    outgoing.responsesMade++;
    if (outgoing.cookies && canCarryCookies(made)) putCookies(made.headers, headersOf(outgoing.cookies));
    return made;
  }
  for (const name of MAKERS) {
    const make = c[name] as (...args: unknown[]) => Response | Promise<Response>;
    const value = (...args: unknown[]) => finish(make.apply(c, args));
    Object.defineProperty(c, name, { value, configurable: true, writable: true });
  }
}

/** With more, Hono sends `c.res`, which it reads once every middleware has had its say. */
function finishStoredResponse(c: Context, cookies: Map<string, Cookie>): void {
  const inherited = Object.getPrototypeOf(c);
  const set = (response: Response | undefined): void => void Reflect.set(inherited, "res", response, c);
  let ours: Response | undefined;
  function get(): Response {
    const stored: Response = Reflect.get(inherited, "res", c);
    if (!c.finalized || !canCarryCookies(stored)) return stored;
    if (stored === ours) putCookies(ours.headers, headersOf(cookies));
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

function outgoingOf(c: Context): Outgoing {
  let outgoing = outgoings.get(c);
  if (!outgoing) {
    outgoing = { cookies: undefined, responsesMade: 0 };
    outgoings.set(c, outgoing);
    finishMadeResponses(c, outgoing);
  }
  return outgoing;
}

/** Sends these cookies with the context's response, and keeps that out of caches. */
export function sendCookies(c: Context, added: readonly Cookie[]): void {
  const outgoing = outgoingOf(c);
  if (!outgoing.cookies) {
    outgoing.cookies = new Map();
    finishStoredResponse(c, outgoing.cookies);
  }
  for (const cookie of added) outgoing.cookies.set(scopeOf(cookie), cookie);
}

/** Gives a test of whether the handler has answered since this call. */
export function watchForAnswer(c: Context): () => boolean {
  const outgoing = outgoingOf(c);
  const [made, wasFinal] = [outgoing.responsesMade, c.finalized];
  return () => outgoing.responsesMade !== made || c.finalized !== wasFinal;
}
