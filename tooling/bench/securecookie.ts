// securecookie beside the Go original, on a session of five fields. Alone: npx tsx tooling/bench/securecookie.ts
import { fileURLToPath } from "node:url";
import { createSecureCookie, generateKey } from "@tokenport/securecookie";
import { setup as buildOracle, type Oracle, startOracle } from "../go-oracle/client.js";
import { median, ratio } from "./statistics.js";
import { interleave, payloadsOf, type Task, tasksOf } from "./tasks.js";

const TARGET = 5;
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

/** Times both, and gives a table in Markdown. */
export async function securecookieTable(rounds = 31): Promise<string> {
  buildOracle();
  const go = startOracle();
  try {
    const tasks: Task[] = [];
    for (const [name, blockKey] of Object.entries(CASES)) tasks.push(...(await tasksFor(go, name, blockKey)));
    const timings = await interleave(tasks, rounds);
    const rows = Object.entries(CASES).flatMap(([name, blockKey]) =>
      OPERATIONS.map((operation) => {
        const id = `${name} ${operation} ${SIZE}`;
        const [ours = [], theirs = []] = [timings[id], timings[`Go ${id}`]];
        const times = [ours, theirs].map((times) => `${(median(times) / 1000).toFixed(1)} µs`);
        const rate = ratio(theirs, ours);
        const target =
          operation === "verify" && !blockKey ? `${TARGET}×, ${rate >= TARGET ? "met" : "missed"}` : "";
        return `| ${name} | ${operation} | ${times.join(" | ")} | ${rate.toFixed(1)}× | ${target} |`;
      }),
    );
    const head = "| a session of five fields | operation | tokenport | Go | our rate over Go's | target |";
    return [head, "|---|---|--:|--:|--:|---|", ...rows].join("\n");
  } finally {
    go.stop();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await securecookieTable());
