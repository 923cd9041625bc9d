// Asks formats what they make of each spelling.
import { isBytes } from "@tokenport/core-crypto";
import type { Context, Format, Reading } from "../model/index.js";
import { CUT_SHORT, WRAPPED } from "./damage.js";
import { MAX_LENGTH } from "./outline.js";
import { type Spelling, withMendings } from "./spellings.js";

export interface Candidate extends Reading {
  format: Format;
  spelling: Spelling;
  /** The line on which it starts, if the text has several. */
  line?: number;
}

/** Every reading that any of the formats has, as found or mended, in the order of the spellings. */
export async function readAll(
  formats: readonly Format[],
  spellings: Spelling[],
  context: Context,
): Promise<Candidate[]> {
  const loaded = await Promise.all(formats.map(async (format) => ({ format, library: await format.load() })));
  const candidates: Candidate[] = [];
  // Any text is bytes too, and a leading space or quote can pass for the length of a MAC.
  for (const found of spellings.filter(({ doubtful }) => !doubtful)) {
    if (!isBytes(found.token) && found.token.length > MAX_LENGTH) continue;
    const known = { ...context, name: found.run?.name };
    const versions = withMendings(found);
    for (const { format, library } of loaded) {
      function add(spelling: Spelling, reading: Reading | undefined): void {
        if (reading) candidates.push({ ...reading, format, spelling });
      }
      for (const spelling of versions) {
        const { token } = spelling;
        add(
          spelling,
          isBytes(token) ? format.readBytes?.(library, token, known) : format.read(library, token, known),
        );
      }
      const { token, damage = [] } = found;
      // A terminal wraps a record as it does a token, and so does base64 itself.
      if (damage.every((one) => one === WRAPPED))
        add({ ...found, damage: undefined }, format.readRelated?.(library, token));
      if (!isBytes(token) && !token.endsWith("="))
        add({ ...found, damage: [...damage, CUT_SHORT] }, format.readCut?.(library, token, known));
    }
  }
  return candidates;
}
