// Lists what `explain` tries: the user's set-up and token, with one thing changed. Nothing is tried here.
import { type Change, type Named, type Setup, targetsOf } from "../model/index.js";
import type { Candidate } from "../recognise/recognise.js";
import { repairsOf, type Spelling } from "../recognise/spellings.js";
import { keyChanges } from "./key-changes.js";

export interface Guess extends Change {
  setup: Setup;
  spellings: Spelling[];
  /** Whether the `ttl` in the set-up is ours and not the user's. */
  guessedTtl?: boolean;
}

function apply(setup: Setup, spellings: Spelling[], change: Change): Guess {
  const options = { ...setup.options, ...change.options };
  const verify = { ...setup.verify, ...change.verify };
  const guessedTtl = options.ttl !== undefined && options.ttl !== setup.options.ttl;
  return { ...change, setup: { ...setup, options, verify }, spellings, guessedTtl };
}

function urlGuesses(setup: Setup, given: Spelling[]): Guess[] {
  const caution =
    "The set-up is right. Put the token into URLs with encodeURIComponent, and into cookies unencoded.";
  return repairsOf(given).map((spellings) => ({
    cause: "url-mangled",
    what: `the token ${spellings[0]?.repair}`,
    caution,
    setup,
    spellings,
  }));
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
export function listGuesses(setup: Setup, spellings: Spelling[], candidates: Candidate[]): Guess[] {
  const asGiven = candidates.filter(({ spelling }) => !spelling.repair);
  const reading = asGiven.find(({ format }) => format === setup.format);
  const changes = [...keyChanges(setup.options), ...(setup.format.changes?.(setup, reading) ?? [])];
  return [
    ...urlGuesses(setup, spellings),
    ...changes.map((change) => apply(setup, spellings, change)),
    ...asGiven.flatMap((other) => (other === reading ? [] : formatGuesses(setup, spellings, other))),
  ];
}
