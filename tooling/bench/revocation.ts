// What revocation costs: time over a bare verification, round trips to Redis, and the size of the memory store.
import { type MemoryStore, memoryStore, type Store, withRevocation } from "@tokenport/revocation";
import { type RedisClient, redisStore } from "@tokenport/revocation/redis";
import { createClient, createCluster } from "redis";
import { formats } from "../support/formats.js";
import { removeFolders } from "../support/processes.js";
import { type RedisServer, startCluster, startRedis } from "../support/redis.js";
import { retainedBytes } from "./growth.js";
import { app, key } from "./ours.js";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, sizeName, type Target, table } from "./table.js";
import { type Contender, interleave, payloadsOf, SIZES, type Task, taskId, tasksOf } from "./tasks.js";

const [SMALL, LARGE] = [100_000, 1_000_000];
const HOUR = 3_600_000;
const keys = [key];
const hour = { ttl: "1h" };

type Format = Parameters<typeof withRevocation>[0];
type Verdict = { ok: boolean } | Promise<{ ok: boolean }>;

interface Measured {
  table: string;
  target: Target;
}

interface Case {
  tokens: Format;
  /** A payload that holds the text. */
  holding?(text: string): unknown;
  signOptions?: object;
  verifyOptions?(text: string): object;
}

async function cases(): Promise<Record<string, Case>> {
  const { authlink, uua } = formats;
  const holding = (user: string): object => ({ user });
  return {
    signedstrings: { tokens: formats.signedstrings.createSignedStrings({ keys }) },
    signature: { tokens: formats.signature.createSignature({ keys }), signOptions: hour },
    brief: { tokens: formats.brief.createBrief({ keys, timeZone: "Europe/Berlin" }), signOptions: hour },
    fst: { tokens: formats.fst.createFst({ keys, ...hour }) },
    "luci-tokens": { tokens: formats["luci-tokens"].createLuciTokens({ keys, ...hour }), holding },
    south: { tokens: formats.south.createSouth({ keys, ...hour }) },
    securecookie: {
      tokens: formats.securecookie.createSecureCookie({ keys, name: "session", ...hour }),
      holding,
    },
    authlink: {
      tokens: authlink.createAuthlink({ keys: [authlink.secretFromParts(key, key)], app }),
      verifyOptions: (email) => ({ email }),
    },
    uua: { tokens: await uua.createUua({ keys: [await uua.generateKey()] }), holding, signOptions: hour },
  };
}

/** A user's name is short whatever the payload, so it is the payload's start. */
function subject({ payload }: { payload: unknown }): string | Uint8Array {
  const whole = (payload as { user?: string }).user ?? (payload as string | Uint8Array);
  return whole.slice(0, 24);
}

async function verifyTask(name: string, contender: Contender, payloads: string[]): Promise<Task> {
  return (await tasksOf(name, contender, payloads))[1] as Task;
}

/** A store that stays at `size` entries: for each token that `use` consumes, the oldest entry ends. */
async function filledStore(size: number): Promise<{ store: MemoryStore; use(): Promise<string> }> {
  const south = formats.south.createSouth({ keys, ...hour, now: () => 0 });
  let used = 0;
  // An entry lasts two seconds longer than its token.
  const store = memoryStore({ maxEntries: 2 * size, now: () => (used * (HOUR + 2000)) / size });
  const links = withRevocation(south, { store });
  const use = async (): Promise<string> => (await links.consume(south.sign(`user-${used++}`))).payload;
  while (used < size) await use();
  return { store, use };
}

async function measureCost(store: Store, rounds: number): Promise<Measured> {
  const all = await cases();
  const tasks: Task[] = [];
  for (const [name, { tokens, holding, signOptions, verifyOptions }] of Object.entries(all)) {
    const hasAge = tokens.traits.hasIssuedAt || tokens.traits.lifetime !== undefined || signOptions;
    const wrapped = withRevocation(tokens, { store, ...(hasAge && { subject, lifetime: "1h" }) });
    const contender = (verifier: { tryVerify(token: string, options: never): Verdict }): Contender => ({
      sign: (text) => tokens.sign((holding?.(text) ?? text) as never, signOptions as never),
      verify(token, text) {
        const result = verifier.tryVerify(token, verifyOptions?.(text) as never);
        return result instanceof Promise ? result.then(({ ok }) => ok) : result.ok;
      },
    });
    for (const size of SIZES) {
      const payloads = payloadsOf(size);
      tasks.push(await verifyTask(`bare ${name}`, contender(tokens), payloads));
      tasks.push(await verifyTask(name, contender(wrapped), payloads));
    }
  }
  const timings = await interleave(tasks, rounds);
  const cost = (name: string, size: number): number =>
    ratio(timings[taskId(name, "verify", size)], timings[taskId(`bare ${name}`, "verify", size)]);
  const costs = Object.keys(all).map((name) => ({ name, bySize: SIZES.map((size) => cost(name, size)) }));
  return {
    table: table(
      ["a verification with memoryStore, over a bare one", ...SIZES.map(sizeName)],
      costs.map(({ name, bySize }) => [name, ...bySize.map(figure)]),
    ),
    target: {
      what: "a verification with memoryStore over a bare one, worst format",
      value: Math.max(...costs.flatMap(({ bySize }) => bySize)),
      atMost: 3,
    },
  };
}

