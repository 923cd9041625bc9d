// Finds tokens that were cut so short that no format would know them. What gives one away is its place: where a log
// has `sid=<a whole token>`, a shorter value after another `sid=` is what is left of a token too.
import type { Context, Format } from "../model/index.js";
import { CUT_SHORT } from "./damage.js";
import { fieldAt, type Place } from "./fields.js";
import { MAX_LENGTH } from "./outline.js";
import { type Candidate, readAll } from "./readings.js";
import { trimmedLength, WORD_CHARACTER } from "./runs.js";
import type { Spelling } from "./spellings.js";

interface Found {
  format: Format;
  spelling: Spelling;
}

/** A shorter value is more likely a word, such as "deleted" or "undefined". */
const MIN_REMAINS = 10;
/** Each one costs a pass over the text. */
const MAX_LABELS = 16;
const LONGEST_LABEL = 80;

/** What introduces a token, exactly as it stands, such as `sid=`, `sid":"` or `Bearer `. */
function labelOf({ run, place }: Spelling): string | undefined {
  if (!place) return undefined;
  const before = place.text.slice(Math.max(0, place.start - LONGEST_LABEL), place.start);
  if (run?.name === undefined) return /\bbearer $/i.exec(before)?.[0];
  return fieldAt(place) ? before.slice(before.lastIndexOf(run.name)) : undefined;
}

/** The longest token under each label. */
function modelsOf(wholes: Found[]): [label: string, model: Found][] {
  const models = new Map<string, Found>();
  for (const whole of wholes) {
    const label = labelOf(whole.spelling);
    if (label && whole.spelling.token.length > (models.get(label)?.spelling.token.length ?? 0))
      models.set(label, whole);
  }
  return [...models].slice(0, MAX_LABELS);
}

/** The values after a label, other than those where `isTaken` marks a token. */
function* valuesAfter(
  label: string,
  { run, place, removed }: Spelling,
  isTaken: Uint8Array,
): Generator<Spelling> {
  const { text, start: offsetInText } = place as Place;
  const offset = offsetInText - (run?.start ?? 0);
  const value = new RegExp(`${WORD_CHARACTER}*`, "y");
  for (let at = text.indexOf(label); at >= 0; at = text.indexOf(label, value.lastIndex)) {
    const start = at + label.length;
    value.lastIndex = start;
    const found = value.exec(text)?.[0] ?? "";
    const end = start + trimmedLength(found);
    const isOwnLabel = !/[\w.-]/.test(text.charAt(at - 1));
    if (!isOwnLabel || end - start < MIN_REMAINS || end - start > MAX_LENGTH) continue;
    if (isTaken.subarray(start, end).includes(1)) continue;
    yield {
      token: text.slice(start, end),
      removed,
      run: {
        start: start - offset,
        end: end - offset,
        name: run?.name,
        isLabelled: run?.isLabelled ?? false,
      },
      place: { text, start, end },
    };
  }
}

/** `wholes` are undamaged tokens, and `others` whatever else was found in the same text. */
export async function findRemains(
  wholes: Found[],
  others: Spelling[],
  context: Context,
): Promise<Candidate[]> {
  const models = modelsOf(wholes.filter(({ spelling }) => spelling.run && !spelling.isSingledOut));
  const isTaken = new Uint8Array(models[0]?.[1].spelling.place?.text.length ?? 0);
  for (const { place } of [...wholes.map(({ spelling }) => spelling), ...others])
    if (place) isTaken.fill(1, place.start, place.end);

  const remains: Candidate[] = [];
  for (const [label, { format, spelling: model }] of models) {
    for (const spelling of valuesAfter(label, model, isTaken)) {
      const read = (await readAll([format], [spelling], context)).find(
        (one) => one.spelling.damage && !one.kind,
      );
      if (read) remains.push(read);
      else if (spelling.token.length < model.token.length)
        remains.push({ format, certainty: 0, fields: {}, spelling: { ...spelling, damage: [CUT_SHORT] } });
    }
  }
  return remains;
}
