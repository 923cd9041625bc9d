// Checks the gathered values, and turns them into what the service needs.
import { createSecureContext } from "node:tls";
import { decodeTextFile } from "@tokenport/core-crypto";
import type { ProxyTrust } from "../addresses.js";
import { foldName, parseStoredPassword, type StoredPassword } from "../passwords.js";
import { type Entry, errorCode, filled, refuse } from "./error.js";
import type { OptionName } from "./options.js";
import { type RedisAddress, readRedisUrl } from "./redis-url.js";
import { readSecret, readSecretFile, type Secret } from "./secrets.js";
import type { Sources } from "./sources.js";
import * as read from "./values.js";

export interface Config {
  pass: Secret | undefined;
  salt: Secret | undefined;
  rsaKey: { key: Secret; origin: string } | undefined;
  generation: bigint;
  /** By the user's name in lower case. */
  users: Map<string, StoredPassword>;
  address: { host: string | undefined; port: number; origin: string };
  tls: { cert: string; key: string } | undefined;
  requestTimeoutMs: number;
  idleTimeoutMs: number;
  trustProxy: ProxyTrust;
  login: {
    limit: number;
    windowMs: number;
    concurrency: number;
    queue: number;
    redis: RedisAddress | undefined;
  };
  log: { json: boolean; verbosity: number };
  warnings: string[];
}

function readUsers(entries: Map<string, Entry>): Map<string, StoredPassword> {
  const users = new Map<string, StoredPassword>();
  for (const [name, entry] of entries) {
    if (users.has(foldName(name))) {
      const twin = [...entries.keys()].find((other) => foldName(other) === foldName(name));
      refuse(entry, `differs from the user ${twin} only in letter case`);
    }
    const stored = parseStoredPassword(entry.value);
    users.set(foldName(name), stored ?? refuse(entry, "is not a password hash; make one with mkpass"));
  }
  return users;
}

function readTls(certEntry: Entry | undefined, keyEntry: Entry | undefined): Config["tls"] {
  if (certEntry && !keyEntry) refuse(certEntry, "needs ssl-key as well");
  if (keyEntry && !certEntry) refuse(keyEntry, "needs ssl-cert as well");
  if (!certEntry || !keyEntry) return undefined;
  const pem = (entry: Entry): string =>
    decodeTextFile(read.fileContents(entry)) || refuse(entry, "is not a PEM file");
  const tls = { cert: pem(certEntry), key: pem(keyEntry) };
  const steps = [
    [certEntry, { cert: tls.cert }, "is not a certificate"],
    [keyEntry, tls, "is not the certificate's key, without a passphrase"],
  ] as const;
  for (const [entry, material, fault] of steps) {
    try {
      createSecureContext(material);
    } catch (error) {
      refuse(entry, `${fault} (${errorCode(error)})`);
    }
  }
  return tls;
}

export function readConfig({ values, users, warnings: earlier }: Sources): Config {
  const warnings = [...earlier];
  // An option that has a default is always there.
  const always = (name: OptionName): Entry => values.get(name) as Entry;
  const given = (name: OptionName): Entry | undefined => filled(values.get(name));
  const optional = <T>(name: OptionName, reader: (entry: Entry) => T): T | undefined => {
    const entry = given(name);
    return entry && reader(entry);
  };
  const count = (name: OptionName): number => Number(read.wholeNumber(always(name), 0n, 1_000_000n));
  const fromFile = (entry: Entry): Entry => ({ ...entry, value: readSecretFile(entry, warnings) });
  const secret = (name: "pass" | "salt"): Secret | undefined => {
    // An empty secret or path is a mistake, and no reason to generate a secret.
    const file = values.get(`${name}-file`);
    if (file && !filled(file)) refuse(file, "is empty");
    const entry = file ? fromFile(file) : values.get(name);
    return entry && readSecret(entry);
  };

  const [redisUrl, verbose] = [given("redis-url") ?? optional("redis-url-file", fromFile), given("verbose")];
  return {
    pass: secret("pass"),
    salt: secret("salt"),
    rsaKey:
      optional("sign-key", (entry) => ({ key: read.fileContents(entry), origin: entry.origin })) ??
      optional("rsa", (entry) => ({ key: read.textOrBytes(entry), origin: entry.origin })),
    generation: read.wholeNumber(always("gen"), 0n, 2n ** 64n - 1n),
    users: readUsers(users),
    address: { ...read.address(always("addr")), origin: always("addr").origin },
    tls: readTls(given("ssl-cert"), given("ssl-key")),
    requestTimeoutMs: read.milliseconds(always("request-timeout")),
    idleTimeoutMs: read.milliseconds(always("idle-timeout")),
    trustProxy:
      optional("trusted-proxies", read.proxyTrust) ?? (optional("trust-proxy", read.boolean) ? 1 : false),
    login: {
      limit: count("login-limit"),
      windowMs: read.milliseconds(always("login-window")),
      concurrency: Number(read.wholeNumber(always("login-concurrency"), 1n, 1000n)),
      queue: count("login-queue"),
      redis: redisUrl && readRedisUrl(redisUrl, warnings),
    },
    log: {
      json: optional("json", read.boolean) ?? false,
      verbosity:
        !verbose || typeof verbose.value === "boolean" ? Number(verbose?.value ?? 0) : count("verbose"),
    },
    warnings,
  };
}
