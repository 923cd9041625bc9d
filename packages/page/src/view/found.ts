// A button for each token, where a text holds several.
import { escapeControls } from "@tokenport/core-crypto";
import { type Candidate, overlap, type Recognition, type Spelling } from "@tokenport/inspector";
import { button, byId, fill, h } from "./dom.js";

const MAX_BUTTONS = 100;

/** Such as `line 3, sid: south (cut short)`. */
function labelOf({ kind, format, spelling: { run, damage }, line }: Candidate, index: number): string {
  const place =
    [line !== undefined && `line ${line}`, run?.name].filter(Boolean).join(", ") || `${index + 1}`;
  const faults = damage ? ` (${damage.map(({ cause }) => cause.replaceAll("-", " ")).join(", ")})` : "";
  return `${escapeControls(place)}: ${kind ?? format.name}${faults}`;
}

export function showFound(
  { tokens, related }: Recognition,
  shown: Candidate | undefined,
  choose: (spelling: Spelling) => void,
): void {
  const found = [...tokens.flatMap((readings) => readings.slice(0, 1)), ...related].sort(
    (a, b) => (a.spelling.run?.start ?? 0) - (b.spelling.run?.start ?? 0),
  );
  const list = byId("found");
  const focused = [...list.children].indexOf(document.activeElement as Element);
  // In a long list, the token that the verdict is about must not be among those left out.
  const isShown = ({ spelling }: Candidate): boolean =>
    shown !== undefined && overlap(shown.spelling, spelling);
  const listed = found.filter((candidate, index) => index < MAX_BUTTONS || candidate === shown);
  const buttons = listed.map((candidate, index) => {
    const { spelling } = candidate;
    const chip = button(
      labelOf(candidate, index),
      () => choose(spelling),
      spelling.damage ? "chip damaged" : "chip",
    );
    chip.setAttribute("aria-pressed", `${isShown(candidate)}`);
    return chip;
  });
  const damaged = found.filter(({ spelling }) => spelling.damage).length;
  const ofWhich = damaged > 0 ? `, of which ${damaged} damaged` : "";
  const count = `Found ${found.length}${ofWhich}${found.length > MAX_BUTTONS ? `. The first ${MAX_BUTTONS}` : ""}:`;
  fill(list, ...(found.length > 1 ? [h("span", {}, count), ...buttons] : []));
  (list.children[focused] as HTMLElement | undefined)?.focus();
}
