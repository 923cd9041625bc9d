// Undoes what URLs, forms and people do to text on its way.
import { fromHex } from "@tokenport/core-crypto";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => decoder.decode(fromHex(run.replaceAll("%", ""))));
}

/** `what` completes "It verifies with the token …". */
export const URL_REPAIRS: [what: string, repair: (text: string) => string][] = [
  ["percent-decoded", percentDecode],
  ['given a "+" for each space', (text) => text.replaceAll(" ", "+")],
  ['percent-decoded, and given a "+" for each space', (text) => percentDecode(text).replaceAll(" ", "+")],
  ["decoded as a form value", (text) => percentDecode(text.replaceAll("+", " "))],
  ["percent-decoded twice", (text) => percentDecode(percentDecode(text))],
];

const CASES: ((text: string) => string)[] = [
  (text) => text,
  (text) => text.toLowerCase(),
  (text) => text.toLowerCase().replace(/\p{L}/u, (letter) => letter.toUpperCase()),
  (text) => text.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()),
  (text) => text.toUpperCase(),
];

/** The two sides of an email's "@" often change case apart. */
function inEachCase(text: string): string[] {
  const at = text.includes("@") ? text.lastIndexOf("@") : text.length;
  return CASES.flatMap((domain) => CASES.map((local) => local(text.slice(0, at)) + domain(text.slice(at))));
}

/** Other ways in which the signer may have spelt an email or a state, each with what sets it apart. */
export function respellings(given: string): { text: string; how: string }[] {
  const trimmed = given.trim();
  const repairs: [how: string, text: string][] = [
    ["trimmed", trimmed],
    ...URL_REPAIRS.map(([how, repair]): [string, string] => [how, repair(trimmed)]),
    // The harm may have been done before it was signed.
    ['given a space for each "+"', trimmed.replaceAll("+", " ")],
    ["percent-encoded", encodeURIComponent(trimmed.toWellFormed())],
    ["in composed Unicode (NFC)", trimmed.normalize("NFC")],
    ["in decomposed Unicode (NFD)", trimmed.normalize("NFD")],
  ];
  const recased = repairs.flatMap(([how, text]) =>
    inEachCase(text).map((other) => [text === given ? "in another case" : `${how}, in another case`, other]),
  ) as typeof repairs;
  const seen = new Set([given]);
  return [...repairs, ...recased].flatMap(([how, text]) =>
    !seen.has(text) && seen.add(text) ? { text, how } : [],
  );
}
