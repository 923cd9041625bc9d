// Chooses, among readings that overlap, the ones that are the tokens of a text.
import { CUT_SHORT, WRAPPED } from "./damage.js";
import type { Candidate } from "./readings.js";
import type { Span } from "./runs.js";

/** What ranks lower happens by chance in any long text. */
export const FAINT = 0.3;

const isCut = ({ spelling }: Candidate): boolean => spelling.damage?.includes(CUT_SHORT) ?? false;
const repairCount = ({ spelling }: Candidate): number =>
  spelling.damage?.filter(({ repair }) => repair).length ?? 0;
const spanOf = ({ spelling }: Candidate): Span => spelling.run as Span;
const placeOf = ({ spelling: { run } }: Candidate): string => `${run?.start}-${run?.end}`;

export const rankOf = (candidate: Candidate): number => candidate.certainty * 0.9 ** repairCount(candidate);

/** Equals keep their order. */
const bestFirst = (candidates: Candidate[]): Candidate[] =>
  candidates.toSorted((a, b) => rankOf(b) - rankOf(a));

/** The first line of a wrapped token may read by itself. It is a token only if the last line is one too. */
function withoutFirstLines(candidates: Candidate[]): Candidate[] {
  const ends = new Set(candidates.filter(({ spelling }) => !spelling.damage).map((c) => spanOf(c).end));
  const startOf = (candidate: Candidate): string => `${candidate.format.name} ${spanOf(candidate).start}`;
  const isWrapped = ({ spelling }: Candidate): boolean => spelling.damage?.[0] === WRAPPED;
  const wrapped = new Map(
    bestFirst(candidates.filter((c) => isWrapped(c) && repairCount(c) === 1 && !ends.has(spanOf(c).end)))
      .reverse()
      .map((candidate) => [startOf(candidate), candidate]),
  );
  return candidates.filter((candidate) => {
    const longer = !isWrapped(candidate) && wrapped.get(startOf(candidate));
    return !longer || (!isCut(candidate) && longer.certainty < candidate.certainty);
  });
}

/** Beside a whole token of its format and name, even a faint reading of a damaged one is more than chance. */
function withoutChance(chosen: Candidate[]): Candidate[] {
  const familyOf = ({ format, spelling }: Candidate): string => `${format.name} ${spelling.run?.name ?? ""}`;
  const isClear = (candidate: Candidate): boolean => rankOf(candidate) >= FAINT;
  const families = new Set(chosen.filter((one) => isClear(one) && !one.spelling.damage).map(familyOf));
  const kept = chosen.filter((one) => isClear(one) || (one.spelling.damage && families.has(familyOf(one))));
  return kept.length > 0 ? kept : chosen.slice(0, 1);
}

/** The best readings that do not overlap. */
function chooseRuns(candidates: Candidate[]): Candidate[] {
  const isTaken = new Uint8Array(candidates.reduce((most, c) => Math.max(most, spanOf(c).end), 0));
  const chosen = bestFirst(withoutFirstLines(candidates)).filter((candidate) => {
    const place = isTaken.subarray(spanOf(candidate).start, spanOf(candidate).end);
    if (place.includes(1)) return false;
    place.fill(1);
    return true;
  });
  return withoutChance(chosen).sort((a, b) => rankOf(b) - rankOf(a) || spanOf(a).start - spanOf(b).start);
}

/** Some formats carry any text, so a text that ends in a token also reads as one. */
function isOneToken(whole: Candidate, [first, second]: Candidate[]): boolean {
  if (!first || rankOf(whole) > rankOf(first)) return true;
  return (
    rankOf(whole) === rankOf(first) && !second && !whole.spelling.damage && !first.spelling.run?.isLabelled
  );
}

/** One list for each token, the likeliest first. A list has the token's best reading, and then other formats'. */
export function rank(candidates: Candidate[]): Candidate[][] {
  // The cleanest spelling of the whole text is the last.
  const wholes = candidates
    .filter(({ spelling }) => !spelling.run)
    .sort((a, b) => b.spelling.removed.length - a.spelling.removed.length);
  const inRuns = candidates.filter(({ spelling }) => spelling.run);
  const [whole] = bestFirst(wholes);
  const runs = chooseRuns(inRuns);

  const byPlace = new Map<string, Candidate[]>();
  for (const candidate of bestFirst([...wholes, ...inRuns]))
    byPlace.set(placeOf(candidate), [...(byPlace.get(placeOf(candidate)) ?? []), candidate]);
  return (whole && isOneToken(whole, runs) ? [whole] : runs).map((best) => {
    const formats = new Set([best.format]);
    const rivals = (byPlace.get(placeOf(best)) ?? []).filter(
      (other) =>
        !isCut(other) &&
        repairCount(other) <= repairCount(best) &&
        !formats.has(other.format) &&
        formats.add(other.format),
    );
    return [best, ...rivals];
  });
}
