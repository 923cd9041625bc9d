// Finds where JSON goes wrong. `JSON.parse` gives no place on some engines, and on others quotes the text, which may hold a key.

const WORD = /"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|[{}[\]:,]|[\w.+-]+|[^ \t\r\n]/g;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

type Expected = "a value" | "a name in double quotes" | "a colon" | "a comma" | "nothing more";

/** Words that are wrong wherever they stand. */
const STRAYS: [RegExp, string][] = [
  [/^[/#]$/, "a comment, which JSON does not allow"],
  [/^`$/, "a backtick, as around code in Markdown"],
  [/^['‘’“”„]$/, "a quotation mark other than JSON's plain double one"],
  [/^"$/, "a string that does not end on its line, or holds a tab or a lone backslash"],
  [/^[\s\u200b]$/, "an invisible character, such as a no-break space"],
];

/** The number of the line on which the text ends. */
export function lastLineOf(text: string): number {
  return text.split(/\r\n?|\n/).length;
}

/** Says what is wrong with text that is not JSON, as in "line 2, column 9 has a trailing comma". */
export function findJsonFault(text: string): string {
  function fault(index: number, what: string): string {
    const before = text.slice(0, index);
    const column = index - Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r"));
    return `line ${lastLineOf(before)}, column ${column} ${what}`;
  }

  const closers: string[] = [];
  let expected = "a value" as Expected;
  let last = { word: "", index: 0 };
  const afterValue = (): Expected => (closers.length > 0 ? "a comma" : "nothing more");
  const nextItem = (): Expected => (closers.at(-1) === "}" ? "a name in double quotes" : "a value");

  for (const { 0: word, index } of text.matchAll(WORD)) {
    const stray = STRAYS.find(([pattern]) => pattern.test(word));
    if (stray) return fault(index, `has ${stray[1]}`);
    const closes = word === closers.at(-1);
    if (closes && last.word === ",") {
      const line = lastLineOf(text.slice(0, index));
      return fault(last.index, `has a trailing comma, before the ${word} on line ${line}`);
    }
    if (closes && (expected === "a comma" || last.word === "{" || last.word === "[")) {
      closers.pop();
      expected = afterValue();
    } else if (expected === "a value" && (word === "{" || word === "[")) {
      closers.push(word === "{" ? "}" : "]");
      expected = nextItem();
    } else if (expected === "a value" && (word.startsWith('"') || LITERAL.test(word)))
      expected = afterValue();
    else if (expected === "a name in double quotes" && word.startsWith('"')) expected = "a colon";
    else if (expected === "a colon" && word === ":") expected = "a value";
    else if (expected === "a comma" && word === ",") expected = nextItem();
    else
      return fault(index, `should have ${expected}${expected === "a comma" ? ` or ${closers.at(-1)}` : ""}`);
    last = { word, index };
  }
  if (last.word === "") return "it is empty";
  if (expected === "nothing more") return "it is nested too deeply";
  return fault(last.index + last.word.length, "ends it too early");
}
