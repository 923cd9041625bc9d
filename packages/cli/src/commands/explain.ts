import { escapeControls } from "@tokenport/core-crypto";
import { explain as explainToken, openSubject, type Setup, show, toJson } from "@tokenport/inspector";
import { inFlagTerms } from "../flags/flags.js";
import { readSpellings } from "../input/token.js";
import { findingOf, paint, print, remarkOnFinding } from "../output/terminal.js";

export async function explain(
  setup: Setup,
  argument: string | undefined,
  json: boolean,
  isExact: boolean,
): Promise<number> {
  const subject = await openSubject(setup);
  const explanation = await explainToken(
    subject,
    await readSpellings(argument, isExact, setup.options.maxTokenLength),
  );
  const { cause, likely, typeScript, tried, asGiven, inItsTime, spelling } = explanation;
  const advice = explanation.advice && inFlagTerms(explanation.advice);
  const ok = cause === null;
  const fix = ok ? null : (advice ?? typeScript ?? null);
  const detail = [...(likely ? [`Most likely: ${likely}.`] : []), ...explanation.detail];
  const payload = inItsTime?.ok ? inItsTime.payload : undefined;
  const found = spelling ?? asGiven?.spelling;
  if (found) remarkOnFinding(found);
  if (json)
    print(
      toJson({
        ok,
        cause,
        detail: detail.join(" "),
        fix,
        typeScript,
        tried,
        payload,
        ...(found && findingOf(found)),
      }),
    );
  else {
    print(ok ? paint("good", "valid") : paint("bad", `cause: ${cause}`), ...detail.map(escapeControls));
    if (payload !== undefined) print(`It held ${show(payload)}`);
    if (tried) print("", "Tried, one at a time:", ...tried.map((line) => `  ${escapeControls(line)}`));
    for (const block of [advice, typeScript]) if (block) print("", block);
  }
  return ok ? 0 : 1;
}
