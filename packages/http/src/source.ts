// Finds the token in a request.
import { checkOptions, isHttpName, readCookie } from "@tokenport/core-crypto";
import type { Source } from "./options.js";

/** How an adapter reads its framework's request. */
export interface RequestReader<Request> {
  header(request: Request, lowerCaseName: string): string | null | undefined;
  url(request: Request): string;
}

export interface TokenSource<Request> {
  cookieName?: string;
  read(request: Request): string | null | undefined;
}

export function readSource<Request>(
  from: Source,
  { header, url }: RequestReader<Request>,
): TokenSource<Request> {
  if (from === "bearer")
    return { read: (request) => /^bearer +(\S.*)/i.exec(header(request, "authorization") ?? "")?.[1] };
  const [[kind, name] = [], ...others] = Object.entries(from ?? {});
  if (typeof from !== "object" || typeof name !== "string" || name === "" || others.length > 0) {
    throw new TypeError('from must be "bearer", { cookie }, { header } or { query }, with one name');
  }
  checkOptions("from", from, ["cookie", "header", "query"]);
  if (kind === "query")
    return { read: (request) => new URLSearchParams(/\?[^#]*/.exec(url(request))?.[0]).get(name) };
  if (!isHttpName(name)) throw new TypeError(`from.${kind} is not a name that a ${kind} can have`);
  if (kind === "header") return { read: (request) => header(request, name.toLowerCase()) };
  return { cookieName: name, read: (request) => readCookie(header(request, "cookie") ?? "", name) };
}
