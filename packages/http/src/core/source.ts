// Finds the tokens in a request.
import { checkOptions, definedOnly, isHttpName, readCookies } from "@tokenport/core-crypto";
import type { Source } from "../options.js";

/** How an adapter reads its framework's request. */
export interface RequestReader<Request> {
  header(request: Request, lowerCaseName: string): string | null | undefined;
  url(request: Request): string;
  /** The other tokens that a cookie may stand for, where the framework encodes the cookies that it writes. */
  decodeCookie?(value: string): string[];
}

/** Something that the client sent as a token. */
export interface Presented {
  token: string;
  cameIn: "cookie" | "encoded-cookie" | "bearer" | "header" | "query";
}

export const isCookie = ({ cameIn }: Presented): boolean =>
  cameIn === "cookie" || cameIn === "encoded-cookie";

export interface Sources<Request> {
  cookieName: string | undefined;
  takesBearer: boolean;
  /** In the order of `from`. */
  find(request: Request): Presented[];
}

interface Place {
  kind: "cookie" | "bearer" | "header" | "query";
  name: string;
}

// A browser sends a cookie for each domain and path that it has one for. Each costs a verification.
const MAX_COOKIES = 4;

function readPlace(source: Source): Place {
  if (source === "bearer") return { kind: "bearer", name: "authorization" };
  const given = source && typeof source === "object" ? definedOnly(source) : {};
  const [[kind, name] = [], ...others] = Object.entries(given);
  if (typeof name !== "string" || name === "" || others.length > 0) {
    throw new TypeError(
      'from must be "bearer", { cookie }, { header } or { query }, with one name, or a list of those',
    );
  }
  checkOptions("from", given, ["cookie", "header", "query"]);
  if (kind !== "query" && !isHttpName(name))
    throw new TypeError(`from.${kind} is not a name that a ${kind} can have`);
  return { kind: kind as Place["kind"], name: kind === "header" ? name.toLowerCase() : name };
}

export function readSources<Request>(
  from: Source | readonly Source[],
  { header, url, decodeCookie }: RequestReader<Request>,
): Sources<Request> {
  const places = Array.from(Array.isArray(from) ? from : [from], readPlace);
  const cookies = places.filter(({ kind }) => kind === "cookie");
  if (places.length === 0) throw new TypeError("from is an empty list");
  if (cookies.length > 1) throw new TypeError("from may name only one cookie: the one that logout clears");

  function findCookies(request: Request, name: string, found: Presented[]): void {
    const values = readCookies(header(request, "cookie") ?? "", name);
    for (const token of values.slice(0, MAX_COOKIES)) {
      if (token) found.push({ token, cameIn: "cookie" });
      if (!decodeCookie) continue;
      for (const decoded of decodeCookie(token)) found.push({ token: decoded, cameIn: "encoded-cookie" });
    }
  }

  function findOne(request: Request, { kind, name }: Place): string | null | undefined {
    if (kind === "query") return new URLSearchParams(/\?[^#]*/.exec(url(request))?.[0]).get(name);
    const value = header(request, name);
    return kind === "bearer" ? /^bearer +(\S.*)/i.exec(value ?? "")?.[1] : value;
  }

  return {
    cookieName: cookies[0]?.name,
    takesBearer: places.some(({ kind }) => kind === "bearer"),
    find(request) {
      const found: Presented[] = [];
      for (const place of places) {
        if (place.kind === "cookie") findCookies(request, place.name, found);
        else {
          const token = findOne(request, place);
          if (token) found.push({ token, cameIn: place.kind });
        }
      }
      return found;
    },
  };
}
