// The two ends of the login that the frameworks' pages share: a browser's cookie, and Go.
import { createSecureCookie, generateKey, toHex } from "@tokenport/securecookie";
import { afterAll, expect } from "vitest";
import { startOracle } from "../../support/go-oracle/client.js";

const key = { hashKey: generateKey(), blockKey: generateKey() };
const setup = { keys: [key], name: "session" };
const go = startOracle();
afterAll(go.stop);

export const keyEnv: NodeJS.ProcessEnv = { KEY: toHex(key.hashKey), BLOCK_KEY: toHex(key.blockKey) };

type Values = Record<string, string | string[]>;

export const freshCookie = (session: Values): string => createSecureCookie(setup).sign(session);

export const dueCookie = (session: Values): string =>
  createSecureCookie({ ...setup, now: () => Date.now() - 7_200_000 }).sign(session);

/** Fails unless gorilla takes the cookie as it is, and finds exactly this session in it. */
export async function expectGoToRead(token: string | undefined, session: Values): Promise<void> {
  const compared = { ...setup, token, original: freshCookie(session) };
  expect(await go.ask("securecookie.compare", compared, { now: new Date().toISOString() })).toEqual({
    value: "equal",
  });
}

/** What the pages' logout leaves. */
export const FAREWELL: Values = { _flash: ["Goodbye"] };

export interface Visit {
  status: number;
  headers: Headers;
  text: string;
  /** The `Set-Cookie` value for the session, if there was one. */
  sent: string | undefined;
}

export interface Browser {
  cookie: string | undefined;
  visit(path: string, init?: RequestInit): Promise<Visit>;
}

/** Keeps the session cookie, and fails on a response that sets it twice, or lets a cache keep it. */
export function browserAt(origin: string, cookie?: string): Browser {
  const browser: Browser = { cookie, visit };

  async function visit(path: string, init: RequestInit = {}): Promise<Visit> {
    const response = await fetch(origin + path, {
      ...init,
      redirect: "manual",
      headers: {
        Accept: "text/html",
        ...(init.method === "POST" && { Origin: origin }),
        ...(browser.cookie && { Cookie: `session=${browser.cookie}` }),
        ...init.headers,
      },
    });
    const { status, headers } = response;
    const [sent, ...more] = headers.getSetCookie().filter((header) => header.startsWith("session="));
    expect(more).toEqual([]);
    if (sent) {
      expect([headers.get("Cache-Control"), headers.get("CDN-Cache-Control")]).toEqual(["no-store", null]);
      expect(sent.split("; ")).toEqual(
        expect.arrayContaining(["Path=/", "HttpOnly", "Secure", "SameSite=Lax"]),
      );
      browser.cookie = sent.includes("; Max-Age=0") ? undefined : /=([^;]*)/.exec(sent)?.[1];
    }
    return { status, headers, text: await response.text(), sent };
  }
  return browser;
}
