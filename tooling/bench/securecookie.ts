// securecookie beside the Go original, on a session of five fields.
import { createSecureCookie, generateKey } from "@tokenport/securecookie";
import { setup as buildOracle, type Oracle, startOracle } from "../go-oracle/client.js";
import { median, ratio } from "./statistics.js";
import { type Findings, figure, table } from "./table.js";
import { interleave, payloadsOf, type Task, tasksOf } from "./tasks.js";

const SIZE = 12;
const CASES = { signed: undefined, "signed and encrypted": generateKey() };
const OPERATIONS = ["verify", "sign"] as const;

async function tasksFor(go: Oracle, name: string, blockKey: Uint8Array | undefined): Promise<Task[]> {
  const setup = { keys: [{ hashKey: generateKey(), blockKey }], name: "session" };
  const sessions = createSecureCookie(setup);
  const users = payloadsOf(SIZE);
  const sign = (user: string): string =>
    sessions.sign({ user, id: 4211, admin: true, email: `${user}@example.com`, seen: 1_748_779_200n });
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
  buildOracle();
  const go = startOracle();
  const tasks: Task[] = [];
  for (const [name, blockKey] of Object.entries(CASES)) tasks.push(...(await tasksFor(go, name, blockKey)));
  const timings = await interleave(tasks, rounds).finally(go.stop);
  const timesOf = (what: string): [number[], number[]] => [
    timings[`Go ${what} ${SIZE}`] ?? [],
    timings[`${what} ${SIZE}`] ?? [],
  ];
  const rows = Object.keys(CASES).flatMap((name) =>
    OPERATIONS.map((operation) => {
      const [theirs, ours] = timesOf(`${name} ${operation}`);
      return [
        `${operation}, ${name}`,
        ...[median(ours) / 1000, median(theirs) / 1000, ratio(theirs, ours)].map(figure),
      ];
    }),
  );
  return {
    tables: {
      securecookie: table(["a session of five fields", "our µs", "Go's µs", "our rate over Go's"], rows),
    },
    targets: Object.keys(CASES).map((name) => ({
      what: `securecookie verify, ${name}, over Go`,
      value: ratio(...timesOf(`${name} verify`)),
      atLeast: 5,
    })),
  };
}
