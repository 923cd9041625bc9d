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

/**
 * Asks `cookiesToAdd` as the headers leave, with the arguments of `writeHead`. If it gives `undefined`, the response
 * carries no session, and is left exactly as it is.
 */
function finishHead(res: ServerResponse, cookiesToAdd: (args: unknown[]) => string[] | undefined): void {
  const writeHead = res.writeHead as (...args: unknown[]) => ServerResponse;
  res.writeHead = (...args: unknown[]) => {
    const cookies = cookiesToAdd(args);
    if (!cookies || res.headersSent) return writeHead.apply(res, args);
    const status = moveHeaders(res, args);
    putCookies(headersOf(res), cookies);
    return writeHead.apply(res, status);
  };
}

const outgoing = new WeakMap<ServerResponse, Map<string, string>>();

/** Sets a cookie now, and sees to it that the handler can neither drop it nor make the response cacheable. */
export function sendCookie(res: ServerResponse, cookie: Cookie): void {
  const headers = headersOf(res);
  const ours = outgoing.get(res) ?? new Map<string, string>();
  const replaced = ours.get(scopeOf(cookie));
  res.setHeader("Set-Cookie", [
    ...headers.getSetCookie().filter((other) => other !== replaced),
    cookie.header,
  ]);
  putCookies(headers, []);
  if (ours.size === 0) finishHead(res, () => [...ours.values()]);
  outgoing.set(res, ours.set(scopeOf(cookie), cookie.header));
}

/** The cookies that `writeHead` is about to send. Those in its arguments replace the response's. */
function cookiesLeaving(res: ServerResponse, args: unknown[]): string[] {
  const given = headersIn(args).filter(([name]) => /^set-cookie$/i.test(name));
  return given.length > 0 ? given.flatMap(([, value]) => value).map(String) : headersOf(res).getSetCookie();
}

/** Renews the cookie as the headers leave. If the handler set it itself, as in logging out, its word stands. */
export function finishLater(res: ServerResponse, { cookieName: name, renewal }: Admission): void {
  if (name === undefined) return;
  let renewed: string[] | undefined;
  finishHead(res, (args) =>
    setsCookie({ getSetCookie: () => cookiesLeaving(res, args) }, name) ? [] : renewed,
  );
  if (!renewal) return;
  holdFor(res, () => {
    if (setsCookie(headersOf(res), name)) return;
    const cookie = attempt(renewal, () => undefined); // Only onError can throw, too late to fail the request.
    return after(cookie, (made) => {
      renewed = made && [made.header];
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
