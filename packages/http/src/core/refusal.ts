// What a rejected client is told.
import type { Presented } from "./source.js";

export interface Refusal {
  ok: false;
  /** What `onReject` gave, to be sent in place of the 401. */
  response: Response | undefined;
  /** The headers of the 401. */
  headers: Record<string, string>;
}

export const UNAUTHORIZED = "Unauthorized";

/** By shape, since @hono/node-server and Next.js each have a `Response` class of their own. */
export function isResponse(value: unknown): value is Response {
  const { status, headers } = (value ?? {}) as Partial<Response>;
  return typeof status === "number" && typeof headers?.get === "function";
}

export function refusal(answer: unknown, takesBearer: boolean, presented: Presented[]): Refusal {
  const headers: Record<string, string> = { "Content-Type": "text/plain; charset=utf-8" };
  if (takesBearer) {
    // RFC 6750, section 3.1: a client that sent no token gets no error code.
    const sentOne = presented.some(({ cameIn }) => cameIn === "bearer");
    headers["WWW-Authenticate"] = sentOne ? 'Bearer error="invalid_token"' : "Bearer";
  }
  return { ok: false, response: isResponse(answer) ? answer : undefined, headers };
}
