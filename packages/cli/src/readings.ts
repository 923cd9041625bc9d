import { isBytes, isTokenError } from "@tokenport/core-crypto";
import { type Foreign, recogniseForeign } from "./foreign.js";
import type { Format, Loaded, Reading } from "./format.js";
import { FORMATS } from "./formats.js";
import { repairsOf, type Spelling, textOf } from "./spellings.js";

type Context = Parameters<Loaded["read"]>[1];

export interface Candidate extends Reading {
  name: string;
  format: Format;
  spelling: Spelling;
}

function tryRead(loaded: Loaded, { token }: Spelling, context: Context): Reading | undefined {
  try {
    return isBytes(token) ? loaded.readBytes?.(token, context) : loaded.read(token, context);
  } catch (error) {
    if (isTokenError(error)) return undefined;
    throw error;
  }
}

/** Reads a token as one format, in the cleanest spelling that fits. */
export async function readAs(
  name: string,
  format: Format,
  spellings: Spelling[],
  context: Context,
): Promise<Candidate | undefined> {
  const loaded = await format.load();
  const fits = spellings.flatMap((spelling) => {
    const reading = tryRead(loaded, spelling, context);
    // Any text is bytes too, and a leading space or quote can pass for the length of a MAC.
    const isStretch = isBytes(spelling.token) && spelling.doubtful;
    return reading && !isStretch ? { ...reading, name, format, spelling } : [];
  });
  return fits.findLast(({ spelling }) => !spelling.doubtful) ?? fits[0];
}

/** The formats that a token could be, likeliest first. */
export async function candidatesFor(spellings: Spelling[], context: Context): Promise<Candidate[]> {
  const all = await Promise.all(
    Object.entries(FORMATS).map(([name, format]) => readAs(name, format, spellings, context)),
  );
  return all.filter((candidate) => candidate !== undefined).sort((a, b) => b.certainty - a.certainty);
}

export interface Recognition {
  candidates: Candidate[];
  /** Set when it is a well-known token that is not ours. */
  foreign?: Foreign | undefined;
}

/** Like `candidatesFor`, but it sees through the harm of a URL, and knows some tokens that are not ours. */
export async function recognise(given: Spelling[], context: Context): Promise<Recognition> {
  const versions = [given, ...repairsOf(given)];
  const all = (await Promise.all(versions.map((spellings) => candidatesFor(spellings, context)))).flat();
  const candidates = all
    .filter((candidate) => candidate === all.find(({ name }) => name === candidate.name))
    .sort((a, b) => b.certainty - a.certainty);
  if (candidates.length > 0) return { candidates };
  return {
    candidates,
    foreign: recogniseForeign(versions.flat().flatMap((spelling) => textOf(spelling) ?? [])),
  };
}
