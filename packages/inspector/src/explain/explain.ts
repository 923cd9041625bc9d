// Finds out why a token fails: lists the guesses, tries each, and reports.
import { isSettled, type Result, type TokenErrorCode } from "@tokenport/core-crypto";
import type { Instance, Setup } from "../model/index.js";
import { CUT_SHORT, faultsOf } from "../recognise/damage.js";
import { type Recognition, recognise, warningsOf } from "../recognise/recognise.js";
import { overlap, type Spelling } from "../recognise/spellings.js";
import { type Checked, check, findAuthentic } from "../run/check.js";
import { open } from "../run/instance.js";
import { showTime, toJson } from "../text/show.js";
import { type Guess, listGuesses } from "./guesses.js";
import { toTypeScript } from "./snippet.js";

export interface Explanation {
  /** `null` if the token is valid. */
  cause: string | null;
  /** Where the cause is `unknown`, the likeliest one, such as "wrong key". */
  likely?: string | undefined;
  detail: string[];
  /** The set-up with which it verifies, where a guess was right. */
  typeScript?: string | undefined;
  /** Whether that set-up is not the user's own. */
  isCorrected?: boolean;
  /** What to do, where no set-up is the answer. */
  advice?: string | undefined;
  /** What was tried, where the cause is `unknown`. */
  tried?: string[];
  /** The result as given, unless the key was refused. */
  asGiven?: Checked;
  /** The result of an expired token just before it ran out. */
  inItsTime?: Result<unknown>;
  /** The token that this is about, where there may be several. */
  spelling?: Spelling | undefined;
}

/** A set-up with its instance, or with the reason why its key was refused. */
export type Subject = { setup: Setup } & (
  | { instance: Instance; setClock(time: number | undefined): void }
  | { refusal: string }
);

const ADVICE: Partial<Record<TokenErrorCode, string>> = {
  expired: "Sign a new token. If Go still accepts this one, compare the two lifetimes and clocks.",
  "not-yet-valid": "Compare the two clocks, or set clockTolerance.",
  "wrong-version": "Verify with the version that the signer uses.",
  "too-large": "Raise maxTokenLength, if the token is really meant to be this long.",
};
/** Each guess is tried on each token, and a log may hold thousands. */
const MAX_TOKENS = 16;
const SHOWN_LENGTH = 24;
const ONE_OF_SEVERAL = "The text holds several tokens. Another is valid, but this one is not.";

/** Whether a guess may cure what a factory refuses. Any other refusal is wrong use. */
function isSymptom({ format }: Setup, refusal: string): boolean {
  const [isOfKey, field = ""] = /^(?:keys\[\d+\](?:\.(\w+))?|the key )/.exec(refusal) ?? [];
  return isOfKey ? !format.exactKeyFields?.includes(field) : (format.symptoms?.test(refusal) ?? false);
}

export async function openSubject(setup: Setup): Promise<Subject> {
  let clock: number | undefined;
  try {
    // A second instance for another time could cost a second slow start.
    const instance = await open({ ...setup, now: () => clock ?? setup.now() });
    return { setup, instance, setClock: (time) => (clock = time) };
  } catch (error) {
    if (error instanceof TypeError && isSymptom(setup, error.message))
      return { setup, refusal: error.message };
    throw error;
  }
}

/** Told of each guess before it is tried, with the share of them that is done. */
type OnGuess = (what: string, share: number) => void;

export async function explain(
  subject: Subject,
  spellings: Spelling[],
  onGuess?: OnGuess,
): Promise<Explanation> {
  const { setup } = subject;
  if ("refusal" in subject)
    return findCause(subject, spellings, `The set-up is refused: ${subject.refusal}.`, onGuess);
  const asGiven = await check(subject.instance, setup, spellings);
  const { result, spelling, part, isOneOfSeveral } = asGiven;
  if (part) return { ...reportPart(part, setup), asGiven };
  if (isOneOfSeveral) {
    // Any guess would seem right if it were also tried on the token that is valid.
    const own = spellings.filter((one) => !one.run || overlap(one, spelling));
    const explanation = await explain(subject, own, onGuess);
    return { ...explanation, detail: [...explanation.detail, ONE_OF_SEVERAL], asGiven, spelling };
  }
  const symptom = `As given, ${describe(result, setup)}.`;
  if (result.ok) return { cause: null, detail: [symptom, ...cautionsOn(result, setup)], asGiven, spelling };
  if (!isSettled(result)) return { ...(await findCause(subject, spellings, symptom, onGuess)), asGiven };

  if (result.code === "wrong-version") {
    // The token is authentic. Where its version is an option, a guess finds the set-up that takes it.
    const found = await findCause(subject, [spelling], symptom, onGuess, result.code);
    if (found.typeScript) return { ...found, asGiven };
  }
  const advice = setup.format.advice?.[result.code] ?? ADVICE[result.code];
  const settled = { cause: result.code, detail: [symptom], advice, asGiven, spelling };
  if (result.expiresAt === undefined) return settled;
  subject.setClock(result.expiresAt - 1);
  const { result: inItsTime } = await check(subject.instance, setup, [
    { token: spelling.token, removed: [] },
  ]);
  subject.setClock(undefined);
  const rest = inItsTime.ok ? "It is authentic." : `Even before that, ${inItsTime.message}.`;
  return { ...settled, detail: [symptom, rest], inItsTime };
}

