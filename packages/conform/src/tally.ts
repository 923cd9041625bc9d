// Counts the judgements, and gives the verdict.
import { type Case, KINDS, type Kind } from "./cases/case.js";
import type { Judgement } from "./judge.js";
import { writeLine } from "./protocol.js";

export type Counts = Record<Judgement["outcome"], number>;

export interface Finding {
  id: string;
  kind: Kind;
  comment: string;
  problem: string;
  note?: string | undefined;
  /** These three are lines of the protocol. */
  request: string;
  expected: string;
  answer: string;
}

export interface Report {
  ok: boolean;
  /** Why a port failed although no case did. */
  reason?: string | undefined;
  total: Counts;
  counts: Partial<Record<Kind, Counts>>;
  failures: Finding[];
  remarks: Finding[];
}

export interface Judged {
  check: Case;
  answer: string;
  judgement: Judgement;
}

/** One mistake may fail thousands of cases. The counts have them all. */
const MOST_FINDINGS_OF_A_KIND = 100;

/** With no failure, a port must still have shown that it can tell a good token from a bad one. */
function findGap(all: Judged[]): string | undefined {
  const verified = all.filter(
    ({ check, judgement }) => check.request.do === "verify" && judgement.outcome === "passed",
  );
  const good = verified.filter(({ check }) => check.expected.result === "valid");
  if (good.length === 0) return "it verified no good token";
  return good.length === verified.length ? "it rejected no bad token" : undefined;
}

export function tally(all: Judged[], isStrict: boolean): Report {
  const none = (): Counts => ({ passed: 0, failed: 0, remarks: 0, unsupported: 0 });
  const report: Omit<Report, "ok"> = { total: none(), counts: {}, failures: [], remarks: [] };
  for (const kind of KINDS) {
    const counts = none();
    for (const { check, answer, judgement } of all.filter(({ check }) => check.kind === kind)) {
      const outcome = isStrict && judgement.outcome === "remarks" ? "failed" : judgement.outcome;
      report.counts[kind] = counts;
      report.total[outcome]++;
      counts[outcome]++;
      if (!("problem" in judgement) || counts[outcome] > MOST_FINDINGS_OF_A_KIND) continue;
      const { id, comment, request, expected } = check;
      const { problem, note } = judgement;
      const lines = { request: writeLine(request), expected: writeLine(expected), answer };
      report[outcome === "failed" ? "failures" : "remarks"].push({
        id,
        kind,
        comment,
        problem,
        note,
        ...lines,
      });
    }
  }
  const reason = report.total.failed === 0 ? findGap(all) : undefined;
  return { ok: report.total.failed === 0 && reason === undefined, reason, ...report };
}
