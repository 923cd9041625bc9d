// Lists what `explain` tries: the user's set-up and token, with one thing changed. Nothing is tried here.
import { type Change, type Named, type Setup, targetsOf } from "../model/index.js";
import { faultsOf, repairsOf } from "../recognise/damage.js";
import { type Candidate, readAll } from "../recognise/readings.js";
import type { Spelling } from "../recognise/spellings.js";
import { toJson } from "../text/show.js";
import { keyChanges } from "./key-changes.js";

export interface Guess extends Change {
  setup: Setup;
  spellings: Spelling[];
  /** Whether the `ttl` in the set-up is ours and not the user's. */
  guessedTtl?: boolean;
  /** What is wrong with the token, where the set-up is right. */
  fault?: string;
}

function apply(setup: Setup, spellings: Spelling[], change: Change): Guess {
  const options = { ...setup.options, ...change.options };
  const verify = { ...setup.verify, ...change.verify };
  const guessedTtl = options.ttl !== undefined && options.ttl !== setup.options.ttl;
  return { ...change, setup: { ...setup, options, verify }, spellings, guessedTtl };
}

/** One for each way of mending that gives something that the format reads. */
async function damageGuesses(setup: Setup, given: Spelling[]): Promise<Guess[]> {
  const { format, options, now } = setup;
  const guesses = new Map<string, Guess>();
  for (const { spelling } of await readAll([format], given, { now: now(), options })) {
    const { damage = [], ...mended } = spelling;
    const [first] = damage;
    if (!first || damage.some(({ repair }) => !repair)) continue;
    const what = `the token ${repairsOf(damage)}`;
    const guess = guesses.get(what) ?? {
      cause: first.cause,
      what,
      fault: `The token ${faultsOf(damage)}.`,
      caution: `The set-up is right. ${first.advice}`,
      setup,
      spellings: [],
    };
    guess.spellings.push(mended);
    guesses.set(what, guess);
  }
  return [...guesses.values()];
}

/** The same keys in the format that the token looks like, with those of the user's options that it takes. */
function formatGuesses(believed: Setup, spellings: Spelling[], candidate: Candidate): Guess[] {
  const { format, implies = {} } = candidate;
  const targets = format.settings.flatMap(targetsOf);
  const keep = (group: "options" | "verify"): Named =>
    Object.fromEntries(
      Object.entries(believed[group]).filter(([name]) => targets.includes(`${group}.${name}`)),
    );
  const { keys, clockTolerance } = believed.options;
  const setup = {
    ...believed,
    format,
    options: { keys, clockTolerance, ...keep("options") },
    verify: keep("verify"),
  };
  const implied = implies.ttl ? { ...implies, ttl: believed.options.ttl ?? implies.ttl } : implies;
  const own = (format.changes?.(setup, candidate) ?? []).filter(({ verify, probe }) => !verify && !probe);
  return [undefined, ...own].map((change) =>
    apply(setup, spellings, {
      cause: "wrong-format",
      what: `the format ${format.name}`,
      caution: change?.caution,
      accepts: change?.accepts,
      options: { ...implied, ...change?.options },
    }),
  );
}

/** The likelier guesses come first. */
export async function listGuesses(
  setup: Setup,
  spellings: Spelling[],
  candidates: Candidate[],
): Promise<Guess[]> {
  const { format } = setup;
  const intact = candidates.filter(({ spelling }) => !spelling.damage);
  const own = intact.filter((candidate) => candidate.format === format);
  const changes = (own.length > 0 ? own : [undefined]).flatMap((one) => format.changes?.(setup, one) ?? []);
  // Several tokens mostly call for the same changes.
  const keyOf = ({ what, options, verify }: Change): string => toJson([what, options, verify]);
  const distinct = new Map(changes.map((change) => [keyOf(change), change]));
  return [
    ...(await damageGuesses(setup, spellings)),
    ...[...keyChanges(setup), ...distinct.values()].map((change) => apply(setup, spellings, change)),
    ...intact.flatMap((other) => (own.includes(other) ? [] : formatGuesses(setup, spellings, other))),
  ];
}
