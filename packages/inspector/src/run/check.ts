// Verifies what was pasted. The libraries take a bare token only, so each spelling is tried in turn.
import { isSettled, type Rejected, type Result, rejected } from "@tokenport/core-crypto";
import type { Instance, Setup } from "../model/index.js";
import { faultsOf } from "../recognise/damage.js";
import { rank } from "../recognise/ranking.js";
import { readAll } from "../recognise/readings.js";
import { inOnePlace, type Spelling, textOf } from "../recognise/spellings.js";

export interface Checked {
  result: Result<unknown>;
  spelling: Spelling;
}

/** Whether the signature holds. A text that is too large for a token may still hold one. */
export function isAuthentic(result: Result<unknown>): boolean {
  return result.ok || (isSettled(result) && result.code !== "too-large");
}

/** Of all the failures, the one for the text that is most like the format's token. */
async function chooseFailure(setup: Setup, failures: Checked[], spellings: Spelling[]): Promise<Checked> {
  const { format, options, now } = setup;
  const name = format.tokenName?.(options);
  const named = failures.find(({ spelling }) => name !== undefined && spelling.run?.name === name);
  if (named) return named;
  const whole = failures.findLast(({ spelling }) => !spelling.run && !spelling.doubtful) as Checked;
  const hasWords = / /.test(textOf(whole.spelling) ?? "");
  if (!hasWords && !failures.some(({ spelling }) => spelling.run)) return whole;

  const [[found] = []] = rank(await readAll([format], spellings, { now: now(), options }));
  const asFound =
    found && failures.findLast(({ spelling }) => !spelling.doubtful && inOnePlace(spelling, found.spelling));
  if (asFound || !hasWords) return asFound ?? whole;
  // The library would take the spaces between the words for the harm of a URL.
  const damage = found?.spelling.damage;
  const message = damage ? `the token ${faultsOf(damage)}` : `the text holds no token of ${format.name}`;
  const { code } = whole.result as Rejected;
  return { ...whole, result: rejected(code === "too-large" ? "malformed" : code, message) };
}

/** Gives the first result that is authentic. A spelling that was mended is never tried, so it is never valid. */
export async function findAuthentic(
  instance: Instance,
  setup: Setup,
  spellings: Iterable<Spelling>,
  onOther?: (spelling: Spelling, failure?: Result<unknown>) => void,
): Promise<Checked | undefined> {
  const { format, verify } = setup;
  for (const spelling of spellings) {
    const result = spelling.damage ? undefined : await instance.tryVerify(spelling.token, verify);
    if (result?.ok && format.plain) result.payload = format.plain(result.payload, setup, await format.load());
    if (result && isAuthentic(result)) return { result, spelling };
    onOther?.(spelling, result);
  }
  return undefined;
}

export async function check(
  instance: Instance,
  setup: Setup,
  spellings: Iterable<Spelling>,
): Promise<Checked> {
  const [failures, all]: [Checked[], Spelling[]] = [[], []];
  const found = await findAuthentic(instance, setup, spellings, (spelling, result) => {
    all.push(spelling);
    if (result) failures.push({ result, spelling });
  });
  return found ?? chooseFailure(setup, failures, all);
}
