import {
  type Format,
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

function fieldRows(format: Format, fields: Named, now: number): string[][] {
  const spell = (name: string, value: unknown): string =>
    (name === "payload" && format.display?.(value, fields, false)?.text) || show(value);
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, name.endsWith("At") ? showTime(Number(value), now) : spell(name, value)]);
}

export async function inspect(
  { options, extra }: Values,
  argument: string | undefined,
  json: boolean,
): Promise<number> {
  const now = (extra.at as number | undefined) ?? Date.now();
  const { candidates, foreign } = await recognise(await readSpellings(argument), { now, options });
  remarkOnRemoved(candidates[0]?.spelling.removed ?? [], "the token");
  for (const warning of candidates.slice(0, 1).flatMap(warningsOf)) remark(warning, "warning");

  if (json) {
    print(
      toJson({
        verified: false,
        candidates: candidates.map(({ format, fields, note }) => ({
          format: format.name,
          ...fields,
          note: note && inFlagTerms(note),
        })),
        foreign: foreign?.name,
      }),
    );
  } else if (candidates.length > 0) {
    for (const [rank, { format, fields, note }] of candidates.entries()) {
      print(
        rank === 0 ? format.name : `${format.name} (less likely)`,
        ...table(fieldRows(format, fields, now), "  "),
        ...(note ? [`  ${inFlagTerms(note)}`] : []),
        "",
      );
    }
    print(paint("warning", "Nothing was verified: anyone could have written this token."));
  }
  if (candidates.length === 0)
    remark(foreign?.message ?? "This fits none of the formats. Was it cut short?", "bad");
  return candidates.length > 0 ? 0 : 1;
}
