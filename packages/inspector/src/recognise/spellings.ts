// What a pasted text may really be: the text itself with less and less around it, and then each run in it.
import { isBytes } from "@tokenport/core-crypto";
import { type Damage, MENDINGS, STRAYS, WRAPPED } from "./damage.js";
import type { Place } from "./fields.js";
import { MAX_LENGTH } from "./outline.js";
import { findRuns, isUrl, type Run, type Span } from "./runs.js";

export interface Spelling {
  token: string | Uint8Array;
  removed: string[];
  /** Where it was found. Without one, it is the whole text. */
  run?: Span & Pick<Run, "name" | "isLabelled">;
  /** Set if more than a wrapping was left aside. It is then valid only as the value of a field. */
  place?: Place;
  /** If the text ends in this token, all that comes before it, less any wrapping. */
  lead?: string;
  /** What was wrong with the text, and is mended in `token`. */
  damage?: Damage[] | undefined;
  /** Set if it is to be judged without the text's other tokens. */
  isSingledOut?: true;
  /** Set for the bytes of what is also text. */
  doubtful?: boolean;
}

const BYTE_ORDER_MARK = "a byte-order mark";
const COLOURS = "colour codes";
const WRAPPERS: [what: string, unwrap: (text: string) => string][] = [
  [BYTE_ORDER_MARK, (text) => text.replace(/^\ufeff/, "")],
  [COLOURS, (text) => text.replace(/(?<![\w-])\x1b\[[\d;]*[mK]|\x1b\[[\d;]*[mK](?![\w-])/g, "")],
  ["line breaks", (text) => text.replace(/^[\r\n]+|(?<![\r\n])[\r\n]+$/g, "")],
  ["white space", (text) => text.trim()],
  ["quotes", (text) => text.replace(/^["'`“‘](.*)["'`”’],?$/s, "$1")],
  ["a header's name", (text) => text.replace(/^(?:authorization|cookie|set-cookie):\s*/i, "")],
  ['"Bearer"', (text) => text.replace(/^bearer\s+/i, "")],
];
const MAX_LAYERS = 8;
/** A longer text is not searched. */
export const MAX_TEXT_LENGTH = 50_000_000;
export const TOO_LONG_TO_SEARCH =
  "The text is longer than 50 MB, which is the most that is searched. Give only the lines that matter.";

/** The text as given comes first, and nothing more is done if that is all that is asked for. */
export function* spellingsOf(given: string, alreadyRemoved: string[] = []): Generator<Spelling> {
  let [text, removed] = [given, alreadyRemoved];
  yield { token: text, removed };
  if (given.length > MAX_TEXT_LENGTH) return;
  // A field is told by what stands around it, so this keeps the names and quotes that `text` loses.
  let [source, offset] = [given, 0];
  const placeOf = ({ start, end }: Span): Place => ({
    text: source,
    start: offset + start,
    end: offset + end,
    ...(removed.includes(COLOURS) && { coloured: given }),
  });
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const [what, unwrap] = WRAPPERS.find(([, unwrap]) => unwrap(text) !== text) ?? [];
    if (!what || !unwrap) break;
    [text, removed] = [unwrap(text), [...new Set(removed).add(what)]];
    if (what === COLOURS || what === BYTE_ORDER_MARK) source = text;
    offset = source.indexOf(text);
    yield {
      token: text,
      removed,
      ...(removed.includes(COLOURS) && { place: placeOf({ start: 0, end: text.length }) }),
    };
  }

  const isCookies = /^[\w!#$%&'*+.^`|~-]+=\S*(?:; ?.*)?$/.test(text.slice(0, 8192));
  const around = isUrl(text) ? "the URL around it" : "the text around it";
  // After a header's name, what comes first is a name for certain.
  const isHeader = /^\W*(?:set-)?cookie:/i.test(given);
  for (const { text: token, isWrapped, hasStrays, ...run } of findRuns(text)) {
    const damage = [...(isWrapped ? [WRAPPED] : []), ...(hasStrays ? [STRAYS] : [])];
    const isAll = run.end - run.start >= text.length - Number(hasStrays);
    const isNamed = run.name !== undefined && text[run.start - 1] !== ":";
    yield {
      token,
      removed: isAll ? removed : [...removed, isCookies && isNamed ? "a cookie's name" : around],
      run: { ...run, isLabelled: run.isLabelled || (isHeader && isNamed) },
      place: placeOf(run),
      ...(run.end === text.length && { lead: text.slice(0, run.start) }),
      ...(damage.length > 0 && { damage }),
    };
  }
}

/** The spelling itself, and then what it may have been before each kind of damage. */
export function withMendings(spelling: Spelling): Spelling[] {
  const text = textOf(spelling);
  if (text === undefined || text.length > MAX_LENGTH) return [spelling];
  const seen = new Set([text, ""]);
  const mended = MENDINGS.flatMap(([damage, mend]) => {
    const token = mend(text);
    return !seen.has(token) && seen.add(token)
      ? { ...spelling, token, damage: [...new Set(spelling.damage).add(damage)] }
      : [];
  });
  return [spelling, ...mended];
}

export function textOf({ token }: Spelling): string | undefined {
  return isBytes(token) ? undefined : token;
}

/** Whether two spellings come from the same stretch of the text. */
export function inOnePlace({ run: a }: Spelling, { run: b }: Spelling): boolean {
  return a?.start === b?.start && a?.end === b?.end;
}

/** The whole text overlaps everything. */
export function overlap({ run: a }: Spelling, { run: b }: Spelling): boolean {
  return !a || !b || (a.start < b.end && b.start < a.end);
}

/** The line of the text on which it starts. */
export function lineOf({ place }: Spelling): number {
  let line = 1;
  for (const _ of place?.text.slice(0, place.start).matchAll(/\r\n?|\n/g) ?? []) line++;
  return line;
}

/** The spellings of one of a text's tokens. */
export function singleOut(spellings: Spelling[], token: Spelling): Spelling[] {
  return spellings.filter((one) => overlap(one, token)).map((one) => ({ ...one, isSingledOut: true }));
}
