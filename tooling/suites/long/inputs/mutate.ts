import type { Random } from "../random.js";
import { base64, paddedUrl, rawUrl, unbase64 } from "./bytes.js";

const BYTES = [...'\0\x01\x7f\x80\xfe\xff\r\n\t "\\%.,:;|=+/-_{}[]019AQgwZez', "==", "%3D", "\xed\xa0\x80"];
// U+0141 and U+012E are "A" and "." to a decoder that reads only the low byte.
const TEXT = [...BYTES, "\u0141", "\u012e", "\u2028", "\ufeff", "\ud800", "\udc00", "😀", "٣"];

function edit(random: Random, input: string, pieces: string[]): string {
  // Padding, spare bits and terminators are at the end, so it gets a quarter of the edits.
  const at = input.length - random.below((random.oneIn(4) ? Math.min(input.length, 3) : input.length) + 1);
  const [before, after] = [input.slice(0, at), input.slice(at)];
  const span = 1 + random.below(random.oneIn(4) ? 32 : 3);
  const withCode = (code: number): string => before + String.fromCharCode(code & 255) + after.slice(1);
  switch (random.below(10)) {
    case 0:
      return before + random.pick(pieces) + after;
    case 1:
      return before + random.pick(pieces) + after.slice(1);
    case 2:
      return withCode(after.charCodeAt(0) ^ (1 << random.below(8)));
    case 3:
      return withCode(after.charCodeAt(0) + random.pick([-1, 1]));
    case 4:
      return withCode(random.below(256));
    case 5:
      return before + after.slice(span);
    case 6:
      return before + after.slice(0, span).repeat(1 + random.below(4)) + after;
    case 7:
      return before + input.slice(random.below(input.length)).slice(0, span) + after.slice(span);
    case 8:
      return before + after.slice(span, 2 * span) + after.slice(0, span) + after.slice(2 * span);
    default:
      return random.oneIn(4) ? after : before;
  }
}

function mutate(random: Random, input: string, pieces: string[]): string {
  let output = input;
  do output = edit(random, output, pieces);
  while (output === input || random.oneIn(3));
  return output;
}

/** Other bytes, one or a few edits away. */
export const mutateBytes = (random: Random, bytes: string): string => mutate(random, bytes, BYTES);

/** Another string, which may hold anything that a JavaScript string can. */
export const mutateText = (random: Random, text: string): string => mutate(random, text, TEXT);

/** Half are left whole, so that the parser's later steps get inputs too. */
export function oftenMutated(random: Random, input: string, change = mutateBytes): string {
  return random.oneIn(2) ? change(random, input) : input;
}

/** Another string. Half of the edits are made beneath the base64 of one field, which stays well spelt. */
export function mutateToken(random: Random, token: string): string {
  if (random.oneIn(2)) return mutateText(random, token);
  const fields = token.split(/([.:])/);
  const index = 2 * random.below((fields.length + 1) / 2);
  const field = fields[index] as string;
  const bytes = unbase64(field);
  const spellings = [rawUrl, paddedUrl, base64].filter((encode) => encode(bytes) === field);
  if (spellings.length === 0) return mutateText(random, token);
  fields[index] = random.pick(spellings)(mutateBytes(random, bytes));
  return fields.join("");
}
