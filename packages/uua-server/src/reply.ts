// Replies, with the headers that Go sends.
import type { ServerResponse } from "node:http";
import { writeJson } from "@tokenport/core-crypto";

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

const JSON_HEADERS = {
  "Content-Type": "application/json; charset=utf-8",
  "Strict-Transport-Security": "max-age=63072000; includeSubDomains",
};

/** Go leaves the charset out of the replies that come from its error helper. */
export const NO_CHARSET = { "Content-Type": "application/json" };

export function jsonReply(status: number, body?: object, headers?: Record<string, string>): Reply {
  return {
    status,
    headers: headers ? { ...JSON_HEADERS, ...headers } : JSON_HEADERS,
    body: body ? writeJson(body) : "",
  };
}

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  response.writeHead(status, { "Content-Length": `${Buffer.byteLength(body)}`, ...headers }).end(body);
}
