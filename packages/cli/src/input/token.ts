import { type Spelling, spellingsOf } from "@tokenport/inspector";
import { UsageError } from "../usage-error.js";
import { decodeIfText, isCodePageText, readStandardInput } from "./files.js";

export const bare = (token: string | Uint8Array): Spelling => ({ token, removed: [] });

/** Reads the argument, or else standard input, whose bytes may also be a raw token. */
export async function readSpellings(argument: string | undefined, isExact = false): Promise<Spelling[]> {
  if (argument !== undefined) return isExact ? [bare(argument)] : [...spellingsOf(argument)];
  const bytes = await readStandardInput("token");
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
