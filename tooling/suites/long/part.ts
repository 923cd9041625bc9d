// What a part of the long run is, and what it reports.
import type { Random } from "./random.js";

export type Build = "node" | "portable";

export interface Part {
  /** Such as "fuzz/json". */
  name: string;
  /** Default both. One is enough for code that uses nothing of the platform. */
  builds?: Build[];
  /** How many cases it must finish, given `--count`. Default that many. */
  planned?(count: number, build: Build): number;
  /** Outcomes that must each occur, or the inputs were too shallow to show anything. */
  mustReach: string[];
  /** It reads the wall clock, so nothing runs beside it. */
  isTimed?: boolean;
  /** It runs on a build whose comparison exits early. */
  isControl?: boolean;
  run(tally: Tally, random: Random, limits: { count: number; size: number }): Promise<void> | void;
}

export interface Report {
  cases: number;
  /** A lower bound, since inputs are told apart by a short hash. */
  distinct: number;
  outcomes: Record<string, number>;
  findings: number;
  /** The first finding of each kind, with its input. */
  examples: Record<string, string>;
  notes: string[];
  peakMiB: number;
}

export function emptyReport(): Report {
  return { cases: 0, distinct: 0, outcomes: {}, findings: 0, examples: {}, notes: [], peakMiB: 0 };
}

/** Ends a case as a finding. */
export function demand(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Error(otherwise);
}

/** JSON in printable ASCII, which can be pasted into a test. */
export function quote(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export class Tally {
  readonly report: Report = emptyReport();
  readonly #seen = new Uint8Array(2 ** 24);

  /** `publish` is called as cases end, so that a part which is stopped or dies has told how far it came. */
  constructor(readonly publish: (report: Report) => void) {}

  /** Runs one case, which names its outcome. Whatever it throws is a finding. */
  async check(input: string, test: () => string | Promise<string>, context?: unknown): Promise<void> {
    const { report } = this;
    let outcome = "FINDING";
    try {
      outcome = await test();
    } catch (error) {
      report.findings++;
      const kind = quote(`${error}`.slice(0, 200));
      if (Object.keys(report.examples).length < 10)
        report.examples[kind] ??= `case ${report.cases}: ${quote(context ? { input, context } : input)}`;
    }
    this.#remember(input);
    this.count(outcome);
  }

  count(outcome: string, cases = 1): void {
    const { report } = this;
    report.outcomes[outcome] = (report.outcomes[outcome] ?? 0) + cases;
    report.cases += cases;
    if (report.cases < 100 || report.cases % 1000 === 0) this.publish(report);
  }

  #remember(input: string): void {
    let hash = 0x811c9dc5;
    for (let i = 0; i < input.length; i++) hash = Math.imul(hash ^ input.charCodeAt(i), 0x01000193);
    const bits = this.#seen[hash >>> 8] as number;
    const bit = 1 << (hash & 7);
    if (!(bits & bit)) this.report.distinct++;
    this.#seen[hash >>> 8] = bits | bit;
  }
}
