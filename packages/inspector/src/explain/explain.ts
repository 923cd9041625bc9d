// Finds out why a token fails: lists the guesses, tries each, and reports.
import { isSettled, type Result, type TokenErrorCode } from "@tokenport/core-crypto";
import type { Instance, Setup } from "../model/index.js";
import { type Recognition, recognise } from "../recognise/recognise.js";
import type { Spelling } from "../recognise/spellings.js";
import { type Checked, check, open } from "../run/instance.js";
import { showTime } from "../text/show.js";
import { type Guess, listGuesses } from "./guesses.js";
import { toTypeScript } from "./snippet.js";

export interface Explanation {
  /** `null` if the token is valid. */
  cause: string | null;
  detail: string[];
  /** The corrected set-up, where a guess was right. */
  typeScript?: string;
  /** What to do, where the error's code is the cause. */
  advice?: string | undefined;
  /** What was tried, where the cause is `unknown`. */
  tried?: string[];
  /** The result as given, unless the key was refused. */
  asGiven?: Checked;
}

/** A set-up with its instance, or with the reason why its key was refused. */
export type Subject = { setup: Setup } & ({ instance: Instance } | { refusal: string });

const ADVICE: Partial<Record<TokenErrorCode, string>> = {
  expired: "Sign a new token. If Go still accepts this one, compare the two lifetimes and clocks.",
  "not-yet-valid": "Compare the two clocks, or set clockTolerance.",
  "wrong-version": "Verify with the version that the signer uses.",
  revoked: "Sign a new token, or lower minGeneration.",
  "too-large": "Raise maxTokenLength, if the token is really meant to be this long.",
};

/** A key or a cookie's name that is refused is a symptom to explain. Any other refusal is wrong use, and is thrown. */
export async function openSubject(setup: Setup): Promise<Subject> {
  try {
    return { setup, instance: await open(setup) };
  } catch (error) {
    if (
      error instanceof TypeError &&
      /^(keys\[\d+\](?!\.rsaKey)|the key |appId belongs|name must)/.test(error.message)
    )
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
    return findCause(setup, spellings, `The set-up is refused: ${subject.refusal}.`, onGuess);
  const asGiven = await check(subject.instance, setup, spellings);
  const { result } = asGiven;
  const symptom = `As given, ${describe(result, setup)}.`;
  if (result.ok) return { cause: null, detail: [symptom], asGiven };
  if (isSettled(result))
    return { cause: result.code, detail: [symptom], advice: ADVICE[result.code], asGiven };
  return { ...(await findCause(setup, spellings, symptom, onGuess)), asGiven };
}

async function findCause(
  setup: Setup,
  spellings: Spelling[],
  symptom: string,
  onGuess?: OnGuess,
): Promise<Explanation> {
  const recognition = await recognise(spellings, { now: setup.now(), options: {} });
  const guesses = listGuesses(setup, spellings, recognition.candidates);
  for (const [index, guess] of guesses.entries()) {
    onGuess?.(guess.what, index / guesses.length);
    const result = await attempt(guess);
    if (result) return reportCause(guess, result);
  }
  return { cause: "unknown", detail: [symptom, hint(setup, recognition)], tried: summarise(guesses) };
}

/** Gives the result only if the signature holds. */
async function attempt({
  setup: fixed,
  spellings,
  probe,
  accepts,
}: Guess): Promise<Result<unknown> | undefined> {
  const setup = { ...fixed, options: { ...fixed.options, ...probe } };
  try {
    const { result } = await check(await open(setup), setup, spellings);
    if (accepts && !(result.ok && accepts(result.payload))) return undefined;
    return isSettled(result) && (result.ok || result.code !== "too-large") ? result : undefined;
  } catch (error) {
    // A change that the format refuses is not the cause.
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function reportCause(
  { cause, what, caution, finding, setup, guessedTtl, verify }: Guess,
  result: Result<unknown>,
): Explanation {
  const verdict = result.ok
    ? `It verifies with ${what}.`
    : `Its signature verifies with ${what}, but ${describe(result, setup)}.`;
  const typeScript = toTypeScript(setup, { guessedTtl, showsVerify: verify !== undefined });
  return { cause, detail: [finding ?? verdict, ...(caution ? [caution] : [])], typeScript };
}

function describe(result: Result<unknown>, setup: Setup): string {
  if (result.ok) return `it is valid under key ${result.keyIndex}`;
  return result.expiresAt === undefined
    ? result.message
    : `it expired at ${showTime(result.expiresAt, setup.now())}`;
}

function hint({ format }: Setup, { candidates: [likeliest], foreign }: Recognition): string {
  if (likeliest?.format !== format)
    return foreign?.message ?? `The token looks like ${likeliest?.format.name ?? "none of the formats"}.`;
  const rest = format.boundTo ? `, and the ${format.boundTo}, which the token does not carry` : "";
  return `The token has this format's shape. Check the key${rest}.`;
}

/** One line for each cause. */
function summarise(guesses: Guess[]): string[] {
  return [...new Set(guesses.map(({ cause }) => cause))].map((cause) => {
    const changes = [...new Set(guesses.filter((guess) => guess.cause === cause).map(({ what }) => what))];
    return changes.length > 6 ? `${changes[0]} and ${changes.length - 1} others` : changes.join(", ");
  });
}
