// securecookie beside the Go original and Node's session libraries, on a session of five fields.
import { createSecureCookie, generateKey } from "@tokenport/securecookie";
import { setup as buildOracle, type Oracle, startOracle } from "../support/go-oracle/client.js";
import { fiveFields, sessionPeers } from "./session-peers.js";
import { median } from "./statistics.js";
import { type Findings, figure, type Target, table } from "./table.js";
import {
  interleave,
  type Operation,
  payloadsOf,
  speedUp,
  type Task,
  taskId,
  tasksOf,
  tasksOfAll,
} from "./tasks.js";

const SIZE = 12;
const CASES = { signed: undefined, "signed and encrypted": generateKey() };
const OPERATIONS = ["verify", "sign"] as const;
/** Which of our cases does the same as each peer. */
const LIKE: Record<string, keyof typeof CASES> = {
  "@fastify/secure-session": "signed and encrypted",
  "iron-session": "signed and encrypted",
  "cookie-session": "signed",
};

async function tasksFor(go: Oracle, name: string, blockKey: Uint8Array | undefined): Promise<Task[]> {
  const setup = { keys: [{ hashKey: generateKey(), blockKey }], name: "session" };
  const sessions = createSecureCookie(setup);
  const users = payloadsOf(SIZE);
  function sign(user: string): string {
    const session = fiveFields(user);
    // Go keeps a Unix time as an int64.
    session.seen = 1_748_779_200n;
    return sessions.sign(session);
  }
  const ours = await tasksOf(name, { sign, verify: (token) => sessions.tryVerify(token).ok }, users);
  // For these values our gob is Go's, so both verify the same kind of token.
  const tokens = users.map(sign);
  const theirs = OPERATIONS.map((operation) => ({
    id: `Go ${name} ${operation} ${SIZE}`,
    time: () => go.get<number>("bench.securecookie", { ...setup, tokens, operation, milliseconds: 20 }),
  }));
  return [...ours.slice(0, 2), ...theirs];
}

export async function securecookie(rounds: number): Promise<Findings> {
  const tasks = await tasksOfAll(await sessionPeers(), [SIZE], [...OPERATIONS]);
  buildOracle();
  const go = startOracle();
  for (const [name, blockKey] of Object.entries(CASES)) tasks.push(...(await tasksFor(go, name, blockKey)));
  const timings = await interleave(tasks, rounds).finally(go.stop);

  const microseconds = (name: string, operation: Operation): number =>
    median(timings[taskId(name, operation, SIZE)] ?? []) / 1000;
  const rate = (name: string, rival: string, operation: Operation): number =>
    speedUp(timings, name, rival, operation, SIZE);
  const row = (name: string, ours: string): string[] => [
    name === ours ? `**securecookie, ${name}**` : name.startsWith("Go ") ? "Go's securecookie" : name,
    ...OPERATIONS.flatMap((operation) => [
      figure(microseconds(name, operation)),
      name === ours ? "" : figure(rate(ours, name, operation)),
    ]),
  ];
  const rows = Object.keys(CASES).flatMap((ours) =>
    [ours, `Go ${ours}`, ...Object.keys(LIKE).filter((peer) => LIKE[peer] === ours)].map((name) =>
      row(name, ours),
    ),
  );
  const target = (name: string, operation: Operation, atLeast: number): Target => ({
    what: `securecookie ${operation}, ${name}, over Go`,
    value: rate(name, `Go ${name}`, operation),
    atLeast,
  });
  const header = [
    "a session of five fields",
    "verify, µs",
    "our rate over it",
    "sign, µs",
    "our rate over it",
  ];
  return {
    tables: { securecookie: table(header, rows) },
    targets: Object.keys(CASES).flatMap((name) => [target(name, "verify", 5), target(name, "sign", 1)]),
  };
}
