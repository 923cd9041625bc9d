// The part of a set-up that connects to the store in which Go keeps its sessions.
import type { Addition, Setup } from "../../model/index.js";
import type { SecureCookie } from "./types.js";

interface Store {
  imports: string[];
  connect: string;
  store: string;
}

const postgres = (options: string): Store => ({
  imports: ['import { postgresSessionStore } from "@tokenport/sessions/sql";', 'import pg from "pg";'],
  connect:
    'const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, connectionTimeoutMillis: 5000 }).on("error", console.error);',
  store: `postgresSessionStore(pool${options})`,
});

const REDIS: Store = {
  imports: [
    'import { redisSessionStore } from "@tokenport/sessions/redis";',
    'import { createClient } from "redis";',
  ],
  connect:
    'const redis = await createClient({ url: process.env.REDIS_URL }).on("error", console.error).connect();',
  store: "redisSessionStore(redis)",
};

/** By the name of Go's package, except that both gorilla and scs have one for Redis. */
const STORES: Record<string, Store> = {
  redis: REDIS,
  pgstore: postgres(', { layout: "pgstore" }'),
  gormstore: postgres(', { layout: "gormstore" }'),
  postgresstore: postgres(""),
};
export const AUTOMATIC = "automatic";
export const STORE_NAMES: string[] = [AUTOMATIC, ...Object.keys(STORES)];

const ASSUMES_REDIS = "// Nothing here shows which store Go uses, so this assumes Redis.";
const HOW_TO_CHOOSE = "(--store, or “Store” on the page)";
const OTHERS_OF_GORILLA = [
  `${ASSUMES_REDIS} For Gin's postgres or gorm store,`,
  `// explain it again with the store pgstore or gormstore ${HOW_TO_CHOOSE}.`,
];
const OTHERS_OF_SCS = [
  `${ASSUMES_REDIS} For PostgreSQL, explain it again with`,
  `// the store postgresstore ${HOW_TO_CHOOSE}. @tokenport/sessions/sql also has MySQL and SQLite.`,
];

function gorillaLines({
  name,
  hash = "sha256",
  minAge,
  serializer = "gob",
}: Setup<SecureCookie>["options"]): string[] {
  const isUsual = hash === "sha256" && minAge === undefined && serializer === "gob";
  return [
    ...(name === undefined ? ['name: "session", // a guess: use the cookie\'s name'] : []),
    ...(isUsual
      ? []
      : ["// This factory reads cookies with Go's default hash and serialiser only, and has no minAge."]),
  ];
}

export function storeFor(
  { options }: Setup<SecureCookie>,
  chosen: string | undefined,
  isScs: boolean,
): Addition {
  const { imports, connect, store } = STORES[chosen ?? ""] ?? REDIS;
  const choices = isScs ? OTHERS_OF_SCS : OTHERS_OF_GORILLA;
  return {
    imports,
    helpers: [],
    lines: [...(isScs ? [] : gorillaLines(options)), `store: ${store},`],
    otherFactory: {
      name: isScs ? "createScsSessions" : "createGorillaSessions",
      from: "@tokenport/sessions",
      takes: isScs
        ? ["schema", "goTypes"]
        : ["keys", "name", "ttl", "clockTolerance", "maxTokenLength", "schema", "goTypes"],
      preamble: [...(chosen ? [] : choices), connect],
    },
  };
}
