// What a session in Redis costs: round trips, and a guarded Express request beside express-session with connect-redis.
import { tokenAuth } from "@tokenport/http/express";
import { createGorillaSessions, createScsSessions, type Sessions } from "@tokenport/sessions";
import { redisSessionStore } from "@tokenport/sessions/redis";
import { RedisStore } from "connect-redis";
import { sign } from "cookie-signature";
import express, { type RequestHandler } from "express";
import session, { type SessionData } from "express-session";
import { createClient } from "redis";
import { removeFolders } from "../support/processes.js";
import { type RedisServer, startRedis } from "../support/redis.js";
import { answerOf } from "./guard.js";
import { key } from "./ours.js";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, type Target, table } from "./table.js";
import { interleave, payloadsOf, type Task, timed } from "./tasks.js";

const SECRET = "a secret that nobody else holds";
const RIVAL = "express-session with connect-redis";
const IDLE = "scs with idleTimeout";
const ids = payloadsOf(32);
const valuesOf = (user: string) => ({ user, visits: 3, csrf: user });

type Step = (index: number) => Promise<boolean>;

interface Entrant {
  request: Step;
  verify?: Step;
  update?: Step;
}

/** Requests with each of these cookies, which must all reach the handler, where a wrong one must not. */
async function requests(guards: RequestHandler[], cookies: string[]): Promise<Step> {
  const app = express().get("/", ...guards, (_req, res) => res.status(204).end());
  const isAdmitted = async (cookie?: string) =>
    (await answerOf(app, { cookie: `session=${cookie}` })) === 204;
  if (await isAdmitted(`${cookies[0]}A`)) throw new Error("a bad cookie was admitted");
  return (index) => isAdmitted(cookies[index]);
}

async function ours(tokens: Sessions): Promise<Entrant> {
  const cookies = await Promise.all(ids.map((id) => tokens.sign(valuesOf(id))));
  return {
    request: await requests([tokenAuth({ tokens, from: { cookie: "session" } })], cookies),
    verify: async (index) => (await tokens.tryVerify(cookies[index])).ok,
    update: (index) => tokens.update(cookies[index], { visits: 4 }).then(Boolean),
  };
}

/** Set up as connect-redis's README has it. */
async function theirs(store: RedisStore): Promise<Entrant> {
  const cookie = { originalMaxAge: null, path: "/", httpOnly: true };
  for (const id of ids) await store.set(id, { cookie, ...valuesOf(id) } as SessionData);
  const guards: RequestHandler[] = [
    session({ store, name: "session", secret: SECRET, resave: false, saveUninitialized: false }),
    (req, res, next) => ("user" in req.session ? next() : res.status(401).end()),
  ];
  return {
    request: await requests(
      guards,
      ids.map((id) => encodeURIComponent(`s:${sign(id, SECRET)}`)),
    ),
  };
}

/** Counted by Redis, as the times that it wrote an answer. */
async function roundTrips(redis: RedisServer, step: Step): Promise<number> {
  await redis.command("CONFIG", "RESETSTAT");
  for (const index of ids.keys()) await step(index);
  const [, writes] = /total_writes_processed:(\d+)/.exec(await redis.command("INFO", "stats")) ?? [];
  // One of them answered RESETSTAT.
  return (Number(writes) - 1) / ids.length;
}

async function measure(
  redis: RedisServer,
  entrants: Record<string, Entrant>,
  rounds: number,
): Promise<Findings> {
  const tasks: Task[] = [];
  for (const [name, { request }] of Object.entries(entrants))
    tasks.push(await timed(name, ids.length, request));
  const timings = await interleave(tasks, rounds);
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, { request, verify, update }] of Object.entries(entrants)) {
    const trips: (number | undefined)[] = [];
    for (const step of [verify, update, request]) trips.push(step && (await roundTrips(redis, step)));
    const cost = ratio(timings[name], timings[RIVAL]);
    rows.push([
      name,
      ...trips.map((count) => `${count ?? ""}`),
      figure(median(timings[name] ?? []) / 1000),
      figure(cost),
    ]);
    if (name === RIVAL) continue;
    const isIdle = name === IDLE;
    targets.push({
      what: `a request with ${name} over one with express-session`,
      value: cost,
      atMost: isIdle ? 1.5 : 1,
    });
    targets.push({
      what: `round trips for a request, ${name}`,
      value: Number(trips[2]),
      atMost: isIdle ? 3 : 1,
    });
    targets.push({ what: `round trips to verify, ${name}`, value: Number(trips[0]), atMost: 1 });
    targets.push({ what: `round trips to update, ${name}`, value: Number(trips[1]), atMost: 2 });
  }
  const header = [
    "a session in Redis",
    "round trips: verify",
    "update",
    "Express request",
    "µs a request",
    "over express-session",
  ];
  return { tables: { sessions: table(header, rows) }, targets };
}

/** Needs `redis-server`. */
export async function sessions(rounds: number): Promise<Findings> {
  const redis = await startRedis();
  const client = createClient({ url: redis.url });
  try {
    const store = redisSessionStore(await client.connect());
    const entrants = {
      redistore: await ours(createGorillaSessions({ keys: [key], name: "session", store })),
      scs: await ours(createScsSessions({ store })),
      [IDLE]: await ours(createScsSessions({ store, idleTimeout: "20m" })),
      [RIVAL]: await theirs(new RedisStore({ client })),
    };
    return await measure(redis, entrants, rounds);
  } finally {
    client.destroy();
    await redis.kill();
    removeFolders();
  }
}
