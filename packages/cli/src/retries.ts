// What `explain` tries: the user's set-up and token, with one thing changed.
import type { Bag, Change, Setup } from "./format.js";
import { candidatesFor, readAs } from "./readings.js";
import { mapSecrets, Secret } from "./secrets.js";
import { repairsOf, type Spelling } from "./spellings.js";

export interface Retry extends Omit<Change, "options"> {
  setup: Setup;
  spellings: Spelling[];
  /** Whether the `ttl` in the set-up is ours and not the user's. */
  guessedTtl?: boolean;
}

type Rereading = [cause: string, what: string, reread: (secret: Secret) => Secret];

const REREADINGS: Rereading[] = [
  ...(["hex", "base64", "text"] as const).map(
    (encoding): Rereading => [
      `key-is-${encoding}`,
      `the key read as ${encoding}`,
      ({ spelling }) => new Secret(spelling, encoding),
    ],
  ),
  ...Object.entries({ "": "no line break", "\n": "a line break", "\r\n": "CRLF" }).map(
    ([ending, name]): Rereading => [
      "key-line-break",
      `${name} at the end of the key`,
      ({ spelling, encoding }) => new Secret(spelling, encoding, ending),
    ],
  ),
];

function contentOf(secret: Secret): string | undefined {
  try {
    return secret.bytes().join();
  } catch {
    return undefined;
  }
}

function* keyChanges(options: Bag): Generator<Change> {
  const secrets: Secret[] = [];
  // An RSA key either loads or does not, and each retry with one costs a run of Argon2id.
  mapSecrets(options, (secret, field) => field === "rsaKey" || secrets.push(secret));
  for (const [cause, what, reread] of REREADINGS) {
    const changed = secrets.filter(
      (secret) => ![undefined, contentOf(secret)].includes(contentOf(reread(secret))),
    );
    // All at once, as the likelier mistake, and then each alone.
    const choices =
      changed.length > 1 ? [changed, ...changed.map((secret) => [secret])] : changed.map(() => changed);
    for (const chosen of choices) {
      yield {
        cause,
        what,
        options: mapSecrets(options, (secret) => (chosen.includes(secret) ? reread(secret) : secret)),
      };
    }
  }
}

function* urlRetries(setup: Setup, given: Spelling[]): Generator<Retry> {
  const caution =
    "The set-up is right. Put the token into URLs with encodeURIComponent, and into cookies unencoded.";
  for (const spellings of repairsOf(given))
    yield { cause: "url-mangled", what: `the token ${spellings[0]?.repair}`, caution, setup, spellings };
}

function apply(setup: Setup, spellings: Spelling[], { options, ...change }: Change): Retry {
  const guessedTtl = options.ttl !== undefined && options.ttl !== setup.options.ttl;
  const verify = { ...setup.verify, ...change.verify };
  return {
    ...change,
    setup: { ...setup, options: { ...setup.options, ...options }, verify },
    spellings,
    guessedTtl,
  };
}

async function* formatRetries(believed: Setup, spellings: Spelling[]): AsyncGenerator<Retry> {
  for (const candidate of await candidatesFor(spellings, { now: believed.now() })) {
    const { name, format, implies = {} } = candidate;
    if (name === believed.name) continue;
    const takes = (path: string): boolean =>
      format.flags.some(({ sets }) => sets.some((target) => target === path));
    const keep = (bag: Bag, under: string): Bag =>
      Object.fromEntries(Object.entries(bag).filter(([key]) => takes(`${under}.${key}`)));
    const { keys, clockTolerance } = believed.options;
    const options = { keys, clockTolerance, ...keep(believed.options, "options") };
    const setup = { ...believed, name, format, options, verify: keep(believed.verify, "verify") };
    const ttl = implies.ttl && (believed.options.ttl ?? implies.ttl);
    const implied = "ttl" in implies ? { ...implies, ttl } : implies;
    const own = (format.changes?.(options, candidate, setup.verify) ?? []).filter(({ verify }) => !verify);
    for (const change of [{ options: {} }, ...own] as Partial<Change>[]) {
      const what = `the format ${name}`;
      yield apply(setup, spellings, {
        cause: "wrong-format",
        what,
        caution: change.caution,
        options: { ...implied, ...change.options },
      });
    }
  }
}

export async function* retriesFor(setup: Setup, spellings: Spelling[]): AsyncGenerator<Retry> {
  yield* urlRetries(setup, spellings);
  const reading = await readAs(setup.name, setup.format, spellings, { now: setup.now() });
  for (const change of [
    ...keyChanges(setup.options),
    ...(setup.format.changes?.(setup.options, reading, setup.verify) ?? []),
  ]) {
    yield apply(setup, spellings, change);
  }
  yield* formatRetries(setup, spellings);
}
