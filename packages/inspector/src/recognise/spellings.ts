// What a pasted token may really be, with less and less around it.
import { isBytes } from "@tokenport/core-crypto";
import { URL_REPAIRS } from "../text/manglings.js";

export interface Spelling {
  token: string | Uint8Array;
  removed: string[];
  /** Set where what was removed may as well have been part of the token. */
  doubtful?: boolean;
  /** What was done to undo the harm of a URL, as in "percent-decoded". */
  repair?: string;
  /** The name of the cookie that held it. */
  cookieName?: string | undefined;
}

const WRAPPERS: [what: string, unwrap: (text: string) => string][] = [
  ["a byte-order mark", (text) => text.replace(/^\ufeff/, "")],
  ["line breaks", (text) => text.replace(/^[\r\n]+|(?<![\r\n])[\r\n]+$/g, "")],
  ["white space", (text) => text.trim()],
  ["quotes", (text) => text.replace(/^["'`“‘](.*)["'`”’],?$/s, "$1")],
  ["a header's name", (text) => text.replace(/^(?:authorization|cookie|set-cookie):\s*/i, "")],
  ['"Bearer"', (text) => text.replace(/^bearer\s+/i, "")],
];
const MAX_LAYERS = 8;
const MAX_PAIRS = 64;

/** The token as given comes first. */
export function* spellingsOf(given: string, alreadyRemoved: string[] = []): Generator<Spelling> {
  let [token, removed] = [given, alreadyRemoved];
  yield { token, removed };
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const [what, unwrap] = WRAPPERS.find(([, unwrap]) => unwrap(token) !== token) ?? [];
    if (!what || !unwrap) break;
    [token, removed] = [unwrap(token), [...new Set(removed).add(what)]];
    yield { token, removed };
  }
  const [, query] = /^(?:https?:\/\/|\/)[^\s?#]*[?#](\S+)$/.exec(token) ?? [];
  const pairs = query ? query.split(/[&#]/, MAX_PAIRS) : token.split(";", MAX_PAIRS);
  // An id may hold "=", so only a header shows for certain that what comes first is a name.
  const doubtful = pairs.length > 1 || !/^\W*(?:set-)?cookie:/i.test(given);
  for (const pair of pairs) {
    const [, name, , value] = /^\s*([\w!#$%&'*+.^`|~-]+)=("?)([^=].*)\2$/.exec(pair.trimEnd()) ?? [];
    if (value)
      yield {
        token: value,
        removed: [...removed, query ? "the URL around it" : "a cookie's name"],
        doubtful,
        cookieName: query ? undefined : name,
      };
  }
}

/** The spellings as they may have been before they went through a URL: one list for each repair that changes any. */
export function repairsOf(given: Spelling[]): Spelling[][] {
  const seen = new Set(given.map(textOf));
  return URL_REPAIRS.map(([repair, apply]) =>
    given.flatMap((spelling) => {
      const token = apply(textOf(spelling) ?? "");
      if (token === "" || seen.has(token)) return [];
      seen.add(token);
      const { removed, cookieName } = spelling;
      // Quotes that were encoded show only now.
      return { token: token.replace(/^"(.*)"$/, "$1"), removed, cookieName, repair };
    }),
  ).filter((spellings) => spellings.length > 0);
}

export function textOf({ token }: Spelling): string | undefined {
  return isBytes(token) ? undefined : token;
}
