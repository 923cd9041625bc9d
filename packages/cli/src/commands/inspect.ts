import {
  type Candidate,
  MAX_TEXT_LENGTH,
  type Named,
  recognise,
  show,
  showTime,
  toJson,
  type Values,
  warningsOf,
} from "@tokenport/inspector";
import { inFlagTerms } from "../flags/flags.js";
import { readSpellings } from "../input/token.js";
import { paint, print, remark, remarkOnRemoved, table } from "../output/terminal.js";

function fieldsOf({ fields, spelling }: Candidate): Named {
  return { name: spelling.run?.name, ...fields };
}

function toRecord(candidate: Candidate): Named {
  const { note, spelling, line } = candidate;
  return {
    ...fieldsOf(candidate),
    line,
    note: note && inFlagTerms(note),
    damage: spelling.damage?.map(({ cause }) => cause),
  };
}

function damageMark(candidate: Candidate | undefined): string {
  const causes = candidate?.spelling.damage?.map(({ cause }) => cause);
  return causes ? paint("bad", ` (damaged: ${causes.join(", ")})`) : "";
}

function printReading(title: string, candidate: Candidate, now: number): void {
  const { format, fields, note, line } = candidate;
  const spell = (name: string, value: unknown): string =>
    (name === "payload" && format.display?.(value, fields, false)?.text) || show(value);
  const rows = Object.entries({ ...fieldsOf(candidate), line })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, name.endsWith("At") ? showTime(Number(value), now) : spell(name, value)]);
  print(title, ...table(rows, "  "), ...(note ? [`  ${inFlagTerms(note)}`] : []), "");
}

export async function inspect(
  { options, extra }: Values,
  argument: string | undefined,
  json: boolean,
): Promise<number> {
  const now = (extra.at as number | undefined) ?? Date.now();
  const spellings = await readSpellings(argument);
  const { tokens, related, foreign } = await recognise(spellings, { now, options });
  const found = [...tokens.flatMap((readings) => readings.slice(0, 1)), ...related];
  const hasSeveral = tokens.length > 1;
  remarkOnRemoved(found[0]?.spelling.removed ?? [], "the token");
  for (const [index, candidate] of found.entries())
    for (const warning of warningsOf(candidate))
      remark(hasSeveral ? `Token ${index + 1}: ${warning}` : warning, "warning");

  if (json) {
    const candidates = tokens.flatMap((readings, index) =>
      readings.map((one) => ({
        format: one.format.name,
        ...toRecord(one),
        token: hasSeveral ? index + 1 : undefined,
      })),
    );
    const others =
      related.length > 0 ? related.map((one) => ({ kind: one.kind, ...toRecord(one) })) : undefined;
    print(toJson({ verified: false, candidates, related: others, foreign: foreign?.name }));
  } else if (found.length > 0) {
    for (const [index, readings] of tokens.entries()) {
      const place = hasSeveral ? `token ${index + 1} of ${tokens.length}: ` : "";
      // Among several, the warning on standard error is easily missed.
      const mark = hasSeveral ? damageMark(readings[0]) : "";
      for (const [rank, one] of readings.entries())
        printReading(`${place}${one.format.name}${rank > 0 ? " (less likely)" : mark}`, one, now);
    }
    for (const one of related) printReading(`${one.kind}`, one, now);
    print(
      paint(
        "warning",
        `Nothing was verified: anyone could have written this${tokens.length === 1 ? " token" : ""}.`,
      ),
    );
  }
  const wasSearched = spellings.every(({ token }) => token.length <= MAX_TEXT_LENGTH);
  if (foreign || (found.length === 0 && wasSearched))
    remark(foreign?.message ?? "This fits none of the formats. Was it cut short?", "bad");
  // A token that is cut short is no token, however much of it can be read.
  return found.some(({ spelling }) => spelling.damage?.every(({ repair }) => repair) ?? true) ? 0 : 1;
}
