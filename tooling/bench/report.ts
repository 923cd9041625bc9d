// The benchmark's results as Markdown tables.
import { TENFOLD_SIZES } from "./growth.js";
import { median, ratio } from "./statistics.js";
import { HMAC_FORMATS, MAX_FORGED_COST, MAX_TENFOLD_COST, TARGET_SIZES, TARGETS } from "./targets.js";
import { type Operation, type Timings, taskId } from "./tasks.js";

function table(header: string[], rows: string[][]): string {
  const rule = header.map((_, column) => (column === 0 ? "---" : "--:"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const sizeName = (size: number): string => (size % 1024 === 0 ? `${size / 1024} KiB` : `${size} B`);
const figure = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
const judged = (value: number, holds: boolean): string =>
  holds ? figure(value) : `**${figure(value)}, missed**`;

export function speedUp(
  timings: Timings,
  name: string,
  rival: string,
  operation: Operation,
  size: number,
): number {
  // Argon2id has one cost, whatever the token.
  const theirs = rival === "Go Argon2id" ? taskId(rival, "sign", 24) : taskId(rival, operation, size);
  return ratio(timings[theirs], timings[taskId(name, operation, size)]);
}

export function targetsTable(timings: Timings, formats: string[]): string {
  const rates = TARGETS.map(({ name, operation, rival, atLeast }) => [
    `${name} ${operation}: rate over ${rival}'s`,
    `≥ ${atLeast}`,
    ...TARGET_SIZES.map((size) => speedUp(timings, name, rival, operation, size)).map((value) =>
      judged(value, value >= atLeast),
    ),
  ]);
  const forged = TARGET_SIZES.map((size) =>
    Math.max(
      ...formats.map((name) =>
        ratio(timings[taskId(name, "reject", size)], timings[taskId(name, "verify", size)]),
      ),
    ),
  );
  const forgedRow = [
    "a forged token's cost over a good one's, worst format",
    `≤ ${MAX_FORGED_COST}`,
    ...forged.map((value) => judged(value, value <= MAX_FORGED_COST)),
  ];
  return table(["ratio", "target", ...TARGET_SIZES.map(sizeName)], [...rates, forgedRow]);
}

export function timesTable(timings: Timings, sizes: number[]): string {
  const columns = sizes.flatMap((size) =>
    (["sign", "verify", "reject"] as const).map((operation) => ({ size, operation })),
  );
  const names = new Set(Object.keys(timings).map((id) => id.replace(/ \w+ \d+$/, "")));
  const cell = (times: number[] | undefined): string => (times ? figure(median(times) / 1000) : "");
  return table(
    ["µs a call", ...columns.map(({ size, operation }) => `${operation} ${sizeName(size)}`)],
    [...names].map((name) => [
      name,
      ...columns.map(({ size, operation }) => cell(timings[taskId(name, operation, size)])),
    ]),
  );
}

export function growthTable(costs: Record<string, number[]>, memory: Record<string, number>): string {
  return table(
    [
      `cost of ten times the payload (target ≤ ${MAX_TENFOLD_COST})`,
      ...TENFOLD_SIZES.slice(1).map((size) => `to ${size / 1000} kB`),
      "kB retained by a million calls",
    ],
    Object.entries(costs).map(([name, steps]) => [
      name,
      ...steps.map((cost) => judged(cost, cost <= MAX_TENFOLD_COST)),
      `${Math.round((memory[name] ?? Number.NaN) / 1000)}`,
    ]),
  );
}

export function runtimesTable(byRuntime: Record<string, Timings>): string {
  const columns = Object.entries(byRuntime).flatMap(([runtime, timings]) =>
    TARGET_SIZES.map((size) => ({ runtime, timings, size })),
  );
  return table(
    [
      "rate over fast-jwt's: sign, verify",
      ...columns.map(({ runtime, size }) => `${runtime}, ${sizeName(size)}`),
    ],
    HMAC_FORMATS.map((name) => [
      name,
      ...columns.map(({ timings, size }) =>
        (["sign", "verify"] as const)
          .map((operation) => speedUp(timings, name, "fast-jwt", operation, size).toFixed(1))
          .join(", "),
      ),
    ]),
  );
}
