// Names the format of each token in a text and reads its fields, without a key.
import { readDuration } from "@tokenport/core-crypto";
import { FORMATS } from "../formats/index.js";
import type { Context } from "../model/index.js";
import { faultsOf, repairsOf } from "./damage.js";
import { type Foreign, recogniseForeign } from "./foreign.js";
import { MAX_LENGTH } from "./outline.js";
import { FAINT, rank, rankOf } from "./ranking.js";
import { type Candidate, readAll } from "./readings.js";
import { findRemains } from "./remains.js";
import { type Spelling, textOf, withMendings } from "./spellings.js";

export interface Recognition {
  /** For each token in the text, the formats that it could be. The tokens are in the text's order, and the likeliest format comes first. */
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

/** The first of the readings that are most like a token. */
export function likeliestOf(candidates: Candidate[]): Candidate | undefined {
  return candidates.reduce<Candidate | undefined>(
    (best, candidate) => (best && rankOf(best) >= rankOf(candidate) ? best : candidate),
    undefined,
  );
}

type Readings = [best: Candidate, ...others: Candidate[]];

const startOf = ([{ spelling }]: Readings): number => spelling.place?.start ?? 0;

/** A token's remains may look like an id or a weaker format's token, but their place tells more than that does. */
async function withRemains(found: Readings[], context: Context): Promise<Readings[]> {
  const tokens = found.map(([best]) => best).filter(({ kind }) => !kind);
  const sure = found.map(([best]) => best).filter(({ kind, certainty }) => !kind || certainty === 1);
  const wholes = tokens.filter((one) => !one.spelling.damage && rankOf(one) >= FAINT);
  const remains = await findRemains(
    wholes,
    sure.map(({ spelling }) => spelling),
    context,
  );
  const starts = new Set(remains.map((one) => startOf([one])));
  return [...found.filter((one) => !starts.has(startOf(one))), ...remains.map((one): Readings => [one])];
}

/** A token that comes again counts once, unless it comes with other damage. */
function withoutRepeats(found: Readings[]): Readings[] {
  const seen = new Set<string>();
  return found.filter(([{ spelling }]) => {
    const key = `${faultsOf(spelling.damage ?? [])} ${textOf(spelling)}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** `found` is in the order of the text, so that the lines are counted only once. */
function withLines(found: Readings[]): Readings[] {
  const text = found[0]?.[0].spelling.place?.text.trimEnd() ?? "";
  const breaks = text.matchAll(/\r\n?|\n/g);
  let [line, next] = [1, breaks.next()];
  if (next.done) return found;
  return found.map((readings) => {
    for (; !next.done && next.value.index < startOf(readings); next = breaks.next()) line++;
    return readings.map((one) => ({ ...one, line })) as Readings;
  });
}

/** It sees through damage. A `ttl` among the options dates the expiry of tokens that carry none. */
export async function recognise(given: Spelling[], context: Context): Promise<Recognition> {
  const { ttl } = context.options;
  const lifetime = ttl === undefined ? undefined : readDuration("`ttl`", ttl).ms;
  const ranked = await withRemains(rank(await readAll(FORMATS, given, context)) as Readings[], context);
  const found = withLines(withoutRepeats(ranked.sort((a, b) => startOf(a) - startOf(b))));
  const tokens = found
    .filter(([best]) => !best.kind)
    .map((readings) => readings.flatMap((one) => (one.kind ? [] : withLifetime(one, lifetime))));
  const related = found.flatMap(([best]) => (best.kind ? best : []));
  if (tokens.some(([best]) => best && rankOf(best) >= FAINT)) return { tokens, related };
  const texts = given.filter(({ token }) => token.length <= MAX_LENGTH).flatMap(withMendings);
  const foreign = recogniseForeign(texts.flatMap((spelling) => textOf(spelling) ?? []));
  return { tokens: foreign ? [] : tokens, related, foreign };
}
