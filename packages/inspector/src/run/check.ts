// Verifies what was pasted. The libraries take a bare token only, so each spelling is tried in turn.
import { isSettled, type Rejected, type Result, rejected } from "@tokenport/core-crypto";
import { type Instance, type Setup, tokenNameOf } from "../model/index.js";
import { faultsOf } from "../recognise/damage.js";
import { rank } from "../recognise/ranking.js";
import { readAll } from "../recognise/readings.js";
import { inOnePlace, type Spelling, textOf } from "../recognise/spellings.js";
import { findRivals, standsAlone } from "./standing.js";

export interface Checked {
  result: Result<unknown>;
  spelling: Spelling;
  /** Set if the text is rejected although this part of it is authentic. */
  part?: Checked;
  /** Set if this token is rejected, and another in the text is valid. */
  isOneOfSeveral?: true;
}

/** Whether the signature holds. A text that is too large for a token may still hold one. */
export function isAuthentic(result: Result<unknown>): boolean {
  return result.ok || (isSettled(result) && result.code !== "too-large");
}

/** Of all the failures, the one for the text that is most like the format's token. */
async function chooseFailure(setup: Setup, failures: Checked[], spellings: Spelling[]): Promise<Checked> {
  const { format, options, now } = setup;
  const name = tokenNameOf(setup);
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

/** A spelling that was mended is never tried, so it is never valid. */
async function trySpelling(
  instance: Instance,
  setup: Setup,
  spelling: Spelling,
): Promise<Checked | undefined> {
  if (spelling.damage) return undefined;
  const { format, verify } = setup;
  const result = await instance.tryVerify(spelling.token, verify);
  if (result.ok && format.plain) result.payload = format.plain(result.payload, setup, await format.load());
  return { result, spelling };
}

/** Gives the first result that is authentic, wherever it stands. That shows a set-up to be right, but is no verdict. */
export async function findAuthentic(
  instance: Instance,
  setup: Setup,
  spellings: Spelling[],
): Promise<Checked | undefined> {
  for (const spelling of spellings) {
    const checked = await trySpelling(instance, setup, spelling);
    if (checked && isAuthentic(checked.result)) return checked;
  }
  return undefined;
}

/** The verdict on a text of which only a part is authentic. */
function refusePart(part: Checked, failures: Checked[]): Checked {
  const whole = failures.findLast(({ spelling }) => !spelling.run && !spelling.doubtful) as Checked;
  const message =
    "only a part of the text is signed, and that part is not clearly the whole value of a field";
  return { ...whole, result: rejected((whole.result as Rejected).code, message), part };
}

/** The verdict on the first of the text's other tokens that is not valid, if there is one. */
async function checkRivals(
  valid: Checked[],
  tried: Checked[],
  all: Spelling[],
  setup: Setup,
): Promise<Checked | undefined> {
  const results = new Map(tried.map(({ spelling, result }) => [spelling, result]));
  for (const spelling of await findRivals(
    valid.map(({ spelling }) => spelling),
    all,
    setup,
  )) {
    const result =
      results.get(spelling) ?? rejected("malformed", `the token ${faultsOf(spelling.damage ?? [])}`);
    if (!result.ok) return { result, spelling, isOneOfSeveral: true };
  }
  return undefined;
}

/** The verdict on a text. It is valid if a valid token stands alone in it, and no rival of that token fails. */
export async function check(
  instance: Instance,
  setup: Setup,
  spellings: Iterable<Spelling>,
): Promise<Checked> {
  const [tried, all]: [Checked[], Spelling[]] = [[], []];
  for (const spelling of spellings) {
    const checked = await trySpelling(instance, setup, spelling);
    // Where the whole text is the token, there is nothing to search.
    if (checked && !spelling.place && isAuthentic(checked.result)) return checked;
    if (checked) tried.push(checked);
    all.push(spelling);
  }

  const authentic = tried.filter(({ result }) => isAuthentic(result));
  const alone = authentic.filter(({ spelling }) => standsAlone(spelling, setup));
  const [[part], [found]] = [authentic, alone];
  if (!part) return chooseFailure(setup, tried, all);
  if (!found)
    return refusePart(
      part,
      tried.filter(({ result }) => !isAuthentic(result)),
    );
  if (!found.result.ok) return found;
  return (
    (await checkRivals(
      alone.filter(({ result }) => result.ok),
      tried,
      all,
      setup,
    )) ?? found
  );
}
