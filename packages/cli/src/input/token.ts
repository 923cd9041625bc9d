import { MAX_TEXT_LENGTH, type Spelling, spellingsOf, TOO_LONG_TO_SEARCH } from "@tokenport/inspector";
import { remark } from "../output/terminal.js";
import { UsageError } from "../usage-error.js";
import { decodeIfText, isCodePageText, readStandardInput } from "./files.js";

export const bare = (token: string | Uint8Array): Spelling => ({ token, removed: [] });

/**
 * Reads the argument, or else standard input, whose bytes may also be a raw token. Of an input that is too long to search it
 * gives only the start, which is still longer than `maxTokenLength`, and so cannot be valid.
 */
export async function readSpellings(
  argument: string | undefined,
  isExact = false,
  maxTokenLength: unknown = 0,
): Promise<Spelling[]> {
  if (argument !== undefined) return isExact ? [bare(argument)] : [...spellingsOf(argument)];
  const limit = Math.max(MAX_TEXT_LENGTH, Number(maxTokenLength));
  const bytes = await readStandardInput("token", limit);
  if (bytes.length > limit) {
    remark(TOO_LONG_TO_SEARCH, "bad");
    return [bare(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1"))];
  }
  if (bytes.length === 0) throw new UsageError("no token was given, as an argument or on standard input");
  const decoded = decodeIfText(bytes);
  const raw: Spelling = { token: bytes, removed: [], doubtful: decoded !== undefined };
  if (isExact)
    return decoded?.removed.length === 0 ? [bare(decoded.text.replace(/\r?\n$/, "")), raw] : [bare(bytes)];
  if (decoded) return [...spellingsOf(decoded.text.replace(/\n$/, ""), decoded.removed), raw];
  // A log in a code page may still hold a token in ASCII.
  const inText = isCodePageText(bytes) ? [...spellingsOf(Buffer.from(bytes).toString("latin1"))] : [];
  return [raw, ...inText.filter(({ run, token }) => run && /^[ -~]*$/.test(`${token}`))];
}
