// Finds out why a token fails: lists the guesses, tries each, and reports.
import { definedOnly, isSettled, type Result, type TokenErrorCode } from "@tokenport/core-crypto";
import { type Setup, tokenNameOf } from "../model/index.js";
import { CUT_SHORT, faultsOf } from "../recognise/damage.js";
import type { Candidate } from "../recognise/readings.js";
import { likeliestOf, type Recognition, recognise, warningsOf } from "../recognise/recognise.js";
import { lineOf, overlap, type Spelling, singleOut } from "../recognise/spellings.js";
import { type Checked, check, findAuthentic, isAuthentic } from "../run/check.js";
import { open } from "../run/instance.js";
import { showTime, toJson } from "../text/show.js";
import { gatherEvidence } from "./evidence.js";
import { type Guess, listGuesses } from "./guesses.js";
import { toTypeScript } from "./snippet.js";
import { openSubject, type Subject } from "./subject.js";

export interface Explanation {
  /** `null` if the token is valid. */
  cause: string | null;
  /** Where the cause is `unknown`, the likeliest one, such as "wrong key". */
  likely?: string | undefined;
  detail: string[];
  /** The set-up that the token needs. There is none unless its signature holds, or it is a store's id or record. */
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
  /** The signed name, where the user gave none and it was taken from the text. */
  foundName?: string;
  /** The token that this is about, where there may be several. */
  spelling?: Spelling | undefined;
}

const ADVICE: Partial<Record<TokenErrorCode, string>> = {
  expired: "Sign a new token. If Go still accepts this one, compare the two lifetimes and clocks.",
  "not-yet-valid": "Compare the two clocks, or set clockTolerance.",
  "wrong-version": "Verify with the version that the signer uses.",
  "too-large": "Raise maxTokenLength, if the token is really meant to be this long.",
};
/** Each guess is tried on each token, and a log may hold thousands. */
const MAX_TOKENS = 16;
const SHOWN_LENGTH = 24;
export const NOT_A_TOKEN = "not-a-token";
/** Each name costs a whole explanation. */
const MAX_NAMES = 4;

/** Told of each guess before it is tried, with the share of them that is done. */
type OnGuess = (what: string, share: number) => void;

export async function explain(
  subject: Subject,
  spellings: Spelling[],
  onGuess?: OnGuess,
): Promise<Explanation> {
  const { setup } = subject;
  const { nameOption } = setup.format;
  if (!nameOption || tokenNameOf(setup) !== undefined) return judge(subject, spellings, onGuess);

  const failures: Explanation[] = [];
  for (const foundName of await findNames(setup, spellings)) {
    const named = await openSubject({ ...setup, options: { ...setup.options, [nameOption]: foundName } });
    const judged = await judge(named, spellings, onGuess);
    const detail = [...judged.detail, `The name ${toJson(foundName)} was taken from the text.`];
    const fitsKey = judged.asGiven?.isOneOfSeveral || (judged.typeScript && !judged.isCorrected);
    if (fitsKey) return { ...judged, detail, foundName };
    failures.push({ ...judged, detail, foundName });
  }
  const best = failures.find(({ typeScript }) => typeScript) ?? failures[0];
  if (best) return best;

  const judged = await judge(subject, spellings, onGuess);
  // The library's own words for a name that was left out are meant for a programmer.
  const detail = judged.detail.map((line) => (line.endsWith("not undefined.") ? "No name was given." : line));
  if (!judged.likely) return { ...judged, detail };
  return {
    cause: "missing-name",
    detail: [
      "The token's name is signed with it, but the text does not show that name, so the key cannot be checked.",
    ],
    advice: `Give the cookie's name as \`${nameOption}\`, or paste the cookie with its name.`,
    spelling: judged.spelling,
  };
}

/** The names under which the format's tokens stand in the text. */
async function findNames({ format, options, now }: Setup, spellings: Spelling[]): Promise<string[]> {
  const { tokens } = await recognise(spellings, { now: now(), options });
  const names = tokens.flat().flatMap((one) => (one.format === format && one.spelling.run?.name) || []);
  return [...new Set(names)].slice(0, MAX_NAMES);
}