function reportPart({ result, spelling }: Checked, setup: Setup): Explanation {
  const token = `${spelling.token}`;
  const start = toJson(token.length > SHOWN_LENGTH ? `${token.slice(0, SHOWN_LENGTH)}…` : token);
  return {
    cause: "extra-text",
    detail: [
      "Only a part of the text is signed, and anyone could have added the rest.",
      `That part is ${start}. By itself, ${describe(result, setup)}.`,
    ],
    advice:
      "If the rest is no part of the token, give the token alone, or with its whole Cookie or Authorization header.",
  };
}

async function findCause(
  subject: Subject,
  spellings: Spelling[],
  symptom: string,
  onGuess?: OnGuess,
  onlyCause?: string,
): Promise<Explanation> {
  const { setup } = subject;
  const { format, options, now } = setup;
  const recognition = await recognise(spellings, { now: now(), options });
  const isOwn = (readings: { format: unknown }[]): boolean => readings.some((one) => one.format === format);
  const { tokens } = recognition;
  const candidates = [...tokens.filter(isOwn), ...tokens.filter((readings) => !isOwn(readings))]
    .slice(0, MAX_TOKENS)
    .flat();
  const near = spellings.filter(
    (one) => !one.run || candidates.some(({ spelling }) => overlap(one, spelling)),
  );
  const guesses = (await listGuesses(setup, near, candidates)).filter(
    ({ cause }) => !onlyCause || cause === onlyCause,
  );
  for (const [index, guess] of guesses.entries()) {
    onGuess?.(guess.what, index / guesses.length);
    const checked = await attempt(guess, subject);
    if (checked) return reportCause(guess, checked, setup);
  }

  const own = candidates.find((candidate) => candidate.format === format);
  const { spelling } = own ?? {};
  if (spelling?.damage?.includes(CUT_SHORT)) {
    const detail = [`The token ${faultsOf(spelling.damage)}.`];
    return { cause: CUT_SHORT.cause, detail, advice: CUT_SHORT.advice, spelling };
  }
  const tried = summarise(guesses);
  if (!own) return { cause: "unknown", detail: [symptom, describeOther(recognition)], tried };
  const { boundTo } = format;
  return {
    cause: "unknown",
    likely: `wrong key${boundTo ? `, or wrong ${boundTo}` : ""}`,
    detail: [
      symptom,
      `It has this format's shape${boundTo ? `, and does not carry the ${boundTo}` : ""}.`,
      ...warningsOf(own),
    ],
    tried,
    spelling,
  };
}

/** Gives the result only if the signature holds. */
async function attempt(
  { setup: fixed, spellings, probe, accepts }: Guess,
  subject: Subject,
): Promise<Checked | undefined> {
  const setup = { ...fixed, options: { ...fixed.options, ...probe } };
  try {
    const instance = fixed === subject.setup && "instance" in subject ? subject.instance : await open(setup);
    const checked = await findAuthentic(instance, setup, spellings);
    const result = checked?.result;
    return !accepts || (result?.ok && accepts(result.payload)) ? checked : undefined;
  } catch (error) {
    // A change that the format refuses is not the cause.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

async function reportCause(
  guess: Guess,
  { result, spelling }: Checked,
  believed: Setup,
): Promise<Explanation> {
  const { cause, what, caution, finding, setup, guessedTtl, verify, probe, fault } = guess;
  const verdict = result.ok
    ? `It verifies with ${what}.`
    : `Its signature verifies with ${what}, but ${describe(result, setup)}.`;
  const how = {
    showsVerify: verify !== undefined,
    payload: result.ok && !probe ? result.payload : undefined,
  };
  const typeScript = await toTypeScript(setup, { ...how, guessedTtl });
  return {
    cause,
    detail: [fault, finding ?? verdict, caution, ...(probe ? [] : cautionsOn(result, setup))].filter(
      (line) => line !== undefined,
    ),
    typeScript,
    isCorrected: typeScript !== (await toTypeScript(believed, how)),
    spelling,
  };
}

function cautionsOn(result: Result<unknown>, { format }: Setup): string[] {
  const caution = result.ok && format.cautionOn?.(result.payload);
  return caution ? [caution] : [];
}

function describe(result: Result<unknown>, setup: Setup): string {
  if (result.ok) return `it is valid under key ${result.keyIndex}`;
  return result.expiresAt === undefined
    ? result.message
    : `it expired at ${showTime(result.expiresAt, setup.now())}`;
}

function describeOther({ tokens, related: [related], foreign }: Recognition): string {
  const name = tokens[0]?.[0]?.format.name;
  if (!name && related?.note) return related.note;
  return foreign?.message ?? `The token looks like ${name ?? "none of the formats"}.`;
}

/** One line for each cause. */
function summarise(guesses: Guess[]): string[] {
  return [...new Set(guesses.map(({ cause }) => cause))].map((cause) => {
    const changes = [...new Set(guesses.filter((guess) => guess.cause === cause).map(({ what }) => what))];
    return changes.length > 6 ? `${changes[0]} and ${changes.length - 1} others` : changes.join(", ");
  });
}
