// A button for each token, where a text holds several.
import { escapeControls } from "@tokenport/core-crypto";
import { type Candidate, overlap, type Recognition, type Spelling } from "@tokenport/inspector";
import { button, byId, fill, h } from "./dom.js";

const MAX_BUTTONS = 100;

export function showFound(
  { tokens, related }: Recognition,
  shown: Candidate | undefined,
  choose: (spelling: Spelling) => void,
): void {
  const found = [...tokens.flatMap((readings) => readings.slice(0, 1)), ...related];
  const list = byId("found");
  const focused = [...list.children].indexOf(document.activeElement as Element);
  const buttons = found.slice(0, MAX_BUTTONS).map(({ kind, format, spelling }, index) => {
    const label = `${escapeControls(spelling.run?.name ?? `${index + 1}`)}: ${kind ?? format.name}`;
    const chip = button(label, () => choose(spelling), "chip");
    chip.setAttribute("aria-pressed", `${shown !== undefined && overlap(shown.spelling, spelling)}`);
    return chip;
  });
  const count = `Found ${found.length}${found.length > MAX_BUTTONS ? `, of which the first ${MAX_BUTTONS}` : ""}:`;
  fill(list, ...(found.length > 1 ? [h("span", {}, count), ...buttons] : []));
  (list.children[focused] as HTMLElement | undefined)?.focus();
}
