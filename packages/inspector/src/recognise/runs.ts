// Finds the stretches of a text that could be a token, and the name in front of each.
// The text is cut a fixed number of times, so the work is linear.
import { MAX_LENGTH, MIN_LENGTH, mayBeToken } from "./outline.js";

export interface Span {
  start: number;
  end: number;
}

export interface Run extends Span {
  text: string;
  name: string | undefined;
  /** Its name is a word of its own, as in a header or a table, and so is hardly part of a payload. */
  isLabelled: boolean;
  /** It went over several lines, which `text` joins. */
  isWrapped: boolean;
  /** What touches it is no wrapping, such as a quote that has no partner. */
  hasStrays: boolean;
}

/** Matches each stretch of these characters that is long enough for a token. `{12,}` would overflow the stack on a long one. */
const stretchOf = (first: string, rest = first): RegExp =>
  new RegExp(`${first}${rest}{${MIN_LENGTH - 1}}${rest}*`, "g");

export const WORD_CHARACTER = "[^\\s\"\\\\,;'`()<>[\\]{}&?#|^“”‘’…]";

/** From fine to coarse, since the payloads of some formats hold punctuation, and even spaces. */
const WORD = stretchOf(WORD_CHARACTER);
const COOKIE_VALUE = stretchOf(String.raw`[^\s"\\,;]`);
const FIELD = stretchOf(String.raw`[^\s";]`, String.raw`[^\r\n\t";]`);
/** All between a line's first quote and the one that ends it, as where redis-cli prints bytes. */
const QUOTED_LINE = /(?<=^(?:\d{1,9}\) )?").+(?="$)/gm;

const POWERSHELL_NAME = /\bCookie\(()"([\w!$%*+.~-]+)", "$/;
const NAME = /(\s?)["']?([\w!$%*+.~-]+)\\?["']?(?:=|: ?|\t| {2,})\\?["']?$/;
const QUOTES = [/"/, /'/, /`/, /[“”]/, /[‘’]/];
const MAX_NAME = 80;
/** A shorter line ended by itself. */
const MIN_WIDTH = 32;
/** Stands for each character of a line's end, so that the offsets stay as they are. */
const JOINT = "\0";

export const isUrl = (text: string): boolean => /^(?:https?:\/\/|\/)\S+$/.test(text);

/** Less white space at the end, and a full stop or the dots of what was left out. */
export function trimmedLength(found: string): number {
  let { length } = found.trimEnd();
  while (found[length - 1] === ".") length--;
  return length;
}

function* cut(text: string, pattern: RegExp): Generator<Span> {
  for (const { 0: found, index: start } of text.matchAll(pattern))
    if (found.length <= MAX_LENGTH) yield { start, end: start + trimmedLength(found) };
}

/** What follows the first match of `mark` in a span. */
function after(text: string, { start, end }: Span, mark: RegExp): Span | undefined {
  const at = text.slice(start, end).search(mark);
  return at < 0 ? undefined : { start: start + at + 1, end };
}

/** The quotes of which the text has only one. */
function findLoneQuotes(text: string): string[] {
  return QUOTES.flatMap((kind) => {
    const at = text.search(kind);
    return at < 0 || kind.test(text.slice(at + 1)) ? [] : text.charAt(at);
  });
}

function joinLines(text: string): string {
  return text.replace(/(?<=\S)[ \t]*\\?(?:\r\n?|\n)[ \t]*(?=\S)/g, (gap, at: number) =>
    at < MIN_WIDTH || /[\r\n]/.test(text.slice(at - MIN_WIDTH, at)) ? gap : JOINT.repeat(gap.length),
  );
}

/** Joining may have caught the word before a wrapped token, and the word after it. */
function withoutNeighbours(joined: string, { start, end }: Span): Span[] {
  const text = joined.slice(start, end);
  if (!text.includes(JOINT)) return [];
  const [second, last] = [start + text.search(/\0(?!\0)/) + 1, start + text.search(/(?<!\0)\0+[^\0]*$/)];
  return [start, second]
    .flatMap((from) => [end, last].map((to) => ({ start: from, end: to })))
    .filter((span) => /^[^\0]+\0.*[^\0]$/s.test(joined.slice(span.start, span.end)));
}

/** The spans that could be a token. `refine` turns each stretch that was cut into the ones to test. */
function search(source: string, refine: (span: Span) => Span[]): { wholes: Span[]; tails: Span[] } {
  const [values, pieces, quoted, tails]: [Span[], Span[], Span[], Span[]] = [[], [], [], []];
  function keep(list: Span[], span: Span | undefined): void {
    for (const one of span ? refine(span) : [])
      if (mayBeToken(source.slice(one.start, one.end).replaceAll(JOINT, ""))) list.push(one);
  }

  for (const pattern of [WORD, COOKIE_VALUE, FIELD]) {
    for (const span of cut(source, pattern)) {
      keep(values, after(source, span, /=[^=]/));
      if (pattern !== FIELD) keep(pieces, span);
      else if (/["\t]/.test(source.charAt(span.start - 1))) keep(quoted, span);
      if (pattern === WORD) for (const mark of [/:/, /\/[^/]*$/]) keep(tails, after(source, span, mark));
    }
  }
  if (source.includes("\\x"))
    for (const { 0: found, index: start } of source.matchAll(QUOTED_LINE))
      keep(quoted, { start, end: start + found.length });
  return { wholes: [...values, ...pieces, ...quoted], tails };
}

/** Where runs overlap, the one that is likelier to be a whole token comes first. */
export function findRuns(text: string): Run[] {
  const isOneWord = !/\s/.test(text) && !isUrl(text);
  const loneQuotes = findLoneQuotes(text);
  const runs = new Map<string, Run>();

  function add({ start, end }: Span, isWrapped: boolean, isTail: boolean): void {
    const [key, found] = [`${start}-${end}`, text.slice(start, end)];
    if (runs.has(key) || (!isWrapped && found === text)) return;
    const before = text.slice(Math.max(0, start - MAX_NAME), start);
    const [, space, name] = POWERSHELL_NAME.exec(before) ?? NAME.exec(before) ?? [];
    const isSetOff = !isTail && (name !== undefined || (start > 0 && end < text.length));
    runs.set(key, {
      start,
      end,
      text: isWrapped ? joined.slice(start, end).replaceAll(JOINT, "") : found,
      name,
      isLabelled: !isTail && name !== undefined && (space !== "" || text[start - 1] === "\t"),
      isWrapped,
      hasStrays:
        (isOneWord && !isSetOff) ||
        loneQuotes.some((quote) => quote === text[start - 1] || quote === text[end]),
    });
  }

  function addAll({ wholes, tails }: ReturnType<typeof search>, isWrapped: boolean): void {
    for (const span of wholes) add(span, isWrapped, false);
    for (const span of tails) add(span, isWrapped, true);
  }

  const joined = joinLines(text);
  addAll(
    search(text, (span) => [span]),
    false,
  );
  if (joined !== text)
    addAll(
      search(joined, (span) => withoutNeighbours(joined, span)),
      true,
    );
  const found = [...runs.values()];
  const isNamed = (run: Run): boolean => run.name !== undefined && !/[:/]/.test(text[run.start - 1] ?? "");
  return [...found.filter(isNamed), ...found.filter((run) => !isNamed(run))];
}
