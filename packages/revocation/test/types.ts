// Never run: `npm run typecheck` holds the wrapper's types to those of each format.
import { createAuthlink } from "@tokenport/authlink";
import { createBrief } from "@tokenport/brief";
import { createFst } from "@tokenport/fst";
import { tokenAuth } from "@tokenport/http";
import { createLuciTokens } from "@tokenport/luci-tokens";
import { createSignature } from "@tokenport/signature";
import { createSignedStrings } from "@tokenport/signedstrings";
import { createSouth } from "@tokenport/south";
import type { Uua } from "@tokenport/uua";
import * as upstash from "@upstash/redis/cloudflare";
import { Cluster, Redis } from "ioredis";
import Redis5 from "ioredis5";
import { createClient, createCluster, createSentinel } from "redis";
import * as redis4 from "redis4";
import * as redis5 from "redis5";
import { memoryStore, withRevocation } from "../src/index.js";
import { redisStore } from "../src/redis.js";

declare const bareUua: Uua;
const keys = ["key"];
const store = memoryStore();
const lifetime = "1h";

export const south = withRevocation(createSouth({ keys }), { store, subject: ({ payload }) => payload });
(await south.consume("")).payload satisfies string;
// @ts-expect-error south's id is a string
await south.sign(7);
// @ts-expect-error it would not ask the store
south.verifyCookie("");

export const strings = withRevocation(createSignedStrings({ keys }), { store });
(await strings.verify("")).payload satisfies string;

const signer = createSignature<{ id: number }>({ keys });
export const signature = withRevocation(signer, { store, lifetime, subject: ({ payload }) => payload.id });
(await signature.verify(await signature.sign({ id: 7 }))).payload.id satisfies number;
// @ts-expect-error the payload has no user
withRevocation(signer, { store, lifetime, subject: ({ payload }) => payload.user });
// @ts-expect-error an object is no subject
withRevocation(signer, { store, lifetime, subject: ({ payload }) => payload });

export const brief = withRevocation(createBrief({ keys }), {
  store,
  lifetime,
  subject: ({ payload }) => payload,
});
(await brief.verify(await brief.sign("alice"))).payload satisfies Uint8Array;
(await brief.consume("", { as: "text" })).payload satisfies string;
(await brief.verify("", { as: "values" })).payload satisfies URLSearchParams;

export const fst = withRevocation(createFst({ keys }), { store });
(await fst.consume(new Uint8Array())).payload satisfies Uint8Array;
(await fst.verify("", { as: "text" })).payload satisfies string;
// @ts-expect-error only brief has values
await fst.verify("", { as: "values" });

export const luci = withRevocation(createLuciTokens({ keys, ttl: "1h" }), { store });
(await luci.consume(await luci.sign({}, { state: "s" }), { state: "s" })).payload.user satisfies
  | string
  | undefined;

const app = { name: "app", redirectUri: "https://example.com", sessionDuration: "1h" };
export const links = withRevocation(createAuthlink({ keys, app }), { store });
(await links.consume("", { email: "" })).payload satisfies string;
// @ts-expect-error the email is required
await links.consume("");

export const uua = withRevocation(bareUua, { store, subject: ({ payload }) => payload.user });
(await uua.verify(await uua.sign({ user: "alice" }), { minGeneration: 2 })).payload.user satisfies string;

// It goes wherever an instance goes, with the same types.
const from = { cookie: "sid" };
const answer = (text: string): Response => new Response(text);
tokenAuth({ tokens: south, from, accept: [strings] })((_request, { payload }) => answer(payload));
tokenAuth({ tokens: signature, from })((_request, { payload }) => answer(payload.id.toFixed()));
tokenAuth({ tokens: brief, from, verifyOptions: { as: "text" } })((_request, { payload }) => answer(payload));
tokenAuth({ tokens: fst, from })((_request, { payload }) => answer(new TextDecoder().decode(payload)));
tokenAuth({ tokens: luci, from, verifyOptions: { state: "s" }, signOptions: { ttl: "1m" } });
tokenAuth({ tokens: links, from, verifyOptions: () => ({ email: "" }) });
tokenAuth({ tokens: uua, from })((_request, { payload }) => answer(payload.user));
// @ts-expect-error the option is misspelt
tokenAuth({ tokens: luci, from, verifyOptions: { stat: "s" } });

redisStore(createClient());
redisStore(createCluster({ rootNodes: [] }));
redisStore(redis5.createClient());
redisStore(redis5.createCluster({ rootNodes: [] }));
redisStore(redis4.createClient());
redisStore(redis4.createCluster({ rootNodes: [] }));
redisStore(new Redis());
redisStore(new Cluster([]));
redisStore(new Redis5());
redisStore(createSentinel({ name: "main", sentinelRootNodes: [] }));
redisStore(upstash.Redis.fromEnv());
// @ts-expect-error it must be awaited
redisStore(createClient().connect());
