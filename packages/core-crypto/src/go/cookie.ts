// Cookies as Go's net/http reads and writes them: never percent-encoded.
import { readBoolean } from "../arguments/checks.js";

export interface CookieAttributes {
  path?: string | undefined;
  domain?: string | undefined;
  /** In seconds. */
  maxAge?: number | undefined;
  httpOnly?: boolean | undefined;
  secure?: boolean | undefined;
  sameSite?: "Strict" | "Lax" | "None" | undefined;
  partitioned?: boolean | undefined;
}

const MAX_COOKIE_BYTES = 4096;

function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && " \t\r\n".includes(text.charAt(start))) start++;
  while (start < end && " \t\r\n".includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** The well-formed cookies of this name in a `Cookie` header, in order, each less one pair of quotes. */
export function readCookies(header: string, name: string): string[] {
  const values: string[] = [];
  for (let start = 0, end = 0; end < header.length; start = end + 1) {
    end = header.indexOf(";", start);
    if (end < 0) end = header.length;
    const part = header.slice(start, end);
    // Most of a header's cookies are someone else's.
    if (!part.includes(name)) continue;
    const pair = trim(part);
    const equals = pair.includes("=") ? pair.indexOf("=") : pair.length;
    if (trim(pair.slice(0, equals)) !== name) continue;
    const written = pair.slice(equals + 1);
    const value = written.startsWith('"') ? written.replace(/^"(.*)"$/, "$1") : written;
    if (!/[^ -~]|["\\]/.test(value)) values.push(value);
  }
  return values;
}

/** The first of `readCookies`, which is the one that Go reads. */
export function readCookie(header: string, name: string): string | undefined {
  return readCookies(header, name)[0];
}

/** Whether this can be the name of a cookie or a header (RFC 9110, section 5.6.2). */
export function isHttpName(name: unknown): name is string {
  return typeof name === "string" && /^[\w!#$%&'*+.^`|~-]+$/.test(name);
}

function matches(value: unknown, pattern: RegExp): boolean {
  return value === undefined || (typeof value === "string" && pattern.test(value));
}

/** Names what would break the header, or make a browser drop the cookie without a word. */
function findFault(name: string, attributes: CookieAttributes): string | undefined {
  const { path, domain, secure, sameSite, partitioned } = attributes;
  if (!isHttpName(name)) return "the cookie name (cookieName) must be letters, digits and !#$%&'*+-.^_`|~";
  if (!matches(path, /^\/[ -:<-~]*$/))
    return 'the cookie path (cookiePath) must start with "/" and be printable ASCII without ";"';
  if (!matches(domain, /^\.?[a-z\d][a-z\d.-]*$/i)) return "the cookie's domain must be a host name";
  if (!matches(sameSite, /^(Strict|Lax|None)$/)) return "the cookie's sameSite must be Strict, Lax or None";
  if (!secure && (sameSite === "None" || partitioned || /^__(Secure|Host)-/i.test(name))) {
    return "a cookie that is SameSite=None, partitioned, __Secure- or __Host- must be secure";
  }
  if (/^__Host-/i.test(name) && (path !== "/" || domain))
    return 'a __Host- cookie needs the path "/" and no domain';
  return undefined;
}

/** Checks a cookie's name and attributes once, and returns a writer of its `Set-Cookie` values. */
export function cookieWriter(name: string, attributes: CookieAttributes): (value: string) => string {
  for (const flag of ["httpOnly", "secure", "partitioned"] as const)
    if (attributes[flag] !== undefined) readBoolean(`the cookie's ${flag}`, attributes[flag]);
  const fault = findFault(name, attributes);
  if (fault) throw new TypeError(fault);
  const { path, domain, maxAge, httpOnly, secure, sameSite, partitioned } = attributes;
  const suffix = [
    path && `; Path=${path}`,
    domain && `; Domain=${domain.replace(/^\./, "")}`,
    maxAge !== undefined && `; Max-Age=${maxAge}`,
    httpOnly && "; HttpOnly",
    secure && "; Secure",
    sameSite && `; SameSite=${sameSite}`,
    partitioned && "; Partitioned",
  ]
    .filter(Boolean)
    .join("");

  return (value) => {
    if (/[^!-~]|[",;\\]/.test(value)) {
      throw new TypeError(
        'the token cannot stand in a cookie, which takes printable ASCII without space and ",;\\',
      );
    }
    if (name.length + value.length > MAX_COOKIE_BYTES) {
      throw new TypeError(`the cookie is over ${MAX_COOKIE_BYTES} bytes, so a browser would drop it`);
    }
    return `${name}=${value}${suffix}`;
  };
}
