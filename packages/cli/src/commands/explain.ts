import { escapeControls } from "@tokenport/core-crypto";
import { explain as explainToken, openSubject, type Setup, show, toJson } from "@tokenport/inspector";
import { readSpellings } from "../input/token.js";
import { findingOf, paint, print, remarkOnFinding } from "../output/terminal.js";

export async function explain(
  setup: Setup,
  argument: string | undefined,
  json: boolean,
  isExact: boolean,
): Promise<number> {
  const subject = await openSubject(setup);
  const explanation = await explainToken(subject, await readSpellings(argument, isExact));
  const { cause, likely, typeScript, advice, tried, asGiven, inItsTime, spelling } = explanation;
  const [ok, fix] = [cause === null, typeScript ?? advice ?? null];
  const detail = [...(likely ? [`Most likely: ${likely}.`] : []), ...explanation.detail];
  const payload = inItsTime?.ok ? inItsTime.payload : undefined;
  const found = spelling ?? asGiven?.spelling;
  if (found) remarkOnFinding(found);
  if (json)
    print(
      toJson({ ok, cause, detail: detail.join(" "), fix, tried, payload, ...(found && findingOf(found)) }),
    );
  else {
    print(ok ? paint("good", "valid") : paint("bad", `cause: ${cause}`), ...detail.map(escapeControls));
    if (payload !== undefined) print(`It held ${show(payload)}`);
    if (tried) print("", "Tried, one at a time:", ...tried.map((line) => `  ${escapeControls(line)}`));
    if (fix) print("", fix);
  }
  return ok ? 0 : 1;
}
