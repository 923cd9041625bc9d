// Asks formats what they make of each spelling.
import { isBytes, isTokenError } from "@tokenport/core-crypto";
import type { Context, Format, Reading } from "../model/index.js";
import { CUT_SHORT } from "./damage.js";
import { type Spelling, withMendings } from "./spellings.js";

export interface Candidate extends Reading {
  format: Format;
  spelling: Spelling;
}

function attempt(read: () => Reading | undefined): Reading | undefined {
  // Nearly every attempt throws, and gathering the stack would be most of the work.
  const engine = Error as { stackTraceLimit?: number | undefined };
  const { stackTraceLimit } = engine;
  engine.stackTraceLimit = 0;
  try {
    return read();
  } catch (error) {
    if (isTokenError(error)) return undefined;
    throw error;
  } finally {
    engine.stackTraceLimit = stackTraceLimit;
  }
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
    const known = { ...context, name: found.run?.name };
    const versions = withMendings(found);
    for (const { format, library } of loaded) {
      function add(spelling: Spelling, read: () => Reading | undefined): void {
        const reading = attempt(read);
        if (reading) candidates.push({ ...reading, format, spelling });
      }
      for (const spelling of versions) {
        const { token } = spelling;
        add(spelling, () =>
          isBytes(token) ? format.readBytes?.(library, token, known) : format.read(library, token, known),
        );
      }
      const { token, damage = [] } = found;
      if (damage.length === 0) add(found, () => format.readRelated?.(library, token));
      if (!isBytes(token) && !token.endsWith("="))
        add({ ...found, damage: [...damage, CUT_SHORT] }, () => format.readCut?.(library, token, known));
    }
  }
  return candidates;
}
