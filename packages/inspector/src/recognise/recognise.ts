// Names the format of each token in a text and reads its fields, without a key.
import { readDuration } from "@tokenport/core-crypto";
import { FORMATS } from "../formats/index.js";
import type { Context } from "../model/index.js";
import { faultsOf, repairsOf } from "./damage.js";
import { type Foreign, recogniseForeign } from "./foreign.js";
import { FAINT, rank, rankOf } from "./ranking.js";
import { type Candidate, readAll } from "./readings.js";
import { type Spelling, textOf, withMendings } from "./spellings.js";

export interface Recognition {
  /** For each token in the text, the formats that it could be. The likeliest come first. */
  tokens: Candidate[][];
  /** What is no token but belongs with a format, such as a store's record. */
  related: Candidate[];
  /** Set when it is a well-known token that is not ours. */
  foreign?: Foreign | undefined;
}

function withLifetime(candidate: Candidate, lifetime: number | undefined): Candidate {
  const { issuedAt, expiresAt } = candidate.fields;
  if (candidate.isDated || lifetime === undefined || issuedAt === undefined || expiresAt !== undefined)
    return candidate;
  const fields = { ...candidate.fields, expiresAt: issuedAt + lifetime };
  return { ...candidate, fields, note: "The expiry follows from `ttl`." };
}

/** What the user must know of how a token was read. */
export function warningsOf({ spelling: { damage }, doubt }: Candidate): string[] {
  if (!damage) return doubt ? [doubt] : [];
  const outcome = damage.every(({ repair }) => repair)
    ? `It was ${repairsOf(damage)} first. As given, it would be rejected.`
    : "Only its start can be read, and no key can verify it.";
  return [`The token ${faultsOf(damage)}. ${outcome}`];
}

/** It sees through damage. A `ttl` among the options dates the expiry of tokens that carry none. */
export async function recognise(given: Spelling[], context: Context): Promise<Recognition> {
  const { ttl } = context.options;
  const lifetime = ttl === undefined ? undefined : readDuration("`ttl`", ttl).ms;
  const ranked = rank(await readAll(FORMATS, given, context));
  const tokens = ranked
    .filter(([best]) => !best?.kind)
    .map((readings) => readings.flatMap((one) => (one.kind ? [] : withLifetime(one, lifetime))));
  const related = ranked.flatMap(([best]) => (best?.kind ? best : []));
  const likeliest = tokens[0]?.[0];
  if (likeliest && rankOf(likeliest) >= FAINT) return { tokens, related };
  const foreign = recogniseForeign(given.flatMap(withMendings).flatMap((spelling) => textOf(spelling) ?? []));
  return { tokens: foreign ? [] : tokens, related, foreign };
}
