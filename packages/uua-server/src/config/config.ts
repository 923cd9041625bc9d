// Checks the gathered values, and turns them into what the service needs.
import { createSecureContext } from "node:tls";
import { decodeTextFile } from "@tokenport/core-crypto";
import { foldName, parseStoredPassword, type StoredPassword } from "../passwords.js";
import { type Entry, errorCode, refuse } from "./error.js";
import type { OptionName } from "./options.js";
import type { Sources } from "./sources.js";
import * as read from "./values.js";

export interface Config {
  pass: string | undefined;
  salt: string | undefined;
  rsaKey: { key: string | Uint8Array; origin: string } | undefined;
  generation: bigint;
  /** By the user's name in lower case. */
  users: Map<string, StoredPassword>;
  address: { host: string | undefined; port: number; origin: string };
  tls: { cert: string; key: string } | undefined;
  requestTimeoutMs: number;
  trustProxy: boolean;
  login: {
    limit: number;
    windowMs: number;
    concurrency: number;
    queue: number;
    redisUrl: string | undefined;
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

export function readConfig({ values, users, warnings }: Sources): Config {
  // An option that has a default is always there.
  const always = (name: OptionName): Entry => values.get(name) as Entry;
  const filled = (name: OptionName): Entry | undefined =>
    (values.get(name)?.value ?? "") === "" ? undefined : always(name);
  const optional = <T>(entry: Entry | undefined, reader: (entry: Entry) => T): T | undefined =>
    entry && reader(entry);
  const count = (name: OptionName): number => Number(read.wholeNumber(always(name), 0n, 1_000_000n));

  const [keyFile, keyText, verbose] = [filled("sign-key"), filled("rsa"), filled("verbose")];
  const both = keyFile && keyText ? [`${keyText.origin}: ignored, since ${keyFile.origin} is given too`] : [];
  return {
    pass: optional(values.get("pass"), read.secret),
    salt: optional(values.get("salt"), read.secret),
    rsaKey: keyFile
      ? { key: read.fileContents(keyFile), origin: keyFile.origin }
      : keyText && { key: read.text(keyText), origin: keyText.origin },
    generation: read.wholeNumber(always("gen"), 0n, 2n ** 64n - 1n),
    users: readUsers(users),
    address: { ...read.address(always("addr")), origin: always("addr").origin },
    tls: readTls(filled("ssl-cert"), filled("ssl-key")),
    requestTimeoutMs: read.milliseconds(always("request-timeout")),
    trustProxy: optional(filled("trust-proxy"), read.boolean) ?? false,
    login: {
      limit: count("login-limit"),
      windowMs: read.milliseconds(always("login-window")),
      concurrency: Number(read.wholeNumber(always("login-concurrency"), 1n, 1000n)),
      queue: count("login-queue"),
      redisUrl: optional(filled("redis-url"), read.redisUrl),
    },
    log: {
      json: optional(filled("json"), read.boolean) ?? false,
      verbosity:
        !verbose || typeof verbose.value === "boolean" ? Number(verbose?.value ?? 0) : count("verbose"),
    },
    warnings: [...warnings, ...both],
  };
}
