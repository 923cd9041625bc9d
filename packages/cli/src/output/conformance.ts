// What `conform` shows a person. Whatever came from the port is escaped first.
import type { Counts, Finding, Report } from "@tokenport/conform";
import { escapeControls } from "@tokenport/core-crypto";
import { paint, print, remark, table } from "./terminal.js";

const COLUMNS = ["passed", "failed", "remarks", "unsupported"] as const;
const MOST_FINDINGS = 10;
const REDRAW_AFTER_MS = 100;

/** One line on standard error that is drawn over itself, and only at a terminal. */
export function progressLine(): { show(text: string): void; clear(): void } {
  const isWanted = process.stderr.isTTY && process.env.TERM !== "dumb";
  let drawnAt: number | undefined;
  return {
    show(text) {
      if (!isWanted || (drawnAt !== undefined && performance.now() - drawnAt < REDRAW_AFTER_MS)) return;
      drawnAt = performance.now();
      process.stderr.write(`\r\x1b[K${text}`);
    },
    clear() {
      if (drawnAt !== undefined) process.stderr.write("\r\x1b[K");
    },
  };
}

export function remarkOnErrorOutput(text: string): void {
  if (text.trim() === "") return;
  remark("The port's standard error ends with:");
  for (const line of text.trimEnd().split(/\r?\n/)) remark(`  ${line.replaceAll("\t", "  ")}`);
}

/** One mistake fails many cases, so only the first of each problem in each kind is shown. */
function describe(findings: Finding[], label: string): string[] {
  const isFirst = ({ kind, problem }: Finding, index: number): boolean =>
    findings.findIndex((other) => other.kind === kind && other.problem === problem) === index;
  return findings
    .filter(isFirst)
    .slice(0, MOST_FINDINGS)
    .flatMap(({ id, comment, problem, note, request, expected, answer }) => {
      const rows = [
        ["case", `${id}, ${comment}`],
        ["request", request],
        ["expected", expected],
        ["answered", answer.trim()],
        ...(note ? [["note", note]] : []),
      ];
      return [`${label}: the port ${problem}.`, ...table(rows, "  ").map(escapeControls), ""];
    });
}

function verdictOn({ ok, reason, total: { passed, failed, remarks, unsupported } }: Report): string {
  const cases = (count: number): string => `${count} ${count === 1 ? "case" : "cases"}`;
  if (!ok) return paint("bad", `Failed: ${reason ?? cases(failed)}.`);
  const reservations = [
    remarks > 0 && `${cases(remarks)} had a remark, which --strict makes a failure.`,
    unsupported > 0 && `${cases(unsupported)} went unchecked as unsupported.`,
  ].filter(Boolean);
  return paint(
    reservations.length > 0 ? "warning" : "good",
    [`Passed ${cases(passed)}.`, ...reservations].join(" "),
  );
}

export function printReport(report: Report, title: string): void {
  const rowOf = ([kind, counts]: [string, Counts]): string[] => [
    kind,
    ...COLUMNS.map((column) => `${counts[column]}`.padStart(column.length)),
  ];
  print(
    ...describe(report.remarks, paint("warning", "Remark")),
    ...describe(report.failures, paint("bad", "Failure")),
    ...table([[title, ...COLUMNS], ...Object.entries({ ...report.counts, all: report.total }).map(rowOf)]),
    "",
    verdictOn(report),
  );
}
