// Finds the stretches of a text that could be a token, and the name in front of each. It knows no tool and no format.
// The text is cut a fixed number of times, so the work is linear.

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

/** From fine to coarse, since the payloads of some formats hold punctuation, and even spaces. */
const WORD = /[^\s"\\,;'`()<>[\]{}&?#|^“”‘’…]+/g;
const COOKIE_VALUE = /[^\s"\\,;]+/g;
const FIELD = /[^\s";][^\r\n\t";]*/g;

/** Every token has a stretch like this, in its signature if nowhere else. */
const ENCODED = /[\w+/%.-]{16}/;
const NAME = /(\s?)["']?([\w!$%*+.~-]+)\\?["']?(?:=|: ?|\t| {2,})\\?["']?$/;
const QUOTES = [/"/g, /'/g, /`/g, /[“”]/g, /[‘’]/g];
const MAX_NAME = 80;
/** A shorter line ended by itself. */
const MIN_WIDTH = 32;
/** Stands for each character of a line's end, so that the offsets stay as they are. */
const JOINT = "\0";

export const isUrl = (text: string): boolean => /^(?:https?:\/\/|\/)\S+$/.test(text);

function cut(text: string, pattern: RegExp): Span[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index: start }) => ({
    start,
    // Less a full stop, or the dots of what was left out.
    end: start + found.trimEnd().replace(/(?<!\.)\.+$/, "").length,
  })).filter(({ start, end }) => ENCODED.test(text.slice(start, end)));
}

/** What follows the first match of `mark` in each span. */
function after(text: string, spans: Span[], mark: RegExp): Span[] {
  return spans.flatMap(({ start, end }) => {
    const at = text.slice(start, end).search(mark);
    return at < 0 ? [] : { start: start + at + 1, end };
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

/** Where runs overlap, the one that is likelier to be a whole token comes first. */
export function findRuns(text: string): Run[] {
  const isOneWord = !/\s/.test(text) && !isUrl(text);
  const loneQuotes = QUOTES.map((kind) => text.match(kind) ?? [])
    .filter((found) => found.length === 1)
    .flat();
  const runs = new Map<string, Run>();

  function add(source: string, { start, end }: Span, isTail: boolean): void {
    const [key, found] = [`${start}-${end}`, source.slice(start, end)];
    const isWrapped = source !== text;
    if (runs.has(key) || found === text) return;
    const [, space, name] = NAME.exec(text.slice(Math.max(0, start - MAX_NAME), start)) ?? [];
    const isSetOff = !isTail && (name !== undefined || (start > 0 && end < text.length));
    runs.set(key, {
      start,
      end,
      text: isWrapped ? found.replaceAll(JOINT, "") : found,
      name,
      isLabelled: !isTail && name !== undefined && (space !== "" || text[start - 1] === "\t"),
      isWrapped,
      hasStrays:
        (isOneWord && !isSetOff) ||
        loneQuotes.some((quote) => quote === text[start - 1] || quote === text[end]),
    });
  }

  function search(source: string, refine: (span: Span) => Span[]): void {
    const words = cut(source, WORD);
    const pieces = [...words, ...cut(source, COOKIE_VALUE)];
    const fields = cut(source, FIELD);
    const quoted = fields.filter(({ start }) => /["\t]/.test(source[start - 1] ?? ""));
    const values = after(source, [...pieces, ...fields], /=[^=]/);
    const tails = [...after(source, words, /:/), ...after(source, words, /\/[^/]*$/)];
    for (const span of [...values, ...pieces, ...quoted].flatMap(refine)) add(source, span, false);
    for (const span of tails.flatMap(refine)) add(source, span, true);
  }

  search(text, (span) => [span]);
  const joined = joinLines(text);
  if (joined !== text) search(joined, (span) => withoutNeighbours(joined, span));
  const found = [...runs.values()].filter((run) => ENCODED.test(run.text));
  const isNamed = (run: Run): boolean => run.name !== undefined && !/[:/]/.test(text[run.start - 1] ?? "");
  return [...found.filter(isNamed), ...found.filter((run) => !isNamed(run))];
}
