import { tokenAuth } from "@tokenport/http/express";
import { withRevocation } from "@tokenport/revocation";
import { redisStore } from "@tokenport/revocation/redis";
import { createSecureCookie, toPlain } from "@tokenport/securecookie";
import { createGorillaSessions } from "@tokenport/sessions";
import { redisSessionStore } from "@tokenport/sessions/redis";
import { postgresSessionStore } from "@tokenport/sessions/sql";
import pg from "pg";
import { createClient } from "redis";
import { z } from "zod";
import { readKeys } from "./keys.js";

export interface Settings {
  keysFile: string;
  /** Where the session is kept. */
  place: "cookie" | "redis" | "postgres";
  /** The URL of PostgreSQL, or else the socket of Redis. Beside a cookie, Redis remembers each "log out everywhere". */
  database: string;
}

// Every visitor has a session. The schema says which sessions are logins.
const schema = z.preprocess(toPlain, z.object({ id: z.number(), user: z.string().min(1) }));

// The types that Go asserts, for the fields that Node may be the first to set.
const goTypes = {
  id: "int64",
  cart: "[]uint",
  points: "uint",
  order: { type: "main.Order", declarations: { "main.Order": "struct { Customer int64; Items []uint }" } },
};

function connectRedis(path: string) {
  const redis = createClient({ socket: { path, tls: false } }).on("error", console.error);
  redis.connect().catch(console.error);
  return redis;
}

function connectPostgres(connectionString: string) {
  return new pg.Pool({ connectionString, connectionTimeoutMillis: 5000 }).on("error", console.error);
}

function createTokens({ keysFile, place, database }: Settings) {
  const options = { keys: () => readKeys(keysFile), name: "session", schema, goTypes };
  if (place === "cookie") {
    const tokens = withRevocation(createSecureCookie(options), {
      store: redisStore(connectRedis(database)),
      subject: ({ payload }) => payload.user,
      loginTimeField: "loginAt",
    });
    return { tokens, logOutEverywhere: (user: string) => tokens.revokeSubject(user) };
  }
  const store =
    place === "redis"
      ? redisSessionStore(connectRedis(database))
      : postgresSessionStore(connectPostgres(database), { layout: "gormstore" });
  const tokens = createGorillaSessions({ ...options, store });
  return { tokens, logOutEverywhere: (user: string) => tokens.revokeWhere((values) => values.user === user) };
}

export function createSessions(settings: Settings) {
  const { tokens, logOutEverywhere } = createTokens(settings);
  const auth = tokenAuth({
    tokens,
    from: { cookie: "session" },
    optional: true,
    renewAfter: "1h",
    // Only because this runs on plain HTTP.
    cookie: { secure: false },
  });
  return { auth, logOutEverywhere };
}

export type Auth = ReturnType<typeof createSessions>["auth"];
