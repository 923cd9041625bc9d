// One run: the recorded cases, the seeded ones, the edges of rules, and damage to tokens that the port has accepted.
import type { Case } from "./cases/case.js";
import { damagedCases } from "./cases/damage.js";
import { PROFILES, type Profile } from "./cases/profiles.js";
import { type Recordings, recordedCases } from "./cases/recorded.js";
import { ruleCases } from "./cases/rules.js";
import { seededCases } from "./cases/seeded.js";
import { createJudge } from "./judge.js";
import { type Ask, clip, type Request, readAnswer, writeLine } from "./protocol.js";
import { loadReference } from "./reference.js";
import { type Judged, type Report, tally } from "./tally.js";

interface ConformOptions {
  seed: number;
  strict: boolean;
  /** Told of each case before the port is asked, with its place in its stage. */
  onCase?(check: Case, stage: string, index: number, count: number): void;
}

/** One token after another is damaged in every way, until there are at least this many cases. */
const DAMAGED_CASES = 2500;

/** Damage starts from tokens that the port accepts, or else a port with few options would be spared it. */
function damageAccepted(passed: Case[], profile: Profile): Case[] {
  const seeded = passed.filter(({ kind }) => kind === "our tokens");
  const recorded = passed.filter(
    ({ kind, request }) =>
      kind === "recorded good tokens" && !request.method && typeof request.token === "string",
  );
  let cases: Case[] = [];
  for (const good of [...seeded, ...recorded])
    if (cases.length < DAMAGED_CASES) cases = cases.concat(damagedCases(good, profile));
  return cases;
}

/**
 * A port may leave out a method or an option. But if it answers `unsupported` to some tokens and serves others
 * under the same options, it could be hiding the cases that it would fail, so those answers become remarks.
 */
function markEvasions(all: Judged[], profile: Profile): Judged[] {
  const settingOf = (request: Request): string =>
    JSON.stringify([
      request.do,
      request.method,
      request.options,
      request.signOptions,
      request.verifyOptions,
      typeof request.token,
    ]);
  const isAnswered = ({ judgement }: Judged): boolean => judgement.outcome !== "unsupported";
  const served = new Set(all.filter(isAnswered).map(({ check }) => settingOf(check.request)));
  return all.map((judged) => {
    const { request, expected } = judged.check;
    const isGood = expected.result === "valid" || expected.token !== undefined;
    // No port knows every Go type.
    if (isAnswered(judged) || (isGood && profile.isGob?.(request.options))) return judged;
    const problem = "answers unsupported under options that it supports elsewhere";
    return served.has(settingOf(request))
      ? { ...judged, judgement: { outcome: "remarks", problem } }
      : judged;
  });
}

/** Rejects with a `PortFault` if the port breaks the protocol. */
export async function conform(recordings: Recordings, ask: Ask, options: ConformOptions): Promise<Report> {
  const profile = PROFILES[recordings.format] as Profile;
  const reference = await loadReference(recordings.format);
  const judge = createJudge(profile, reference);
  const all: Judged[] = [];

  async function runStage(stage: string, cases: Case[]): Promise<void> {
    for (const [index, check] of cases.entries()) {
      options.onCase?.(check, stage, index, cases.length);
      const line = await ask(writeLine(check.request));
      const judgement = await judge(check, readAnswer(line, check.request.do));
      // A slice would keep the whole of a long answer in memory, so the part that may be shown is copied.
      all.push({ check, answer: structuredClone(clip(line)), judgement });
    }
  }

  await runStage("recorded", recordedCases(recordings));
  await runStage("seeded", await seededCases(recordings, profile, reference, options.seed));
  const passed = all.filter(({ judgement }) => judgement.outcome === "passed").map(({ check }) => check);
  await runStage("rule", await ruleCases(recordings.format, passed, reference));
  await runStage("damaged", damageAccepted(passed, profile));
  return tally(markEvasions(all, profile), options.strict);
}
