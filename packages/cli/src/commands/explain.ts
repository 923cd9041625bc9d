import { escapeControls } from "@tokenport/core-crypto";
import { explain as explainToken, openSubject, type Setup, toJson } from "@tokenport/inspector";
import { readSpellings } from "../input/token.js";
import { paint, print, remarkOnRemoved } from "../output/terminal.js";

export async function explain(setup: Setup, argument: string | undefined, json: boolean): Promise<number> {
  const subject = await openSubject(setup);
  const { cause, detail, typeScript, advice, tried, asGiven } = await explainToken(
    subject,
    await readSpellings(argument),
  );
  const [ok, fix] = [cause === null, typeScript ?? advice ?? null];
  remarkOnRemoved(asGiven?.spelling.removed ?? [], "the token");
  if (json) print(toJson({ ok, cause, detail: detail.join(" "), fix, tried }));
  else {
    print(ok ? paint("good", "valid") : paint("bad", `cause: ${cause}`), ...detail.map(escapeControls));
    if (tried) print("", "Tried, one at a time:", ...tried.map((line) => `  ${escapeControls(line)}`));
    if (fix) print("", fix);
  }
  return ok ? 0 : 1;
}
