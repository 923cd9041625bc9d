// Reads the Redis URL. Given the URL itself, ioredis would take each query parameter for an option,
// as text: it crashes on some, and others would undo the settings that keep logins from waiting.
// The service runs without Redis, so a fault after the host and port is a warning and does not stop the start.
import { isPercentDecodable } from "@tokenport/core-crypto";
import { ConfigError, type Entry, refuse } from "./error.js";
import * as read from "./values.js";

export interface RedisAddress {
  host: string;
  port: number;
  /** A Unix socket, in place of the host and port. */
  path: string | undefined;
  db: number;
  usesTls: boolean;
  keyPrefix: string;
  /** Those of ioredis, for every node. */
  options: {
    username: string | undefined;
    password: string | undefined;
    connectionName: string | undefined;
    family: number;
    connectTimeout: number;
    commandTimeout: number;
    socketTimeout: number;
  };
}

const MAX_TIMER_MS = 2n ** 31n - 1n;

function parseUrl(entry: Entry): URL {
  const text = read.text(entry).trim();
  if (!/^rediss?:\/\//.test(text) || !URL.canParse(text))
    refuse(entry, "must be like redis://localhost:6379");
  if (!isPercentDecodable(text)) refuse(entry, 'has a "%" that starts no escape; write it as %25');
  return new URL(text);
}

/** The start of a password with "/", "?" or "#" in it passes for the port, and the rest for a parameter. */
function hasSplitPassword({ pathname, hash }: URL, unread: Map<string, string>): boolean {
  return [pathname, hash, ...unread.keys(), ...unread.values()].some((part) => part.includes("@"));
}

export function readRedisUrl(entry: Entry, warnings: string[]): RedisAddress {
  const url = parseUrl(entry);
  const unread = new Map(url.searchParams);
  function take<T>(name: string, reader: (entry: Entry) => T): T | undefined {
    const value = unread.get(name);
    unread.delete(name);
    try {
      return value ? reader({ value, origin: `${entry.origin}: ${name}` }) : undefined;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      warnings.push(`${error.message}; ignored`);
      return undefined;
    }
  }
  const text = (name: string): string | undefined => take(name, read.text);
  const number = (name: string, min: bigint, max: bigint): number | undefined =>
    take(name, (parameter) => Number(read.wholeNumber(parameter, min, max)));
  const timeout = (name: string): number | undefined => number(name, 1n, MAX_TIMER_MS);
  const family = (parameter: Entry): number =>
    Number(/^(?:IPv)?([046])$/.exec(`${parameter.value}`)?.[1] ?? refuse(parameter, "must be 0, 4 or 6"));

  const [username, password] = [text("username"), text("password")];
  const [port, db] = [number("port", 1n, 65_535n), number("db", 0n, 1_000_000n)];
  const pathDb = /^\/(\d+)/.exec(url.pathname)?.[1];
  if (!/^(\/\d*)?$/.test(url.pathname))
    warnings.push(`${entry.origin}: its path should be a database's number, such as /0; the rest is ignored`);
  const commandTimeout = timeout("commandTimeout") ?? 1000;
  const address: RedisAddress = {
    host: url.hostname.replace(/^\[(.*)\]$/, "$1") || (text("host") ?? "localhost"),
    port: Number(url.port || (port ?? 6379)),
    path: text("path"),
    db: Number(pathDb ?? db ?? 0),
    // A value that is not understood must not send the password in the clear.
    usesTls: !/^(0|f|false)$/i.test(text("tls") ?? "false") || url.protocol === "rediss:",
    keyPrefix: text("keyPrefix") ?? "",
    options: {
      username: decodeURIComponent(url.username) || username,
      password: decodeURIComponent(url.password) || password,
      connectionName: text("connectionName"),
      family: take("family", family) ?? 0,
      connectTimeout: timeout("connectTimeout") ?? 2000,
      commandTimeout,
      socketTimeout: timeout("socketTimeout") ?? commandTimeout,
    },
  };
  const faults = hasSplitPassword(url, unread)
    ? ['seems to have "/", "?" or "#" in its password; write them as %2F, %3F and %23']
    : [...unread.keys()].map((name) => `${name}: unknown parameter, ignored`);
  warnings.push(...faults.map((fault) => `${entry.origin}: ${fault}`));
  return address;
}
