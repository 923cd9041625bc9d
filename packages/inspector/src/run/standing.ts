// Decides whether an authentic token may answer for the text that it was found in.
import { type Setup, tokenNameOf } from "../model/index.js";
import { fieldAt, isLoneName } from "../recognise/fields.js";
import { FAINT, rank, rankOf } from "../recognise/ranking.js";
import { readAll } from "../recognise/readings.js";
import { findRemains } from "../recognise/remains.js";
import type { Spelling } from "../recognise/spellings.js";

/** Whether the token is the whole text, or the whole value of a named field. */
export function standsAlone({ token, place, lead }: Spelling, { format, options }: Setup): boolean {
  if (!place) return true;
  // To remove a colour code from within a token is to mend it.
  if (place.coloured?.includes(`${token}`) === false) return false;
  const field = fieldAt(place);
  if (!field) return false;
  // `note: approved-<MAC>` is a header, but it is also a forged token whose payload is "note: approved".
  const mayBeOneToken = lead !== undefined && format.mayStartWith?.(lead, options);
  return !mayBeOneToken || field.isUnmistakable || isLoneName(lead);
}

/** A site has many cookies, and a URL many parameters. Those of another name may well have another key. */
function isNeighbour(other: Spelling, found: Spelling, setup: Setup): boolean {
  const [name, kind] = [other.run?.name, other.place && fieldAt(other.place)?.kind];
  if (name === undefined || kind === undefined || name === found.run?.name) return false;
  const signedName = tokenNameOf(setup);
  if (signedName !== undefined) return name !== signedName;
  return ["cookie", "parameter"].includes(kind) && kind === (found.place && fieldAt(found.place)?.kind);
}

/** The format's other tokens in the text, which must be valid too. `valid` stand alone, and the first is the answer. */
export async function findRivals(valid: Spelling[], all: Spelling[], setup: Setup): Promise<Spelling[]> {
  const { format, options, now } = setup;
  const [found] = valid as [Spelling];
  const isTaken = new Uint8Array(found.place?.text.length ?? 0);
  for (const { run } of valid) isTaken.fill(1, run?.start, run?.end);
  const rest = all.filter(({ run }) => run && !isTaken.subarray(run.start, run.end).includes(1));
  const context = { now: now(), options };
  const read = rank(await readAll([format], rest, context)).flatMap(([best]) =>
    best && !best.kind && rankOf(best) >= FAINT ? best.spelling : [],
  );
  const remains = await findRemains(
    valid.map((spelling) => ({ format, spelling })),
    read,
    context,
  );
  return [...read, ...remains.map(({ spelling }) => spelling)].filter(
    (other) => !isNeighbour(other, found, setup),
  );
}
