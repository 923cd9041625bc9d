// Finishes `node:http` responses, for the Node, Express and Fastify adapters.
import type { ServerResponse } from "node:http";
import { after, attempt } from "../core/awaitable.js";
import type { Admission } from "../core/guard.js";
import { type Refusal, UNAUTHORIZED } from "../core/refusal.js";
import { type Cookie, scopeOf } from "../core/session-cookie.js";
import { putCookies, type ResponseHeaders, setsCookie } from "./headers.js";
import { holdFor } from "./hold.js";
import { headersIn, moveHeaders } from "./write-head.js";

// socket.io's stand-in for the response to an upgrade has neither appendHeader nor getHeaderNames.
function headersOf(res: ServerResponse): ResponseHeaders {
  const getSetCookie = (): string[] => {
    const cookies = res.getHeader("Set-Cookie") ?? [];
    return Array.isArray(cookies) ? cookies.map(String) : [String(cookies)];
  };
  return {
    getSetCookie,
    keys: () => res.getHeaderNames?.() ?? [],
    append: (name, value) => res.setHeader(name, [...getSetCookie(), value]),
    set: (name, value) => res.setHeader(name, value),
    delete: (name) => res.removeHeader(name),
  };
}

/** What is to leave with a response's headers. */
interface Outgoing {
  /** Our cookies, by scope. */
  cookies: Map<string, string>;
  /** For each guard: its cookie's name, and the renewed cookie once that has been checked. */
  guards: { name: string; renewed?: string | undefined }[];
}

// On the response, since a WeakMap with an entry for each one keeps the garbage collector busy.
// It holds a function, so that a logged response does not gain a token.
const SLOT = Symbol("tokenport.http.outgoing");

/** The cookies that `writeHead` is about to send. Those in its arguments replace the response's. */
function cookiesLeaving(res: ServerResponse, args: unknown[]): string[] {
  const given = headersIn(args).filter(([name]) => /^set-cookie$/i.test(name));
  return given.length > 0 ? given.flatMap(([, value]) => value).map(String) : headersOf(res).getSetCookie();
}

/** Gives `undefined` if the response carries no session. */
function cookiesToAdd(
  res: ServerResponse,
  { cookies, guards }: Outgoing,
  args: unknown[],
): string[] | undefined {
  const added = [...cookies.values()];
  let isSetByHandler = false;
  for (const { name, renewed } of guards) {
    if (!renewed && cookies.size > 0) continue;
    // If the handler set the cookie itself, as in logging out, its word stands.
    if (setsCookie({ getSetCookie: () => [...added, ...cookiesLeaving(res, args)] }, name))
      isSetByHandler = true;
    else if (renewed) added.push(renewed);
  }
  return isSetByHandler || added.length > 0 ? added : undefined;
}

/** Sees to it that the handler can neither drop our cookies nor make their response cacheable. */
function outgoingOf(res: ServerResponse & { [SLOT]?: () => Outgoing }): Outgoing {
  const known = res[SLOT]?.();
  if (known) return known;
  const outgoing: Outgoing = { cookies: new Map(), guards: [] };
  res[SLOT] = () => outgoing;
  const writeHead = res.writeHead as (...args: unknown[]) => ServerResponse;
  res.writeHead = (...args: unknown[]) => {
    const cookies = cookiesToAdd(res, outgoing, args);
    if (!cookies || res.headersSent) return writeHead.apply(res, args);
    const status = moveHeaders(res, args);
    putCookies(headersOf(res), cookies);
    return writeHead.apply(res, status);
  };
  return outgoing;
}

/** Sets a cookie now, where the handler can see it, in place of any that we set before in the same scope. */
export function sendCookie(res: ServerResponse, cookie: Cookie): void {
  const [headers, { cookies }, scope] = [headersOf(res), outgoingOf(res), scopeOf(cookie)];
  const replaced = cookies.get(scope);
  res.setHeader("Set-Cookie", [
    ...headers.getSetCookie().filter((other) => other !== replaced),
    cookie.header,
  ]);
  putCookies(headers, []);
  cookies.set(scope, cookie.header);
}

/** Renews the cookie as the headers leave. */
export function finishLater(res: ServerResponse, { cookieName: name, renewal }: Admission): void {
  if (name === undefined) return;
  const guard: Outgoing["guards"][number] = { name };
  outgoingOf(res).guards.push(guard);
  if (!renewal) return;
  holdFor(res, () => {
    if (setsCookie(headersOf(res), name)) return;
    const cookie = attempt(renewal, () => undefined); // Only onError can throw, too late to fail the request.
    return after(cookie, (made) => {
      guard.renewed = made?.header;
    });
  });
}

/** A refusal, as a framework that is not built on Fetch sends it. */
export interface PlainResponse {
  status: number;
  headers: [name: string, value: string][];
  body: Buffer;
}

// The body is sent whole, and that of a fetched response is decoded already.
const FRAMING = ["content-length", "transfer-encoding", "connection", "keep-alive"];

export async function toPlainResponse({ response, headers }: Refusal): Promise<PlainResponse> {
  if (!response) return { status: 401, headers: Object.entries(headers), body: Buffer.from(UNAUTHORIZED) };
  const dropped = response.url ? [...FRAMING, "content-encoding"] : FRAMING;
  return {
    status: response.status,
    headers: [...response.headers].filter(([name]) => !dropped.includes(name)),
    body: Buffer.from(await response.arrayBuffer()),
  };
}

export function sendPlainResponse(res: ServerResponse, { status, headers, body }: PlainResponse): void {
  // onReject may have answered through the framework.
  if (res.headersSent) return;
  res.statusCode = status;
  for (const [name, value] of headers) {
    if (name === "set-cookie") headersOf(res).append("Set-Cookie", value);
    else res.setHeader(name, value);
  }
  res.end(body);
}
