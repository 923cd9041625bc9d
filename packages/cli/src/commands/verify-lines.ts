import { once } from "node:events";
import { DEFAULT_MAX_TOKEN_LENGTH, type Result } from "@tokenport/core-crypto";
import { check, open, type Setup, show, spellingsOf, toJson } from "@tokenport/inspector";
import { readLines } from "../input/lines.js";
import { remark, remarkOnRemoved, table } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";

function describe(result: Result<unknown>): string {
  return result.ok
    ? `valid\tkey ${result.keyIndex}\t${show(result.payload)}`
    : `${result.code}\t${result.message}`;
}

export async function verifyLines(
  setup: Setup,
  argument: string | undefined,
  json: boolean,
): Promise<number> {
  if (argument !== undefined) throw new UsageError("--lines reads standard input; give it a file with <");
  const instance = await open(setup);
  const outcomes = new Map([["valid", 0]]);
  const byKey = setup.options.keys.map(() => 0);
  const removed = new Set<string>();
  // Where the results scroll by, they are the progress.
  const showsProgress = process.stderr.isTTY && !process.stdout.isTTY;
  let [line, total, shownAt] = [0, 0, 0];

  for await (const tokens of readLines(
    process.stdin,
    Number(setup.options.maxTokenLength ?? DEFAULT_MAX_TOKEN_LENGTH),
  )) {
    let output = "";
    for (const token of tokens) {
      line++;
      if (token.trim() === "") continue;
      const { result, spelling } = await check(instance, setup, spellingsOf(token));
      const outcome = result.ok ? "valid" : result.code;
      total++;
      outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
      if (result.ok) byKey[result.keyIndex] = (byKey[result.keyIndex] ?? 0) + 1;
      // Set at once, since a closed pipe ends the process early.
      else process.exitCode = 1;
      for (const what of spelling.removed) removed.add(what);
      output += json ? `${toJson({ ...result, line })}\n` : `${line}\t${describe(result)}\n`;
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
