// Finishes `node:http` responses, for the Node, Express and Fastify adapters.
import type { ServerResponse } from "node:http";
import onHeaders from "on-headers";
import { after, attempt } from "../core/awaitable.js";
import type { Admission } from "../core/guard.js";
import { type Refusal, UNAUTHORIZED } from "../core/refusal.js";
import { putCookies, type ResponseHeaders, setsCookie } from "./headers.js";
import { holdFor } from "./hold.js";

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

const outgoing = new WeakMap<ServerResponse, string[]>();

/** Sets a cookie now, and sees to it that the handler can neither drop it nor make the response cacheable. */
export function sendCookie(res: ServerResponse, cookie: string): void {
  const headers = headersOf(res);
  headers.append("Set-Cookie", cookie);
  putCookies(headers, []);
  if (!outgoing.has(res)) onHeaders(res, () => putCookies(headers, outgoing.get(res) ?? []));
  outgoing.set(res, [...(outgoing.get(res) ?? []), cookie]);
}

/** Renews the cookie as the headers leave. If the handler set it itself, as in logging out, its word stands. */
export function finishLater(res: ServerResponse, name: string | undefined, { renewal }: Admission): void {
  if (name === undefined) return;
  let renewed: string | undefined;
  onHeaders(res, () => {
    const headers = headersOf(res);
    if (setsCookie(headers, name)) putCookies(headers, []);
    else if (renewed) putCookies(headers, [renewed]);
  });
  if (!renewal) return;
  holdFor(res, () => {
    if (setsCookie(headersOf(res), name)) return;
    const cookie = attempt(renewal, () => undefined); // Only onError can throw, too late to fail the request.
    return after(cookie, (made) => {
      renewed = made?.header;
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
