import { once } from "node:events";
import { DEFAULT_MAX_TOKEN_LENGTH, type Result } from "@tokenport/core-crypto";
import { check, open, type Setup, show, spellingsOf, toJson } from "@tokenport/inspector";
import { readLines } from "../input/lines.js";
import { bare } from "../input/token.js";
import { findingOf, remark, remarkOnRemoved, table } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

const LONGEST_LINE = 65_536;

function describe(result: Result<unknown>): string {
  return result.ok
    ? `valid\tkey ${result.keyIndex}\t${show(result.payload)}`
    : `${result.code}\t${result.message}`;
}

export async function verifyLines(
  setup: Setup,
  argument: string | undefined,
  json: boolean,
  isExact: boolean,
): Promise<number> {
  if (argument !== undefined) throw new UsageError("--lines reads standard input; give it a file with <");
  const instance = await open(setup);
  const outcomes = new Map([["valid", 0]]);
  const byKey = setup.options.keys.map(() => 0);
  const removed = new Set<string>();
  // Where the results scroll by, they are the progress.
  const showsProgress = process.stderr.isTTY && !process.stdout.isTTY;
  const maxLength = Math.max(LONGEST_LINE, Number(setup.options.maxTokenLength ?? DEFAULT_MAX_TOKEN_LENGTH));
  let [line, total, shownAt] = [0, 0, 0];

  for await (const tokens of readLines(process.stdin, maxLength)) {
    let output = "";
    for (const token of tokens) {
      line++;
      // A longer line may have lost its end, so nothing in it is known to be a whole value.
      const mayBeCut = token.length > maxLength;
      if (!mayBeCut && token.trim() === "") continue;
      const spellings = isExact || mayBeCut ? [bare(token)] : spellingsOf(token);
      const { result, spelling } = await check(instance, setup, spellings);
      const outcome = result.ok ? "valid" : result.code;
      total++;
      outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
      if (result.ok) byKey[result.keyIndex] = (byKey[result.keyIndex] ?? 0) + 1;
      // Set at once, since a closed pipe ends the process early.
      else process.exitCode = 1;
      for (const what of spelling.removed) removed.add(what);
      output += json
        ? `${toJson({ ...result, ...findingOf(spelling), line })}\n`
        : `${line}\t${describe(result)}\n`;
    }
    if (!process.stdout.write(output)) await once(process.stdout, "drain");
    if (showsProgress && performance.now() - shownAt > 100) {
      shownAt = performance.now();
      process.stderr.write(`\r${total} checked`);
    }
  }

  if (showsProgress) process.stderr.write("\r\x1b[K");
  // Counts of zero would read as "no token needs the old key".
  if (total === 0) throw new UsageError("standard input holds no tokens");
  remarkOnRemoved([...removed], "some tokens");
  const counts = [
    ["tokens", total],
    ...outcomes,
    ...byKey.map((count, index) => [`valid under key ${index}`, count]),
  ];
  for (const row of table(counts.map((row) => row.map(String)))) remark(row);
  return outcomes.get("valid") === total ? 0 : 1;
}
