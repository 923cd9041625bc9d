// Names a token's format and reads its fields, without a key.
import { isBytes, isTokenError, readDuration } from "@tokenport/core-crypto";
import { FORMATS } from "../formats/index.js";
import type { Context, Format, Reading } from "../model/index.js";
import { type Foreign, recogniseForeign } from "./foreign.js";
import { repairsOf, type Spelling, textOf } from "./spellings.js";

export interface Candidate extends Reading {
  format: Format;
  spelling: Spelling;
}

export interface Recognition {
  /** The formats that the token could be, likeliest first. */
  candidates: Candidate[];
  /** Set when it is a well-known token that is not ours. */
  foreign?: Foreign | undefined;
}

/** Reads a token as one format, in the cleanest spelling that fits, of the first version that has any. */
async function readAs(
  format: Format,
  versions: Spelling[][],
  context: Context,
): Promise<Candidate | undefined> {
  const library = await format.load();
  function read(spelling: Spelling): Candidate | undefined {
    const { token, doubtful, cookieName } = spelling;
    // Any text is bytes too, and a leading space or quote can pass for the length of a MAC.
    if (isBytes(token) && doubtful) return undefined;
    try {
      const reading = isBytes(token)
        ? format.readBytes?.(library, token, context)
        : format.read(library, token, { ...context, cookieName });
      return reading && { ...reading, format, spelling };
    } catch (error) {
      if (isTokenError(error)) return undefined;
      throw error;
    }
  }

  for (const spellings of versions) {
    const fits = spellings.flatMap((spelling) => read(spelling) ?? []);
    if (fits.length > 0) return fits.findLast(({ spelling }) => !spelling.doubtful) ?? fits[0];
  }
  return undefined;
}

function withLifetime(candidate: Candidate, lifetime: number | undefined): Candidate {
  const { issuedAt, expiresAt } = candidate.fields;
  if (candidate.isDated || lifetime === undefined || issuedAt === undefined || expiresAt !== undefined)
    return candidate;
  const fields = { ...candidate.fields, expiresAt: issuedAt + lifetime };
  return { ...candidate, fields, note: "The expiry follows from `ttl`." };
}

/** What the user must know of how a token was read. */
export function warningsOf({ spelling: { repair } }: Candidate): string[] {
  return repair ? [`The token was ${repair} first. As given, it would be rejected.`] : [];
}

/** It sees through the harm of a URL. A `ttl` among the options dates the expiry of tokens that carry none. */
export async function recognise(given: Spelling[], context: Context): Promise<Recognition> {
  const { ttl } = context.options;
  const lifetime = ttl === undefined ? undefined : readDuration("`ttl`", ttl).ms;
  const versions = [given, ...repairsOf(given)];
  const candidates = (await Promise.all(FORMATS.map((format) => readAs(format, versions, context))))
    .flatMap((candidate) => (candidate ? withLifetime(candidate, lifetime) : []))
    .sort((a, b) => b.certainty - a.certainty);
  if (candidates.length > 0) return { candidates };
  return {
    candidates,
    foreign: recogniseForeign(versions.flat().flatMap((spelling) => textOf(spelling) ?? [])),
  };
}