async function judge(subject: Subject, spellings: Spelling[], onGuess?: OnGuess): Promise<Explanation> {
  const { setup } = subject;
  if ("refusal" in subject)
    return findCause(subject, spellings, `The set-up is refused: ${subject.refusal}.`, onGuess);
  const asGiven = await check(subject.instance, setup, spellings);
  const { result, spelling, part, isOneOfSeveral } = asGiven;
  if (isOneOfSeveral) {
    // Any guess would seem right if it were also tried on the token that is valid.
    const alone = await judge(subject, singleOut(spellings, spelling), onGuess);
    // By itself, a short remnant looks like nothing. It was its place that showed what it is.
    const explanation = alone.cause === "unknown" ? (reportCut(spelling) ?? alone) : alone;
    const which = `The text holds several tokens. Another is valid, but this one, on line ${lineOf(spelling)}, is not.`;
    return { ...explanation, detail: [...explanation.detail, which], asGiven, spelling };
  }
  const symptom = `As given, ${describe(result, setup)}.`;
  const authentic = part ?? (isAuthentic(result) ? asGiven : undefined);
  const typeScript =
    authentic && (await toTypeScript(setup, await gatherEvidence(setup, spellings, authentic)));
  if (part) return { ...reportPart(part, setup), typeScript, asGiven };
  if (result.ok)
    return { cause: null, detail: [symptom, ...cautionsOn(result, setup)], typeScript, asGiven, spelling };
  if (!isSettled(result)) return { ...(await findCause(subject, spellings, symptom, onGuess)), asGiven };

  if (result.code === "wrong-version") {
    // The token is authentic. Where its version is an option, a guess finds the set-up that takes it.
    const found = await findCause(subject, [spelling], symptom, onGuess, result.code);
    if (found.typeScript) return { ...found, asGiven };
  }
  const advice = setup.format.advice?.[result.code] ?? ADVICE[result.code];
  const settled = { cause: result.code, detail: [symptom], advice, typeScript, asGiven, spelling };
  if (result.expiresAt === undefined) return settled;
  subject.setClock(result.expiresAt - 1);
  const { result: inItsTime } = await check(subject.instance, setup, [
    { token: spelling.token, removed: [] },
  ]);
  subject.setClock(undefined);
  const rest = inItsTime.ok ? "It is authentic." : `Even before that, ${inItsTime.message}.`;
  return { ...settled, detail: [symptom, rest], inItsTime };
}

function reportCut(spelling: Spelling | undefined): Explanation | undefined {
  if (!spelling?.damage?.includes(CUT_SHORT)) return undefined;
  const detail = [`The token ${faultsOf(spelling.damage)}.`];
  return { cause: CUT_SHORT.cause, detail, advice: CUT_SHORT.advice, spelling };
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

/** A store's id or record is never valid, but it shows which set-up would read it. */
async function reportRelated(
  { kind, note, holds, spelling }: Candidate,
  subject: Subject,
  spellings: Spelling[],
  onGuess?: OnGuess,
): Promise<Explanation> {
  const { setup } = subject;
  const about = note ?? `This is a ${kind}.`;
  if (holds) {
    const assumed = {
      ...subject,
      setup: { ...setup, extra: { ...holds.extra, ...definedOnly(setup.extra) } },
    };
    const inner = await explain(assumed, [{ token: holds.token, removed: [] }], onGuess);
    const { asGiven: _, inItsTime: __, ...rest } = inner;
    return { ...rest, cause: inner.cause ?? NOT_A_TOKEN, detail: [about, ...inner.detail], spelling };
  }
  return {
    cause: NOT_A_TOKEN,
    detail: [about, "It has no signature, so no key was checked."],
    typeScript: await toTypeScript(setup, await gatherEvidence(setup, spellings)),
    spelling,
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
  const { tokens, related } = recognition;
  const stored = likeliestOf(related.filter((one) => one.format === format));
  if (stored && tokens.length === 0) return reportRelated(stored, subject, spellings, onGuess);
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
    if (checked) return reportCause(guess, checked, setup, spellings);
  }

  const own = candidates.find((candidate) => candidate.format === format);
  const { spelling } = own ?? {};
  const cut = reportCut(spelling);
  if (cut) return cut;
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
  checked: Checked,
  believed: Setup,
  spellings: Spelling[],
): Promise<Explanation> {
  const { result, spelling } = checked;
  const { cause, what, caution, finding, setup, guessedTtl, verify, probe, fault } = guess;
  const verdict = result.ok
    ? `It verifies with ${what}.`
    : `Its signature verifies with ${what}, but ${describe(result, setup)}.`;
  const evidence = probe ? {} : await gatherEvidence(setup, spellings, checked);
  const how = { showsVerify: verify !== undefined, ...evidence };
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
  const name = likeliestOf(tokens.flat())?.format.name;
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