async function measureScale(rounds: number): Promise<Measured> {
  const south = formats.south.createSouth({ keys });
  // So many that the processor's caches cannot hold all that they look up.
  const payloads = payloadsOf(24, 50_000);
  const tasks: Task[] = [];
  const bytes: number[] = [];
  for (const size of [SMALL, LARGE]) {
    const before = await retainedBytes();
    const { store, use } = await filledStore(size);
    bytes.push(((await retainedBytes()) - before) / store.size);
    const sessions = withRevocation(south, { store, subject });
    const verify = (token: string): Promise<boolean> => sessions.tryVerify(token).then(({ ok }) => ok);
    tasks.push(await verifyTask(`${size}`, { sign: south.sign, verify }, payloads));
    tasks.push(...(await tasksOf(`${size}`, { sign: use }, payloads)));
  }
  const timings = await interleave(tasks, rounds);
  function compare(operation: "verify" | "sign"): { growth: number; cells: string[] } {
    const [small = [], large = []] = [SMALL, LARGE].map((size) => timings[taskId(`${size}`, operation, 24)]);
    const growth = ratio(large, small);
    return { growth, cells: [median(small) / 1000, median(large) / 1000, growth].map(figure) };
  }
  const [verify, consume] = [compare("verify"), compare("sign")];
  return {
    table: table(
      ["memoryStore, with south", "100,000 entries", "1,000,000 entries", "ratio"],
      [
        ["µs to verify", ...verify.cells],
        ["µs to sign and consume, as one entry ends", ...consume.cells],
        ["bytes for an entry", ...bytes.map(figure), ""],
      ],
    ),
    // Work that grew with the entries would give 10. The room above 1 is for the processor's caches.
    target: {
      what: "memoryStore's time at a million entries over 100,000",
      value: Math.max(verify.growth, consume.growth),
      atMost: 1.25,
    },
  };
}

/** Round trips and commands for one verification of a token with a subject. */
async function countRequests(client: RedisClient, nodes: RedisServer[]): Promise<[number, number]> {
  const CALLS = 200;
  const counted = client as { eval(...call: unknown[]): Promise<unknown> };
  const send = counted.eval.bind(client);
  let roundTrips = 0;
  let isAnswered = true;
  // Requests share a round trip if they all leave before any answer has come.
  counted.eval = (...call) => {
    if (isAnswered) roundTrips++;
    isAnswered = false;
    return send(...call).finally(() => {
      isAnswered = true;
    });
  };
  const south = formats.south.createSouth({ keys });
  const sessions = withRevocation(south, { store: redisStore(client), subject, timeout: "1m" });
  for (let i = 0; i < CALLS; i++) await sessions.verify(south.sign(`user-${i}`));

  let commands = 0;
  for (const node of nodes) {
    const stats = await node.command("INFO", "commandstats");
    // A command that a node redirects counts as rejected.
    const [, calls = 0, rejected = 0] = /cmdstat_eval:calls=(\d+).*rejected_calls=(\d+)/.exec(stats) ?? [];
    commands += Number(calls) + Number(rejected);
  }
  return [roundTrips / CALLS, commands / CALLS];
}

async function measureRedis(): Promise<Measured> {
  const stops: (() => unknown)[] = [];
  try {
    const single = await startRedis();
    stops.push(single.kill);
    const cluster = await startCluster();
    stops.push(cluster.kill);
    const rows: string[][] = [];
    let most = 0;
    for (const [title, client, nodes] of [
      ["one Redis", createClient({ url: single.url }), [single]],
      [
        "a Cluster of three",
        createCluster({ rootNodes: cluster.nodes.map(({ url }) => ({ url })) }),
        cluster.nodes,
      ],
    ] as const) {
      await client.connect();
      stops.push(() => client.destroy());
      const [roundTrips, commands] = await countRequests(client, [...nodes]);
      rows.push([title, figure(roundTrips), figure(commands)]);
      most = Math.max(most, roundTrips);
    }
    return {
      table: table(["a verification on Redis", "round trips", "commands"], rows),
      target: { what: "round trips to Redis for a verification", value: most, atMost: 1 },
    };
  } finally {
    for (const stop of stops.reverse()) await stop();
    removeFolders();
  }
}

/** Needs `redis-server`, and Node's `--expose-gc`. */
export async function revocation(rounds: number): Promise<Findings> {
  const parts = [
    await measureCost((await filledStore(SMALL)).store, rounds),
    await measureScale(rounds),
    await measureRedis(),
  ];
  return {
    tables: {},
    details: parts.map((part) => part.table),
    targets: parts.map((part) => part.target),
  };
}
