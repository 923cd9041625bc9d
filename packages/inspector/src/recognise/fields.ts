// Tells whether a stretch of a text is the whole value of a named field, such as a cookie or a header.
// Each rule looks a short way back and ahead from the stretch, so a long text costs no more than a short one.
import type { Span } from "./runs.js";

/** Where a token stands in the text that was given. */
export interface Place extends Span {
  text: string;
  /** The text before its colour codes were removed, if it had any. */
  coloured?: string;
}

export interface Field {
  kind: "cookie" | "parameter" | "header" | "row" | "entry";
  /** Whether HTTP's own names or the value's quotes mark it out. `note: …` and `a=1; b=…` could be anybody's text. */
  isUnmistakable: boolean;
}

/** Anything longer is more likely a token than a name. */
const NAME = String.raw`[\w!$%*+.^|~-]{1,64}`;
const LINE_END = String.raw`[ \t]*$`;
const SO_FAR = ".{0,8192}";
/** The string that holds a whole header or URL ends here, as in `curl -H '…'`. cmd writes `^"`, and JSON in JSON `\"`. */
const STRING_END = String.raw`(?<=["']${SO_FAR})[\\^]?["'](?:[\s,;)\]}]|$)`;
const HEADER_START = String.raw`(?:^[ \t]*(?:[<>] )?|["'])`;
const COOKIE_HEADER = String.raw`\bcookie:[ \t]*`;
const COLUMN_GAP = String.raw`(?:\t| {2,})`;
const SCHEME = "(?:bearer +)?";

/** A test of what stands before a place and after it. A pair of quotes around the value belongs to neither. */
function between(before: string, after: string): (place: Place) => boolean {
  const [behind, ahead] = [new RegExp(`(?<=${before})`, "imy"), new RegExp(after, "imy")];
  return ({ text, start, end }) => {
    const quote = ['\\"', '"', "'"].find((mark) => text.endsWith(mark, start) && text.startsWith(mark, end));
    return [0, quote?.length ?? 0].some((margin) => {
      [behind.lastIndex, ahead.lastIndex] = [start - margin, end + margin];
      return behind.test(text) && ahead.test(text);
    });
  };
}

const COOKIE_END = String.raw`[ \t]*;|${LINE_END}|${STRING_END}`;
const PARAMETER_END = String.raw`\^?&|${LINE_END}| HTTP/| ${NAME}=|${STRING_END}`;
const HEADER_END = `${LINE_END}|${STRING_END}`;

const isInCookieHeader = between(`${COOKIE_HEADER}[^"'\\r\\n]{0,8192}`, "");
const isCookieOfHeader = between(`${COOKIE_HEADER}(?:${SO_FAR};[ \\t]*)?${NAME}=`, COOKIE_END);
const isCookieOfJar = between(`^\\S+(?:\\s+(?:TRUE|FALSE)\\s+\\S+){2}\\s+${NAME}${COLUMN_GAP}`, LINE_END);
/** As in the browser's "Copy as PowerShell". */
const isCookieOfPowerShell = between(String.raw`\bNet\.Cookie\("${NAME}", "`, '", "');
const isCookie = between(`(?:^|["';])[ \\t]*${NAME}=`, COOKIE_END);
const isParameterOfUrl = between(
  String.raw`(?:^|[\s"'=])(?:https?:/)?/[^\s?#]{0,2048}[?#](?:\S{0,8192}[&#])?[\w.%[\]-]+=`,
  `#|${PARAMETER_END}`,
);
const isParameter = between(`(?:^|(?<!;)\\s|["'&?])${NAME}=`, PARAMETER_END);
const isKnownHeader = between(
  `${HEADER_START}(?:authorization:[ \\t]*(?:(?:bearer|token) +)?|x-${NAME}:[ \\t]*${SCHEME})`,
  HEADER_END,
);
const isHeader = between(`${HEADER_START}${NAME}:[ \\t]+${SCHEME}`, HEADER_END);
/** Two spaces may be a slip of the finger, so they make a row only if another column follows. */
const isRowWithSpaces = between(`^${NAME} {2,}`, " {2,}\\S");
const isRow = between(`(?:^|\\t)${NAME}\\t`, `\\t|${LINE_END}`);
/** As in JSON. The value's own quotes show where it ends. */
const entryIn = (quote: string): ((place: Place) => boolean) =>
  between(
    String.raw`(?:^|[\s{,])(?:\\?["'])?${NAME}(?:\\?["'])?[ \t]*[:=][ \t]*${quote}${SCHEME}`,
    String.raw`${quote}(?:[\s,;}]|$)`,
  );
const ENTRIES = ['"', "'", '\\\\"'].map(entryIn);

/** Gives nothing for a word among words, or for a part of a value, such as the end of `a=not approved-…`. */
export function fieldAt(place: Place): Field | undefined {
  if (isCookieOfHeader(place) || isCookieOfJar(place) || isCookieOfPowerShell(place))
    return { kind: "cookie", isUnmistakable: true };
  // Only ";" ends a cookie, so in `Cookie: a=1&b=…` there is no field named b.
  if (isInCookieHeader(place)) return undefined;
  if (isParameterOfUrl(place)) return { kind: "parameter", isUnmistakable: true };
  if (isKnownHeader(place)) return { kind: "header", isUnmistakable: true };
  if (isCookie(place)) return { kind: "cookie", isUnmistakable: false };
  if (isParameter(place)) return { kind: "parameter", isUnmistakable: false };
  if (isHeader(place)) return { kind: "header", isUnmistakable: false };
  if (isRow(place) || isRowWithSpaces(place)) return { kind: "row", isUnmistakable: false };
  return ENTRIES.some((isEntry) => isEntry(place)) ? { kind: "entry", isUnmistakable: true } : undefined;
}

/** Whether a text is one name and its "=", and nothing more. */
export const isLoneName = (text: string): boolean => new RegExp(`^${NAME}=$`).test(text);
